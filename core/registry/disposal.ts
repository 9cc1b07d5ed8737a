type Methods = Record<PropertyKey, unknown>;

function disposerOf(service: unknown): (() => unknown) | undefined {
  const methods = Object(service) as Methods;
  const method = methods.dispose ?? methods[Symbol.asyncDispose] ?? methods[Symbol.dispose];
  return typeof method === 'function' ? () => method.call(service) : undefined;
}

export const isDisposable = (service: unknown): boolean => disposerOf(service) !== undefined;

/**
 * Disposes services in reverse order, so that each is disposed before its dependencies. A failure doesn't stop the
 * others.
 */
export async function disposeAll(services: Iterable<unknown>): Promise<void> {
  const errors: unknown[] = [];
  for (const service of [...services].reverse()) {
    try {
      await disposerOf(service)?.();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length) throw errors.length === 1 ? errors[0] : new AggregateError(errors, 'Services failed to close.');
}
