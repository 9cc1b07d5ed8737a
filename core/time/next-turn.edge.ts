/** Edge runtimes have no `setImmediate`. */
export const nextTurn: (run: () => void) => void = setTimeout;
