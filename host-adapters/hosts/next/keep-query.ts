const PATCHED = Symbol.for('tagloom.keepsQuery');

/**
 * `skipMiddlewareUrlNormalize` should preserve the original URL. But Next 15 still deletes `_rsc` from every query
 * before middleware sees it, and a deletion re-encodes the whole query, even if the name is absent: `?a=%E9&b` becomes
 * `?a=%EF%BF%BD&b=`. The original is available nowhere else, so this patches `URLSearchParams` to skip the deletion
 * when there is no `_rsc`.
 */
export function keepQueryOnNext15(): void {
  // Next's compiler replaces this expression with the setting's value.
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
