/** Long work awaits this function regularly. Now and then it lets the event loop run, and then throws if aborted. */
export type Pace = () => Promise<void>;

const SLICE_MS = 10;

export function createYielder(signal: AbortSignal): Pace {
  let since = Date.now();
  return async () => {
    if (Date.now() - since < SLICE_MS) return;
    await new Promise((resume) => setTimeout(resume));
    signal.throwIfAborted();
    since = Date.now();
  };
}
