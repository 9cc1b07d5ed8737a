import type { ServerResponse } from 'node:http';

const SETTERS = ['setHeader', 'appendHeader', 'removeHeader'] as const;
const LAST_EDIT = Symbol('tagloom.lastEdit');

type EditedResponse = ServerResponse & { [LAST_EDIT]?(): void };

/** `edit` runs just before a held head is written. */
export function beforeHead(res: EditedResponse, edit: () => void): void {
  res[LAST_EDIT] = edit;
}

/**
 * A page's status and headers, which wait for its first output so that a tag that fails at once can still change
 * them. Node sends none before that either. To the app they look sent.
 */
export class HeldHead {
  readonly #res: EditedResponse;
  readonly #status: number;
  readonly #message: string;
  #write: (() => void) | undefined;
  #looksSent = false;

  constructor(res: ServerResponse, write: () => void) {
    this.#res = res;
    this.#status = res.statusCode;
    this.#message = res.statusMessage;
    this.#write = write;
  }

  get isHeld(): boolean {
    return this.#write !== undefined;
  }

  release(): void {
    const write = this.#write;
    if (!write) return;
    this.#write = undefined;
    this.#res.statusCode = this.#status;
    this.#res.statusMessage = this.#message;
    this.#res[LAST_EDIT]?.();
    write();
  }

  /** Call before the app runs again. A page that was finished at once is spared these patches. */
  pretendSent(): void {
    if (!this.isHeld || this.#looksSent) return;
    this.#looksSent = true;
    const res = this.#res;
    const prototype = Object.getPrototypeOf(res);
    Object.defineProperty(res, 'headersSent', {
      configurable: true,
      get: () => this.isHeld || Reflect.get(prototype, 'headersSent', res),
    });
    for (const name of SETTERS) {
      const setter = res[name];
      res[name] = (...args: unknown[]) => {
        if (!this.isHeld) return Reflect.apply(setter, res, args);
        const message = 'Cannot set headers after they are sent to the client';
        throw Object.assign(new Error(message), { code: 'ERR_HTTP_HEADERS_SENT' });
      };
    }
    const { flushHeaders } = res;
    res.flushHeaders = () => {
      this.release();
      flushHeaders.call(res);
    };
  }
}

/** Node's `writeHead` throws for any other, which the app must hear at once. */
export function hasValidStatus({ statusCode, statusMessage = '' }: ServerResponse): boolean {
  return statusCode >= 100 && statusCode <= 999 && !/[^\t\x20-\x7e\x80-\xff]/.test(statusMessage);
}
