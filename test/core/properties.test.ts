import fc from 'fast-check';
import { expect, it } from 'vitest';
import { outputProperties } from '../support/output-properties.mjs';
import { properties } from '../support/properties.mjs';

it.each(Object.entries(properties))('%s', async (name, property) => {
  // Each run of these renders its page five times, twice a byte at a time.
  const numRuns = name in outputProperties ? 120 : 300;
  const result = await fc.check(property, { seed: 20_301, numRuns });
  expect(fc.defaultReportMessage(result)).toBeUndefined();
});
