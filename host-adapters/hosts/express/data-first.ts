import type { ServerResponse } from 'node:http';
import { HeldHead } from '../../shared/node/held-head.js';
import type { PageResponse } from '../../shared/node/page-response.js';
import { keepConnection } from './keep-connection.js';

type Method = (...args: unknown[]) => unknown;

/**
 * Runs `data` before later middleware learns that the page is complete. A session's sets its cookie in `writeHead`
 * and saves in `end`, so it would miss what `data` changes.
 */
export function runDataFirst(res: ServerResponse, pageResponse: PageResponse): void {
  wrapPatches(res, 'writeHead', (writeHead, args) => {
    // Its arguments may still change what kind of response this is.
    if (args.length === 1 && args[0] === res.statusCode) pageResponse.prepare();
    return writeHead.apply(res, args);
  });
  wrapPatches(res, 'end', (end, args) => {
    const pending = pageResponse.prepare();
    if (!pending) return end.apply(res, args);
    const head = res.headersSent ? undefined : new HeldHead(res, () => {});
    head?.pretendSent();
    keepConnection(res.req, res);
    const proceed = () => {
      head?.release();
      end.apply(res, args);
    };
    pending.then(proceed).catch((error) => {
      pageResponse.failed(error);
      res.destroy();
    });
    return res;
  });
}

/** Puts `around` outside each function that later middleware assigns to a method. */
function wrapPatches(
  res: ServerResponse,
  name: 'writeHead' | 'end',
  around: (patch: Method, args: unknown[]) => unknown,
): void {
  let method: unknown = res[name];
  Object.defineProperty(res, name, {
    configurable: true,
    get: () => method,
    set(patch: Method) {
      method = (...args: unknown[]) => around(patch, args);
    },
  });
}
