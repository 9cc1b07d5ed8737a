// An `import` of tsyringe takes longer than all the rest of the engine, since Node first searches its files for exports.
exports.requireTsyringe = () => require('tsyringe');
