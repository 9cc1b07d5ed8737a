import fc from 'fast-check';
import { expect, it } from 'vitest';
import { properties } from '../support/properties.mjs';

it.each(Object.entries(properties))('%s', async (_, property) => {
  const result = await fc.check(property, { seed: 20_301, numRuns: 300 });
  expect(fc.defaultReportMessage(result)).toBeUndefined();
});
