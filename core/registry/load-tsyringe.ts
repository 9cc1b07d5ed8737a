// tsyringe throws unless the polyfill is loaded first, also where a host imports it after this package.
import 'reflect-metadata/lite';

export { requireTsyringe as loadTsyringe } from './require-tsyringe.cjs';
