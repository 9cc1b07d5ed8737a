/** The `TAGLOOM_SECRET` that a host shares with the WordPress companion. */
export const SECRET = 'a-secret-for-this-test-alone';

/** What the companion names as `seal` in its `x-tagloom` header. */
export const SEAL = 'ab'.repeat(16);

/** A tag as the companion writes it into a page. `text` is what stood between its brackets. */
export const sealed = (text) => `[tl-${SEAL}-${Buffer.from(text).toString('hex')}]`;
