// One server of a site, which a test steers by messages: `[method, ...arguments]` in, and the result out.
import KeyvRedis, { createKeyv } from '@keyv/redis';
import Keyv from 'keyv';
import { html } from 'tagloom';
import { Cache } from 'tagloom/services';

const [url, shape] = process.argv.slice(2);
const stores = {
  'a bare adapter': () => new KeyvRedis(url),
  'a Keyv': () => new Keyv(new KeyvRedis(url), { ttl: 1000 }),
  'a Keyv 5': async () => new (await import('keyv5')).default(new KeyvRedis(url)),
  createKeyv: () => createKeyv(url),
};

const warnings = [];
const onDiagnostic = ({ message }) => warnings.push(message);
const cache = new Cache({ store: await stores[shape](), storeTimeout: 20_000, onDiagnostic });
const policy = { ttl: 600_000, labels: ['posts'] };
const get = async (key, load) => String(html`${await cache.get(key, policy, load)}`);
let finish;

const methods = {
  get: (key, text) => get(key, () => [html`<b>${text}</b>`, '<']),
  /** Answers once its load has begun. */
  begin: (key) =>
    new Promise((begun) => {
      const result = get(
        key,
        () =>
          new Promise((resolve) => {
            finish = (text) => resolve(text) ?? result;
            begun(true);
          }),
      );
    }),
  finish: (text) => finish(text),
  invalidate: () => cache.invalidate('posts'),
  warnings: () => warnings,
};

process.on('message', async ([method, ...args]) => process.send(await methods[method](...args)));
