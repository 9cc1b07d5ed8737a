// An `import` of either package takes longer than its `require`, since Node first searches its files for exports.

// tsyringe throws unless the polyfill is loaded first, also where a host imports it after this package.
require('reflect-metadata/lite');

exports.requireTsyringe = () => require('tsyringe');
