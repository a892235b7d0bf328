-- A quote within a JSON string is escaped, so only keys can match.
UPDATE "tandemline"."answer" SET "detail" = regexp_replace(
    regexp_replace("detail", '"outfit":(\{"options":\[[0-9,]*\]),"pallets":null', '"equipment":\1,"counts":{}', 'g'),
    '"outfit":(\{"options":\[[0-9,]*\]),("pallets":[0-9]+)', '"equipment":\1,"counts":{\2}', 'g')
WHERE "detail" LIKE '%"outfit":%';
