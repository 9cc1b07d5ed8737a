import { createHash } from 'node:crypto';
import Keyv from 'keyv';
import { Cache } from 'tagloom/services';
import { describe, expect, it, vi } from 'vitest';
import { settle } from '../../support/engine.js';
import { down, freezeDate, heldLoad, pass, policy, watched } from './cache-support.js';

freezeDate();

describe('Cache', () => {
  it.each([['text'], [0], [null], [undefined]])('keeps %j for its ttl', async (value) => {
    const cache = new Cache();
    const load = vi.fn(() => value);
    await cache.get('k', { ttl: 100 }, load);
    pass(99);
    expect(await cache.get('k', { ttl: 100 }, load)).toBe(value);
    expect(load).toHaveBeenCalledTimes(1);
    pass(1);
    expect(await cache.get('k', { ttl: 100 }, ({ previous }) => [previous])).toEqual([value]);
  });

  it('makes concurrent loads one, which a visitor who leaves does not abort', async () => {
    const [cache, load, leaving] = [new Cache(), heldLoad(), new AbortController()];
    const first = cache.get('k', { ...policy, signal: leaving.signal }, load);
    const second = cache.get('k', { ...policy, signal: new AbortController().signal }, load);
    leaving.abort('left');
    await expect(first).rejects.toBe('left');
    expect(load.signal.aborted).toBe(false);
    load.resolve('value');
    expect(await second).toBe('value');
    expect(load).toHaveBeenCalledTimes(1);
  });

  it.each([
    ['AbortError', 'loaded'],
    ['TimeoutError', 'TimeoutError'],
  ])('aborts a load whose last caller leaves with %s, and the next gets %s', async (name, next) => {
    const [cache, load, leaving] = [new Cache(), heldLoad(), new AbortController()];
    const first = cache.get('k', { ...policy, signal: leaving.signal }, load).catch(() => {});
    leaving.abort(new DOMException('', name));
    expect(load.signal.aborted).toBe(true);
    expect(await cache.get('k', policy, () => 'loaded').catch((error) => error.name)).toBe(next);
    await first;
  });

  it('serves a stale value at once while it refreshes', async () => {
    const [cache, load] = [new Cache(), heldLoad()];
    await cache.get('k', policy, () => 'old');
    pass(60_000);
    expect([await cache.get('k', policy, load), await cache.get('k', policy, load)]).toEqual(['old', 'old']);
    load.resolve('new');
    await settle();
    expect(await cache.get('k', policy, load)).toBe('new');
    expect(load).toHaveBeenCalledTimes(1);
  });

  it('keeps a stale value while the source fails, warns once, and drops it when its time is up', async () => {
    const { cache, warnings } = watched();
    await cache.get('k', policy, () => 'old');
    for (let round = 0; round < 10; round++) {
      pass(60_000);
      expect(await cache.get('k', policy, down)).toBe('old');
      await settle();
    }
    expect(warnings).toMatchObject([{ code: 'cache-stale', message: expect.stringContaining(': down') }]);
    pass(60_000);
    await expect(cache.get('k', policy, down)).rejects.toThrow('down');
  });

  it.each([
    [{}, 10_000],
    [{ retryAfter: 120_000 }, 120_000],
    [{ retryAfter: Infinity }, 86_400_000],
  ])('remembers a failure with %j for %i ms', async (fields, ms) => {
    const cache = new Cache();
    const error = Object.assign(new Error('down'), fields);
    await expect(cache.get('k', policy, () => Promise.reject(error))).rejects.toBe(error);
    pass(ms - 1);
    await expect(cache.get('k', policy, () => 'up')).rejects.toBe(error);
    pass(1);
    expect(await cache.get('k', policy, () => 'up')).toBe('up');
  });

  it('lets only one caller wait out the retry of a dead source', async () => {
    const [cache, load] = [new Cache(), heldLoad()];
    await cache.get('k', policy, down).catch(() => {});
    pass(10_000);
    const retrying = cache.get('k', policy, load);
    await expect(cache.get('k', policy, load)).rejects.toThrow('down');
    load.resolve('up');
    expect(await retrying).toBe('up');
  });

  it('gives up on a load that never settles', async () => {
    const cache = new Cache();
    cache.get('k', policy, heldLoad());
    pass(60_000);
    expect(await cache.get('k', policy, () => 'new')).toBe('new');
  });

  it('keeps scopes apart, whatever their names', async () => {
    const cache = new Cache();
    const views = [
      [cache, '/a:b:c'],
      [cache.scope('a'), 'b:c'],
      [cache.scope('a:b'), 'c'],
      [cache.scope('a/b'), 'c'],
      [cache.scope('a').scope('b'), 'c'],
    ];
    expect(await Promise.all(views.map(([view, key], at) => view.get(key, policy, () => at)))).toEqual([0, 1, 2, 3, 4]);
    expect(await cache.scope('a').get('b:c', policy, down)).toBe(1);
  });

  it.each([
    ['strings', () => 'x'.repeat(20_000)],
    ['bytes in a Map', () => new Map([[1n, new Uint8Array(40_000)]])],
  ])('drops the %s used longest ago to stay within maxBytes', async (_, big) => {
    const cache = new Cache({ maxBytes: 100_000 });
    for (const key of 'abac') await cache.get(key, policy, big);
    expect(await cache.get('a', policy, down)).toEqual(big());
    await expect(cache.get('b', policy, down)).rejects.toThrow('down');
  });

  it('aborts its loads when disposed', async () => {
    const [cache, load] = [new Cache(), heldLoad()];
    const waiting = cache.get('k', policy, load);
    cache.dispose();
    await expect(waiting).rejects.toThrow('disposed');
    expect(load.signal.aborted).toBe(true);
  });

  it('counts hits, stale values and misses over all scopes', async () => {
    const cache = new Cache();
    for (const wait of [0, 0, 0, 60_000]) {
      pass(wait);
      await cache.scope('a').get('k', policy, () => 1);
    }
    expect(cache.counts).toEqual({ miss: 1, hit: 2, stale: 1 });
  });

  it('says what is wrong with its arguments', async () => {
    await expect(new Cache().get('k', {}, down)).rejects.toThrow('ttl must be a number, 0 or more, not undefined');
    await expect(new Cache().get({}, policy, down)).rejects.toThrow('key must be a string');
    expect(() => new Cache({ store: 'redis://' })).toThrow('store must be a Keyv store');
  });
});

