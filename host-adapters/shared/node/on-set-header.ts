import type { ServerResponse } from 'node:http';
import { patch } from './patch.js';

/** Calls `listener` each time that the app has set a header of this response. */
export function onSetHeader(res: ServerResponse, listener: () => void): void {
  const { setHeader } = res;
  patch(res, 'setHeader', (name, value) => {
    setHeader.call(res, name, value);
    listener();
    return res;
  });
}
