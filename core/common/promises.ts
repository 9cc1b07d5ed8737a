/** A no-op handler for a promise whose outcome is handled elsewhere or is not needed. */
export function ignore(): void {}

export function isPromiseLike(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as { then?: unknown }).then === 'function';
}
