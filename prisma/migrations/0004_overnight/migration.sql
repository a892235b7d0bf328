ALTER TABLE "tandemline"."batch" ADD COLUMN "holders" TEXT[] DEFAULT ARRAY[]::TEXT[],
    ADD COLUMN "crashes" INTEGER NOT NULL DEFAULT 0;

ALTER TABLE "tandemline"."run" ADD COLUMN "comparisons" INTEGER NOT NULL DEFAULT 0;

ALTER TABLE "tandemline"."schedule" ADD COLUMN "notify" TEXT;

CREATE TABLE "tandemline"."notification" (
    "run_id" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "tries" INTEGER NOT NULL DEFAULT 0,
    "due_at" TIMESTAMPTZ(3),

    CONSTRAINT "notification_pkey" PRIMARY KEY ("run_id")
);

ALTER TABLE "tandemline"."notification" ADD CONSTRAINT "notification_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "tandemline"."run"("id") ON DELETE CASCADE ON UPDATE CASCADE;
