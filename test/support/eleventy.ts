import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Eleventy's command. */
export const ELEVENTY = resolve('node_modules/@11ty/eleventy/cmd.cjs');

/** Eleventy's module, for a config in a folder where it is not installed. */
export const ELEVENTY_MODULE = pathToFileURL(resolve(ELEVENTY, '../src/Eleventy.js'));
