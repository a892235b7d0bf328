CREATE TABLE "tandemline"."installation" (
    "id" TEXT NOT NULL,

    CONSTRAINT "installation_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "tandemline"."run" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "study" TEXT NOT NULL,
    "station_names" TEXT[],
    "time_unit" TEXT,
    "solver_version" INTEGER NOT NULL,
    "command" TEXT,
    "error" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finished_at" TIMESTAMPTZ(3),
    "time_limit" DOUBLE PRECISION,
    "deadline" TIMESTAMPTZ(3),
    "cut_short" BOOLEAN NOT NULL DEFAULT false,
    "tended_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "epoch" INTEGER NOT NULL DEFAULT 0,
    "round" INTEGER NOT NULL DEFAULT 0,
    "issued" INTEGER NOT NULL DEFAULT 0,
    "progress_from" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "progress_to" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "round_size" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "round_done" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "evaluations" BIGINT NOT NULL DEFAULT 0,
    "reused" BIGINT NOT NULL DEFAULT 0,
    "failed" BIGINT NOT NULL DEFAULT 0,
    "estimated_seconds" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "busy_seconds" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "warnings" TEXT[],
    "schedule" TEXT,
    "slot" TIMESTAMPTZ(3),

    CONSTRAINT "run_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "tandemline"."scenario" (
    "run_id" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "label" TEXT NOT NULL,

    CONSTRAINT "scenario_pkey" PRIMARY KEY ("run_id","position")
);

CREATE TABLE "tandemline"."round" (
    "run_id" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "reply" TEXT NOT NULL,
    "evaluations" BIGINT NOT NULL,
    "best_throughput" DOUBLE PRECISION,
    "finished_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "round_pkey" PRIMARY KEY ("run_id","number")
);

CREATE TABLE "tandemline"."batch" (
    "id" BIGSERIAL NOT NULL,
    "run_id" TEXT NOT NULL,
    "task" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "batch_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "tandemline"."result" (
    "key" UUID NOT NULL,
    "run_id" TEXT NOT NULL,
    "scenario" INTEGER NOT NULL,
    "stage" TEXT NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "buffers" INTEGER[],
    "total" INTEGER NOT NULL,
    "cost" DOUBLE PRECISION NOT NULL,
    "budget" DOUBLE PRECISION NOT NULL,
    "method" TEXT NOT NULL,
    "fit" TEXT NOT NULL,
    "width" INTEGER,
    "seed" BIGINT,
    "parts" BIGINT,
    "throughput" DOUBLE PRECISION,
    "half_width" DOUBLE PRECISION,
    "wip" DOUBLE PRECISION,
    "lead_time" DOUBLE PRECISION,
    "working" DOUBLE PRECISION[],
    "blocked" DOUBLE PRECISION[],
    "starved" DOUBLE PRECISION[],
    "down" DOUBLE PRECISION[],
    "levels" DOUBLE PRECISION[],
    "stretches" DOUBLE PRECISION[],
    "warnings" TEXT[],
    "error" TEXT,

    CONSTRAINT "result_pkey" PRIMARY KEY ("key","run_id","scenario")
);

CREATE TABLE "tandemline"."answer" (
    "run_id" TEXT NOT NULL,
    "scenario" INTEGER NOT NULL,
    "budget" DOUBLE PRECISION NOT NULL,
    "buffers" INTEGER[],
    "total" INTEGER NOT NULL,
    "cost" DOUBLE PRECISION NOT NULL,
    "throughput" DOUBLE PRECISION NOT NULL,
    "half_width" DOUBLE PRECISION,
    "method" TEXT NOT NULL,
    "fit" TEXT,
    "proven" BOOLEAN NOT NULL,
    "detail" TEXT NOT NULL,

    CONSTRAINT "answer_pkey" PRIMARY KEY ("run_id","scenario","budget")
);

CREATE TABLE "tandemline"."worker" (
    "id" TEXT NOT NULL,
    "host" TEXT NOT NULL,
    "threads" INTEGER NOT NULL,
    "queue" TEXT NOT NULL,
    "run_id" TEXT,
    "seen_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "worker_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "tandemline"."schedule" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "cron" TEXT NOT NULL,
    "time_zone" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "source" TEXT,
    "study" TEXT NOT NULL,
    "command" TEXT,
    "next_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "schedule_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "schedule_name_key" ON "tandemline"."schedule"("name");

CREATE INDEX "run_status_idx" ON "tandemline"."run"("status");

CREATE INDEX "run_created_at_idx" ON "tandemline"."run"("created_at");

CREATE INDEX "batch_run_id_idx" ON "tandemline"."batch"("run_id");

CREATE INDEX "result_ranking" ON "tandemline"."result"("run_id", "scenario", "fit", "budget", "throughput" DESC, "ordinal");

ALTER TABLE "tandemline"."scenario" ADD CONSTRAINT "scenario_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "tandemline"."run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "tandemline"."round" ADD CONSTRAINT "round_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "tandemline"."run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "tandemline"."batch" ADD CONSTRAINT "batch_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "tandemline"."run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "tandemline"."answer" ADD CONSTRAINT "answer_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "tandemline"."run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

INSERT INTO tandemline.installation (id) VALUES (left(gen_random_uuid()::text, 8));

-- The public views. A later migration may add columns at their end, and may not rename or remove one.

CREATE VIEW tandemline.runs AS
SELECT id AS run_id, name, kind, status, created_at, finished_at, evaluations, reused, failed, time_unit,
    solver_version, command, error, schedule, slot
FROM tandemline.run;

CREATE VIEW tandemline.results AS
SELECT result.run_id, key AS result_id, label AS scenario, buffers, total, cost, nullif(fit, 'none') AS fit, method,
    throughput, half_width, wip, lead_time, CASE WHEN error IS NULL THEN 'completed' ELSE 'failed' END AS status,
    error, stage, levels AS mean_levels, width, seed, parts, warnings
FROM tandemline.result
JOIN tandemline.scenario ON scenario.run_id = result.run_id AND scenario.position = result.scenario
WHERE stage <> 'reference';

CREATE VIEW tandemline.best_allocations AS
SELECT answer.run_id, label AS scenario, budget, total, cost, buffers, throughput, half_width, method, fit, proven
FROM tandemline.answer
JOIN tandemline.scenario ON scenario.run_id = answer.run_id AND scenario.position = answer.scenario;

CREATE VIEW tandemline.station_results AS
SELECT result.run_id, key AS result_id, label AS scenario, buffers, nullif(fit, 'none') AS fit, method,
    station.position::int AS position, station_names[station.position] AS name,
    station.working, station.blocked, station.starved, station.down
FROM tandemline.result
JOIN tandemline.scenario ON scenario.run_id = result.run_id AND scenario.position = result.scenario
JOIN tandemline.run ON run.id = result.run_id,
unnest(result.working, result.blocked, result.starved, result.down)
    WITH ORDINALITY AS station (working, blocked, starved, down, position)
WHERE stage <> 'reference';
