/**
 * Runs a function in a later turn of the event loop. The timer function is captured at import, so that a test's fake
 * timers can't stall a page.
 */
export const nextTurn: (run: () => void) => void = globalThis.setImmediate ?? setTimeout;
