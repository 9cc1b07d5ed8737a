// Both packages load faster with `require` than with `import`, for which Node first scans their files for exports.

// tsyringe throws unless the polyfill is loaded first. This also covers a host that imports it after this package.
require('reflect-metadata/lite');

exports.requireTsyringe = () => require('tsyringe');
