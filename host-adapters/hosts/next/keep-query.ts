const PATCHED = Symbol.for('tagloom.keepsQuery');

/**
 * `skipMiddlewareUrlNormalize` promises the URL as it came. But Next 15 still deletes `_rsc` from every query before
 * middleware sees it, and a deletion encodes the whole query anew, even if the name isn't there: `?a=%E9&b` becomes
 * `?a=%EF%BF%BD&b=`. Nothing else holds the original, so that one needless deletion is made to do nothing.
 */
export function keepQueryOnNext15(): void {
  // Next's compiler puts the setting in place of this expression.
  if (typeof process === 'undefined' || !process.env.__NEXT_NO_MIDDLEWARE_URL_NORMALIZE) return;
  const { prototype } = URLSearchParams;
  const remove = prototype.delete;
  if (PATCHED in remove) return;
  function removeIfThere(this: URLSearchParams, ...args: Parameters<typeof remove>): void {
    if (args[0] !== '_rsc' || this.has('_rsc')) remove.apply(this, args);
  }
  // biome-ignore lint/plugin: the comment on this function says why
  prototype.delete = Object.assign(removeIfThere, { [PATCHED]: true });
}