describe('with a store', () => {
  const name = `tagloom:${createHash('sha256').update('/prices:tea').digest('hex')}`;
  const teaIn = (text) =>
    new Cache({ store: new Map([[name, text]]) }).scope('prices').get('tea', policy, () => 'loaded');

  it.each([
    '{"format":1,"at":1700000000000,"value":{"price":3}}',
    '{"format":2,"at":1700000000000,"labels":{},"value":{"price":3}}',
  ])('opens %s', async (text) => expect(await teaIn(text)).toEqual({ price: 3 }));

  it.each([
    ['an unknown format', '{"format":4,"at":1700000000000,"labels":{},"html":"h","value":{"price":3}}'],
    ['format 3 without Html', '{"format":3,"at":1700000000000,"labels":{},"value":{"price":3}}'],
    ['format 2 without labels', '{"format":2,"at":1700000000000,"value":3}'],
    ['an entry from the future', '{"format":1,"at":1800000000000,"value":3}'],
    ['a cut entry', '{"form'],
    ['null', 'null'],
  ])('takes %s as a miss', async (_, text) => expect(await teaIn(text)).toBe('loaded'));

  it('shares values within a namespace, and takes the refresh of another server', async () => {
    const store = new Keyv();
    const [one, two] = [watched({ store }).cache, watched({ store }).cache];
    await one.get('k', policy, () => 'first');
    expect(await two.get('k', policy, down)).toBe('first');
    expect(await watched({ store, namespace: 'other' }).cache.get('k', policy, () => 'own')).toBe('own');
    pass(60_000);
    await one.get('k', { ttl: 60_000 }, () => 'second');
    const load = vi.fn();
    await vi.waitFor(async () => expect(await two.get('k', policy, load)).toBe('second'), 20_000);
    expect(load).not.toHaveBeenCalled();
  });

  it('keeps in memory a value that is not JSON, with a warning', async () => {
    const { cache, warnings } = watched({ store: new Map() });
    await cache.get('k', policy, () => 1n);
    expect(await cache.get('k', policy, down)).toBe(1n);
    expect(warnings).toMatchObject([{ code: 'cache-value' }]);
  });

  it('warns once about a store that reads but cannot write', async () => {
    const { cache, warnings } = watched({ store: { get() {}, set: () => Promise.reject(new Error('READONLY')) } });
    for (const key of 'abcde') {
      expect(await cache.get(key, policy, () => key)).toBe(key);
      await settle();
      pass(60_000);
    }
    expect(warnings).toMatchObject([{ code: 'cache-store', message: expect.stringContaining('READONLY') }]);
  });

  it('still reads from a store that takes no values', async () => {
    const store = new Map();
    await watched({ store }).cache.get('old', policy, () => 'stored');
    const { cache } = watched({ store: { get: (key) => store.get(key), set: () => false } });
    await cache.get('new', policy, () => 1);
    expect(await cache.get('old', policy, down)).toBe('stored');
  });

  it('takes an error event for a failure only if the call meets one again', async () => {
    const store = new Keyv();
    await watched({ store }).cache.get('k', policy, () => 'stored');
    const { cache, warnings } = watched({ store });
    const swallow = () => void store.emit('error', new Error('Socket closed'));
    swallow();
    const get = vi.spyOn(store, 'get').mockImplementationOnce(swallow);
    expect([await cache.get('k', policy, down), warnings]).toEqual(['stored', []]);
    get.mockImplementation(swallow);
    expect(await cache.get('other', policy, () => 'loaded')).toBe('loaded');
    expect(warnings).toMatchObject([{ code: 'cache-store', message: expect.stringContaining('Socket closed') }]);
  });
});
