/** Edge runtimes have only the web's timers. */
export const nextTurn: (run: () => void) => void = setTimeout;
