// Runs the tests' properties at length, from a fresh seed. Usage: fuzz.mjs [SECONDS EACH] [SEED] [PART OF A NAME]
import fc from 'fast-check';
import { properties } from '../test/support/properties.mjs';
import { choose } from './support/choose.mjs';

const seconds = Number(process.argv[2] ?? 20);
const seed = Number(process.argv[3] ?? Date.now() % 1e9);
for (const [name, property] of choose(Object.entries(properties), process.argv[4])) {
  const result = await fc.check(property, { seed, numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 });
  console.log(`${result.failed ? 'FAILED' : 'held'}: ${name} (${result.numRuns} inputs, seed ${seed})`);
  if (!result.failed) continue;
  console.log(JSON.stringify(result.counterexample), result.errorInstance?.message);
  process.exitCode = 1;
}
