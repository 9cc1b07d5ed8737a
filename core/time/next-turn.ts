/** Runs a function after the event loop has turned. The timer is taken now, so a test's fake timers can't stall a page. */
export const nextTurn: (run: () => void) => void = globalThis.setImmediate ?? setTimeout;
