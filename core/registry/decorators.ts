import type * as Tsyringe from 'tsyringe';
import { loadTsyringe } from './load-tsyringe.js';

/** tsyringe's `@inject`. */
export const inject: typeof Tsyringe.inject = (...args) => loadTsyringe().inject(...args);

/** tsyringe's `@injectable`. */
export const injectable: typeof Tsyringe.injectable = (...args) => loadTsyringe().injectable(...args);
