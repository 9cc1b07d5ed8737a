const listeners = new WeakMap<AbortSignal, Set<() => void>>();

/** Listens until the returned function is called. Node warns of a leak if many renders each listen to one signal. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const all = listeners.get(signal) ?? new Set();
  if (!listeners.has(signal)) {
    listeners.set(signal, all);
    signal.addEventListener('abort', () => {
      for (const each of all) each();
    });
  }
  all.add(listener);
  return () => all.delete(listener);
}
