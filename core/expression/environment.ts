import type { Names } from './names.js';

/** Where an expression is evaluated. */
export interface Environment {
  readonly names: Names;
  readonly document: {
    readonly locale: string;
    readonly timeZone: string;
    /** Makes a value once per document and key. */
    keep<Value>(key: object, make: () => Value): Value;
  };
}
