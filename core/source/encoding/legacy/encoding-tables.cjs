// The build puts the package's code into this file, since not every Node that we support can require an ES module.
module.exports = {
  normalizeEncoding: require('@exodus/bytes/encoding-lite.js').normalizeEncoding,
  ...require('@exodus/bytes/multi-byte.js'),
  ...require('@exodus/bytes/single-byte.js'),
};
