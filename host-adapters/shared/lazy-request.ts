/**
 * Provides a `request` that is built only when it is read. This is a class because a getter in an object literal would
 * make V8 keep each page's options as a slow dictionary.
 */
export class LazyRequest {
  readonly #make: () => Request | undefined;

  constructor(make: () => Request | undefined) {
    this.#make = make;
  }

  get request(): Request | undefined {
    return this.#make();
  }
}
