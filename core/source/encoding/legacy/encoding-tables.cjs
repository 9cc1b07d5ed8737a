// The build bundles the package into this file, since not every supported Node version can require an ES module.
module.exports = {
  normalizeEncoding: require('@exodus/bytes/encoding-lite.js').normalizeEncoding,
  ...require('@exodus/bytes/multi-byte.js'),
  ...require('@exodus/bytes/single-byte.js'),
};
