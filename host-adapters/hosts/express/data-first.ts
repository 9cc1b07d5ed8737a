import type { ServerResponse } from 'node:http';
import { HeldHead } from '../../shared/node/held-head.js';
import { onSetHeader } from '../../shared/node/on-set-header.js';
import type { PageResponse } from '../../shared/node/page-response.js';
import { patch } from '../../shared/node/patch.js';
import { delayErrors } from './delay-errors.js';

/**
 * Runs the `data` option before later middleware sees that the page is complete. Session middleware sets its cookie in
 * `writeHead` and saves in `end`, so it would otherwise miss the changes that `data` makes.
 */
export function runDataFirst(res: ServerResponse, pageResponse: PageResponse): void {
  let { writeHead, end } = res;
  // A handler sets a page's headers after all middleware has run, so a wrapper that is added then is the outermost.
  onSetHeader(res, () => {
    if (res.writeHead !== writeHead) writeHead = wrapWriteHead(res, pageResponse);
    if (res.end !== end) end = wrapEnd(res, pageResponse);
  });
}

function wrapWriteHead(res: ServerResponse, pageResponse: PageResponse): ServerResponse['writeHead'] {
  const { writeHead } = res;
  patch(res, 'writeHead', (...args: unknown[]) => {
    // Any other argument may still change what kind of response this is.
    if (args.length === 1 && args[0] === res.statusCode) pageResponse.prepare();
    return Reflect.apply(writeHead, res, args);
  });
  return res.writeHead;
}

function wrapEnd(res: ServerResponse, pageResponse: PageResponse): ServerResponse['end'] {
  const { end } = res;
  patch(res, 'end', (...args: unknown[]) => {
    const pending = pageResponse.prepare();
    if (!pending) return Reflect.apply(end, res, args);
    const head = res.headersSent ? undefined : new HeldHead(res, () => {});
    head?.pretendSent();
    delayErrors(res);
    const proceed = () => {
      head?.release();
      Reflect.apply(end, res, args);
    };
    pending.then(proceed).catch((error) => {
      pageResponse.failed(error);
      res.destroy();
    });
    return res;
  });
  return res.end;
}
