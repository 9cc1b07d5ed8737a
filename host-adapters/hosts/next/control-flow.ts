const DIGESTS = /^(?:NEXT_|DYNAMIC_SERVER_USAGE$|BAILOUT_TO_CLIENT_SIDE_RENDERING$|HANGING_PROMISE_REJECTION$)/;
const POSTPONE = Symbol.for('react.postpone');
const MAX_CAUSES = 10;

interface Thrown {
  digest?: unknown;
  code?: unknown;
  $$typeof?: unknown;
  cause?: unknown;
}

/**
 * `redirect()`, `notFound()` and a dynamic API in a build work by throwing. This returns such an error, even if it is
 * only the cause of `error`. The checks mirror those of `unstable_rethrow`, which only Next's own bundler can import.
 */
function controlFlowIn(error: unknown): object | undefined {
  let each = error as Thrown | null | undefined;
  for (let depth = 0; each && depth < MAX_CAUSES; depth++, each = each.cause as Thrown | undefined) {
    const hasDigest = typeof each.digest === 'string' && DIGESTS.test(each.digest);
    if (hasDigest || each.code === 'NEXT_STATIC_GEN_BAILOUT' || each.$$typeof === POSTPONE) return each;
  }
  return undefined;
}

export const isControlFlow = (error: unknown) => controlFlowIn(error) !== undefined;

/**
 * Throws Next's control-flow error, or else `error`. A library may have wrapped the error of `redirect()` in its own.
 */
export function throwUnwrapped(error: unknown): never {
  throw controlFlowIn(error) ?? error;
}

export function rethrowControlFlow(error: unknown): void {
  if (isControlFlow(error)) throwUnwrapped(error);
}
