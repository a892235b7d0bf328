ALTER TABLE "tandemline"."result" ADD COLUMN "options" TEXT[], ADD COLUMN "pallets" INTEGER,
    ADD COLUMN "machines" INTEGER[], ADD COLUMN "profit" DOUBLE PRECISION, ADD COLUMN "findings" TEXT;
ALTER TABLE "tandemline"."answer" ADD COLUMN "options" TEXT[], ADD COLUMN "pallets" INTEGER,
    ADD COLUMN "profit" DOUBLE PRECISION, ADD COLUMN "wip" DOUBLE PRECISION, ADD COLUMN "lead_time" DOUBLE PRECISION;

CREATE OR REPLACE VIEW tandemline.results AS
SELECT result.run_id, key AS result_id, label AS scenario, buffers, total, cost, nullif(fit, 'none') AS fit, method,
    throughput, half_width, wip, lead_time, CASE WHEN error IS NULL THEN 'completed' ELSE 'failed' END AS status,
    error, stage, levels AS mean_levels, width, seed, parts, warnings, coalesce(result.pallets, scenario.pallets) AS pallets,
    coalesce(options, '{}') AS options, profit
FROM tandemline.result
JOIN tandemline.scenario ON scenario.run_id = result.run_id AND scenario.position = result.scenario
WHERE stage <> 'reference';

CREATE OR REPLACE VIEW tandemline.best_allocations AS
SELECT answer.run_id, label AS scenario, budget, total, cost, buffers, throughput, half_width, method, fit, proven,
    coalesce(answer.pallets, scenario.pallets) AS pallets, coalesce(options, '{}') AS options, profit, wip, lead_time
FROM tandemline.answer
JOIN tandemline.scenario ON scenario.run_id = answer.run_id AND scenario.position = answer.scenario;

CREATE OR REPLACE VIEW tandemline.station_results AS
SELECT result.run_id, key AS result_id, label AS scenario, buffers, nullif(fit, 'none') AS fit, method,
    station.position::int AS position, station_names[station.position] AS name,
    station.working, station.blocked, station.starved, station.down, coalesce(station.flow, throughput) AS flow,
    coalesce(result.machines[station.position], scenario.machines[station.position], 1) AS machines
FROM tandemline.result
JOIN tandemline.scenario ON scenario.run_id = result.run_id AND scenario.position = result.scenario
JOIN tandemline.run ON run.id = result.run_id,
unnest(result.working, result.blocked, result.starved, result.down, result.flow)
    WITH ORDINALITY AS station (working, blocked, starved, down, flow, position)
WHERE stage <> 'reference';
