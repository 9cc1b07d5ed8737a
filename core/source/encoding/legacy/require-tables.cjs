// Only a page that is not UTF-8 pays for these.
exports.loadTables = () => require('./encoding-tables.cjs');
