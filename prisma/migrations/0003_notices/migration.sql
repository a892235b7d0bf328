ALTER TABLE "tandemline"."run" ADD COLUMN "notices" TEXT[] DEFAULT ARRAY[]::TEXT[];

CREATE OR REPLACE VIEW tandemline.runs AS
SELECT id AS run_id, name, kind, status, created_at, finished_at, evaluations, reused, failed, time_unit,
    solver_version, command, error, schedule, slot, notices
FROM tandemline.run;
