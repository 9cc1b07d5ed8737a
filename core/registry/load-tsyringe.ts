export { requireTsyringe as loadTsyringe } from './require-tsyringe.cjs';
