/** Handles a promise whose outcome something else deals with, or nothing needs. */
export function ignore(): void {}

export function isPromiseLike(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as { then?: unknown }).then === 'function';
}
