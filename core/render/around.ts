import { type Html, Markup } from '../markup/markup.js';
import { toPiece } from '../markup/values.js';
import { whenRendered } from './body.js';
import type { Call } from './call.js';

/** What `around` gets from `next()`: finished output, or the call's failure, even if its plugin never answers. */
export function outputOf(call: Call, run: () => unknown): Promise<Html> {
  return whenRendered(() => {
    const output = Markup.of(toPiece(run(), call));
    if (!output.pending) return output;
    const { signal } = call;
    return Markup.later(
      new Promise((resolve, reject) => {
        signal.throwIfAborted();
        signal.addEventListener('abort', () => reject(signal.reason));
        output.settled().then(() => resolve(output), reject);
      }),
    );
  });
}
