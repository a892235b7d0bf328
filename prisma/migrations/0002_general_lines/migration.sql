ALTER TABLE "tandemline"."result" ADD COLUMN "inherited" BOOLEAN NOT NULL DEFAULT false;
