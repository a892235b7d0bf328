// Through `overrides` in package.json, this takes the place of the parts of Prisma's command that `prisma generate`
// does not use. @prisma/engines downloads a native engine from outside the registry when it is installed. Studio and
// the development server are merely large.
exports.ensureNeededBinariesExist = async () => {};
exports.getEnginesPath = () => __dirname;
