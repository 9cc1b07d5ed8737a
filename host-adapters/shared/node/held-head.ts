import type { ServerResponse } from 'node:http';
import { stateLength } from './fields.js';
import { patch } from './patch.js';

const SETTERS = ['setHeader', 'appendHeader', 'removeHeader'] as const;
const LAST_EDIT = Symbol('tagloom.lastEdit');

const HELD_HEADS = Symbol.for('tagloom.heldHeads');

type EditedResponse = ServerResponse & { [LAST_EDIT]?(): void; [HELD_HEADS]?: number };

/** All responses share this getter, because a closure would give each response a hidden class of its own. */
const HEADERS_SENT: PropertyDescriptor = {
  configurable: true,
  get(this: EditedResponse) {
    return Boolean(this[HELD_HEADS]) || Reflect.get(Object.getPrototypeOf(this), 'headersSent', this);
  },
};

/** `edit` runs just before a held head is written. */
export function beforeHead(res: EditedResponse, edit: () => void): void {
  res[LAST_EDIT] = edit;
}

/**
 * Holds back a page's status and headers until its first output, so that a tag that fails at once can still change
 * them. Node also sends none before the first output. To the app, they appear to have been sent.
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

  /** Writes the head, if it is still held. Pass `bodyBytes` if the length of the whole body is known. */
  release(bodyBytes?: number): void {
    const write = this.#write;
    if (!write) return;
    this.#write = undefined;
    if (this.#looksSent) this.#res[HELD_HEADS] = (this.#res[HELD_HEADS] ?? 1) - 1;
    this.#res.statusCode = this.#status;
    this.#res.statusMessage = this.#message;
    this.#res[LAST_EDIT]?.();
    if (bodyBytes !== undefined) stateLength(this.#res, bodyBytes);
    write();
  }

  /**
   * Makes a held head appear sent. Call this before control returns to the app. A page that finished synchronously has
   * released its head by then, and avoids the cost of these patches.
   */
  pretendSent(): void {
    if (!this.isHeld || this.#looksSent) return;
    this.#looksSent = true;
    const res = this.#res;
    res[HELD_HEADS] = (res[HELD_HEADS] ?? 0) + 1;
    Object.defineProperty(res, 'headersSent', HEADERS_SENT);
    for (const name of SETTERS) {
      const setter = res[name];
      patch(res, name, (...args: unknown[]) => {
        if (!this.isHeld) return Reflect.apply(setter, res, args);
        const message = 'Cannot set headers after they are sent to the client';
        throw Object.assign(new Error(message), { code: 'ERR_HTTP_HEADERS_SENT' });
      });
    }
    const { flushHeaders } = res;
    patch(res, 'flushHeaders', () => {
      this.release();
      flushHeaders.call(res);
    });
  }
}

/** Whether Node's `writeHead` accepts the status. If it doesn't, the app must get the exception synchronously. */
export function hasValidStatus({ statusCode, statusMessage = '' }: ServerResponse): boolean {
  return statusCode >= 100 && statusCode <= 999 && !/[^\t\x20-\x7e\x80-\xff]/.test(statusMessage);
}
