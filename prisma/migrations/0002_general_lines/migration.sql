ALTER TABLE "tandemline"."result" ADD COLUMN "inherited" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "tandemline"."result" ADD COLUMN "flow" DOUBLE PRECISION[];

CREATE OR REPLACE VIEW tandemline.station_results AS
SELECT result.run_id, key AS result_id, label AS scenario, buffers, nullif(fit, 'none') AS fit, method,
    station.position::int AS position, station_names[station.position] AS name,
    station.working, station.blocked, station.starved, station.down, coalesce(station.flow, throughput) AS flow
FROM tandemline.result
JOIN tandemline.scenario ON scenario.run_id = result.run_id AND scenario.position = result.scenario
JOIN tandemline.run ON run.id = result.run_id,
unnest(result.working, result.blocked, result.starved, result.down, result.flow)
    WITH ORDINALITY AS station (working, blocked, starved, down, flow, position)
WHERE stage <> 'reference';
