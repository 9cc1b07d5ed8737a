import { ignore } from '../common/promises.js';
import { type Html, Markup } from '../markup/markup.js';
import { toPiece } from '../markup/values.js';
import type { Call } from './call.js';
import { withProvenanceOf } from './call-provenance.js';
import { lateOnly } from './shell.js';

/**
 * What `around` gets from `next()`: the call's output, finished but for the tags in it that are deferred; or its failure,
 * even if its plugin never answers.
 */
export function outputOf(call: Call, run: () => unknown): Promise<Html> {
  const result = new Promise<Html>((resolve, reject) => {
    const output = Markup.of(withProvenanceOf(call, toPiece(run(), call), true));
    if (!output.pending) return resolve(output);
    const { document, callable } = call;
    const { signal } = call.task;
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
    output.settled().then(() => resolve(output), reject);
    if (document.defer === undefined || callable.parts.intrinsic.holdsOutput) return;
    lateOnly(output).then((shell) => shell && resolve(output));
  });
  result.catch(ignore);
  return result;
}
