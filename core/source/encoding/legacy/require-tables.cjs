// The tables load on first use, so only a page that is not UTF-8 pays for them.
exports.loadTables = () => require('./encoding-tables.cjs');
