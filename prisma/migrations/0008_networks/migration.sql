ALTER TABLE "tandemline"."result" ADD COLUMN "waiting" DOUBLE PRECISION[], ADD COLUMN "off" DOUBLE PRECISION[],
    ADD COLUMN "passing" DOUBLE PRECISION[], ADD COLUMN "busy" DOUBLE PRECISION[], ADD COLUMN "fill_rate" DOUBLE PRECISION,
    ADD COLUMN "counts" JSONB;
ALTER TABLE "tandemline"."scenario" ADD COLUMN "counts" JSONB, ADD COLUMN "link_from" INTEGER[], ADD COLUMN "link_to" INTEGER[],
    ADD COLUMN "resources" TEXT[];
ALTER TABLE "tandemline"."answer" ADD COLUMN "counts" JSONB;

CREATE OR REPLACE VIEW tandemline.results AS
SELECT result.run_id, key AS result_id, label AS scenario, buffers, total, cost, nullif(fit, 'none') AS fit, method,
    throughput, half_width, wip, lead_time, CASE WHEN error IS NULL THEN 'completed' ELSE 'failed' END AS status,
    error, stage, levels AS mean_levels, width, seed, parts, warnings, coalesce(result.pallets, scenario.pallets) AS pallets,
    coalesce(options, '{}') AS options, profit, coalesce(result.counts, scenario.counts, '{}') AS counts, fill_rate
FROM tandemline.result
JOIN tandemline.scenario ON scenario.run_id = result.run_id AND scenario.position = result.scenario
WHERE stage <> 'reference';

CREATE OR REPLACE VIEW tandemline.best_allocations AS
SELECT answer.run_id, label AS scenario, budget, total, cost, buffers, throughput, half_width, method, fit, proven,
    coalesce(answer.pallets, scenario.pallets) AS pallets, coalesce(options, '{}') AS options, profit, wip, lead_time,
    coalesce(answer.counts, '{}') AS counts
FROM tandemline.answer
JOIN tandemline.scenario ON scenario.run_id = answer.run_id AND scenario.position = answer.scenario;

CREATE OR REPLACE VIEW tandemline.station_results AS
SELECT result.run_id, key AS result_id, label AS scenario, buffers, nullif(fit, 'none') AS fit, method,
    station.position::int AS position, station_names[station.position] AS name,
    station.working, station.blocked, station.starved, station.down, coalesce(station.flow, throughput) AS flow,
    coalesce(result.machines[station.position], scenario.machines[station.position], 1) AS machines,
    coalesce(result.waiting[station.position], 0) AS waiting, coalesce(result.off[station.position], 0) AS off
FROM tandemline.result
JOIN tandemline.scenario ON scenario.run_id = result.run_id AND scenario.position = result.scenario
JOIN tandemline.run ON run.id = result.run_id,
unnest(result.working, result.blocked, result.starved, result.down, result.flow)
    WITH ORDINALITY AS station (working, blocked, starved, down, flow, position)
WHERE stage <> 'reference';

-- In older runs each link leaves the station of its own position. Where it leads and what it carries were not stored.
CREATE VIEW tandemline.link_results AS
SELECT result.run_id, key AS result_id, label AS scenario, buffers, nullif(fit, 'none') AS fit, method,
    link.position::int AS position, station_names[coalesce(link_from[link.position], link.position)] AS from_station,
    station_names[link_to[link.position]] AS to_station, buffers[link.position] AS places, link.mean_level,
    coalesce(passing[link.position], CASE WHEN passing IS NOT NULL THEN throughput END) AS flow
FROM tandemline.result
JOIN tandemline.scenario ON scenario.run_id = result.run_id AND scenario.position = result.scenario
JOIN tandemline.run ON run.id = result.run_id,
unnest(levels) WITH ORDINALITY AS link (mean_level, position)
WHERE stage <> 'reference';

CREATE VIEW tandemline.resource_results AS
SELECT result.run_id, key AS result_id, label AS scenario, buffers, nullif(fit, 'none') AS fit, method,
    resources[resource.position] AS name, resource.busy
FROM tandemline.result
JOIN tandemline.scenario ON scenario.run_id = result.run_id AND scenario.position = result.scenario,
unnest(result.busy) WITH ORDINALITY AS resource (busy, position)
WHERE stage <> 'reference';
