ALTER TABLE "tandemline"."run" ADD COLUMN "all_issued" BOOLEAN NOT NULL DEFAULT false;
