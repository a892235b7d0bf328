ALTER TABLE "tandemline"."answer" ADD COLUMN "plan_scenarios" JSONB;

CREATE VIEW tandemline.plan_scenarios AS
SELECT answer.run_id, answer.budget, cell.*
FROM tandemline.answer,
    jsonb_to_recordset(answer.plan_scenarios) AS cell (plan text, scenario text, weight float8, throughput float8,
        half_width float8, profit float8, regret float8, buffers int[], cost float8, options text[], throughput_open float8);
