import type { Guard } from './guard.js';
import type { Transport } from './request.js';

/** Sends requests through the runtime's own `fetch`, which doesn't tell what a name resolves to. */
export function createTransport(guard: Guard): Transport {
  return {
    async send({ url, method, headers, body }, signal) {
      guard.checkName(url);
      return fetch(url.href, { method, headers, body, signal, redirect: 'manual' });
    },
    async close() {},
  };
}
