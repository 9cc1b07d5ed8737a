/** Returns the message of whatever was thrown. */
export function messageOf(error: unknown): string {
  try {
    return String((error as { message?: unknown } | undefined)?.message || error);
  } catch {
    return 'it threw something that has no text';
  }
}
