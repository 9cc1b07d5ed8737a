import { ignore } from '../common/promises.js';
import { type Html, Markup } from '../markup/markup.js';
import { toMarkupLike } from '../markup/values.js';
import type { Call } from './call.js';
import { withProvenanceOf } from './call-provenance.js';
import { shellIfDeferred } from './shell.js';

/**
 * Returns the promise that `around` gets from `next()`. The promise resolves to the call's output once everything but
 * its deferred tags is finished. It rejects if the call fails, even if the plugin never settles.
 */
export function outputOf(call: Call, run: () => unknown): Promise<Html> {
  const result = new Promise<Html>((resolve, reject) => {
    const output = Markup.of(withProvenanceOf(call, toMarkupLike(run(), call), true));
    if (!output.pending) return resolve(output);
    const { document, callable } = call;
    const { signal } = call.task;
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
    output.settled().then(() => resolve(output), reject);
    if (document.defer === undefined || callable.parts.intrinsic.holdsOutput) return;
    shellIfDeferred(output).then((shell) => shell && resolve(output));
  });
  result.catch(ignore);
  return result;
}
