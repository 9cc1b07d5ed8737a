import Keyv from 'keyv';
import { Cache } from 'tagloom/services';
import { describe, expect, it, vi } from 'vitest';
import { down, freezeDate, heldLoad, pass, policy, watched } from './cache-support.js';

freezeDate();

const post = { ...policy, labels: ['posts', 'post:7'] };
const get = (cache, value, key = 'k') => cache.get(key, post, typeof value === 'function' ? value : () => value);
const started = (load) => vi.waitFor(() => expect(load).toHaveBeenCalled(), { interval: 1, timeout: 20_000 });

/** A store whose reads or writes can be switched off. */
function brittleStore() {
  const data = new Map();
  const store = {
    data,
    get: (key) => (store.isOut ? down() : data.get(key)),
    set: (key, text) => (store.isOut || store.isFull ? down() : data.set(key, text)),
  };
  return store;
}

describe.each([
  ['memory alone', () => watched().cache],
  ['a store', () => watched({ store: new Keyv() }).cache],
])('invalidate, with %s', (_, make) => {
  it('drops the values with that label in all scopes, and no others', async () => {
    const cache = make();
    const lookups = [
      [cache.scope('a'), 'k', post],
      [cache, 'other', { ...policy, labels: ['posts'] }],
      [cache, 'plain', policy],
    ];
    const all = (value) => Promise.all(lookups.map(([view, key, how]) => view.get(key, how, () => value)));
    await all('old');
    expect(await cache.scope('b').invalidate('post:7')).toBe(true);
    expect(await all('new')).toEqual(['new', 'old', 'old']);
    expect(await all('newer')).toEqual(['new', 'old', 'old']);
  });

  it('leaves neither a stale value nor previous, even to a caller who names no label', async () => {
    const cache = make();
    await get(cache, 'old');
    await cache.invalidate('posts');
    expect(await cache.get('k', policy, ({ previous }) => [previous])).toEqual([undefined]);
  });

  it('forgets a failure', async () => {
    const cache = make();
    await get(cache, down).catch(() => {});
    await cache.invalidate('posts');
    expect(await get(cache, 'published')).toBe('published');
  });

  it.each(['before', 'after'])('keeps nothing of a load under way that ends %s the next', async (order) => {
    const [cache, load] = [make(), heldLoad()];
    const early = get(cache, load);
    await started(load);
    await cache.invalidate('posts');
    if (order === 'after') expect(await get(cache, 'new')).toBe('new');
    load.resolve('old');
    expect(await early).toBe('old');
    expect(await get(cache, order === 'after' ? down : 'new')).toBe('new');
  });
});

describe('within a process', () => {
  it('reaches the caches of its namespace in another copy of the module', async () => {
    const [page, other] = [new Cache(), new Cache({ namespace: 'other' })];
    await Promise.all([get(page, 'old'), get(other, 'old')]);
    vi.resetModules();
    const copy = await import('tagloom/services');
    expect(copy.Cache).not.toBe(Cache);
    await new copy.Cache().invalidate('posts');
    expect([await get(page, 'new'), await get(other, 'new')]).toEqual(['new', 'old']);
  });

  it('remembers an invalidation however many follow it', async () => {
    const { cache } = watched();
    await get(cache, 'old');
    await cache.invalidate('posts');
    for (let label = 0; label < 10_001; label++) await cache.invalidate(`other:${label}`);
    expect([await get(cache, 'new'), await get(cache, 'newer')]).toEqual(['new', 'new']);
  });

  it('says what is wrong with a label', async () => {
    await expect(new Cache().get('k', { ttl: 1, labels: 'posts' }, down)).rejects.toThrow('labels must be an array');
    await expect(new Cache().get('k', { ttl: 1, labels: [7] }, down)).rejects.toThrow(
      'string such as "post:7", not number',
    );
    await expect(new Cache().invalidate(['a'])).rejects.toThrow('not an array');
    await expect(new Cache().invalidate()).rejects.toThrow('not undefined');
  });
});

describe('across servers', () => {
  const servers = (store) => Array.from({ length: 3 }, () => watched({ store }).cache);

  it('reaches memory within 2 seconds and the store at once, and the new value is shared', async () => {
    const [hook, warm, cold] = servers(new Keyv({ ttl: 100 }));
    await get(warm, 'old');
    await hook.invalidate('post:7');
    expect(await get(cold, 'new')).toBe('new');
    pass(1000);
    expect(await get(warm, down)).toBe('new');
  });

  it('asks the store about a label once a second, and shows it no label', async () => {
    const store = new Map();
    const { cache } = watched({ store });
    await cache.invalidate('post:7');
    await get(cache, 'value');
    const reads = vi.spyOn(store, 'get');
    for (const wait of [999, 1]) {
      pass(wait);
      await Promise.all(Array.from({ length: 20 }, () => get(cache, down)));
    }
    expect(reads).toHaveBeenCalledTimes(post.labels.length);
    expect(JSON.stringify([...store])).not.toContain('post');
  });

  it('is not undone by a load on a server that has not heard of it', async () => {
    const [[hook, slow, cold], load] = [servers(new Map()), heldLoad()];
    const early = get(slow, load);
    await started(load);
    await hook.invalidate('posts');
    load.resolve('old');
    await early;
    expect(await get(cold, 'new')).toBe('new');
    pass(1000);
    expect(await get(slow, down)).toBe('new');
  });

  it('opens an entry of format 1 until one of its labels is invalidated', async () => {
    const store = new Map();
    const [older, one, two] = servers(store);
    await older.get('k', policy, () => 'old');
    expect([...store.values()]).toEqual([`{"format":1,"at":${Date.now()},"value":"old"}`]);
    expect(await get(one, down)).toBe('old');
    await one.invalidate('posts');
    expect(await get(two, 'new')).toBe('new');
  });

  it('is not undone by a store that loses its keys', async () => {
    const store = new Map();
    const [hook, warm] = servers(store);
    await get(warm, 'old');
    await hook.invalidate('posts');
    pass(1000);
    await get(warm, 'other', 'other');
    store.clear();
    pass(1000);
    expect(await get(warm, 'new')).toBe('new');
  });

  it('serves memory while the store is out, and then catches up', async () => {
    const store = brittleStore();
    const [hook, warm] = [watched({ store: store.data }).cache, watched({ store }).cache];
    await get(warm, 'old');
    store.isOut = true;
    await hook.invalidate('posts');
    pass(5000);
    expect(await get(warm, down)).toBe('old');
    store.isOut = false;
    pass(50_000);
    expect(await warm.get('k', { ...policy, labels: ['posts'] }, ({ previous }) => previous ?? 'new')).toBe('new');
  });

  it('says that a full store was not told, takes no old value from it, and tells it later', async () => {
    const store = brittleStore();
    const [{ cache: hook, warnings }, { cache: warm }] = [watched({ store }), watched({ store })];
    await get(warm, 'old');
    store.isFull = true;
    expect(await hook.invalidate('posts')).toBe(false);
    expect(warnings).toMatchObject([{ code: 'cache-store' }, { code: 'cache-invalidate' }]);
    expect(await get(hook, 'new')).toBe('new');
    store.isFull = false;
    await vi.waitFor(async () => expect(await get(warm, 'new')).toBe('new'), 20_000);
  });
});
