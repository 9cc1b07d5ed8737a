/** Returns the innermost message of an error, because the cause of "fetch failed" says more than that message does. */
export function reasonOf(error: unknown): string {
  let reason = String(error);
  for (let at = error, depth = 0; at instanceof Object && depth < 8; depth++) {
    const { message, cause, errors } = at as Partial<AggregateError>;
    reason = message || reason;
    at = cause ?? errors?.[0];
  }
  return reason.trim();
}
