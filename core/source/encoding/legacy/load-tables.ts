export { loadTables } from './require-tables.cjs';
