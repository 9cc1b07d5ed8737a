const listeners = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Listens for an abort until the returned function is called. All callers share one event listener per signal, because
 * Node warns of a leak when a signal has many.
 */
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
