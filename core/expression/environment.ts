import type { Names } from './names.js';

/** Where an expression is evaluated. */
export interface Environment {
  readonly names: Names;
  readonly document: {
    readonly locale: string;
    readonly timeZone: string;
    /** The length to which a value may grow. */
    readonly valueBytes: number;
    /** The event loop needs a turn. */
    readonly mustPause: boolean;
    /** Makes a value once per document and key. */
    keep<Value>(key: object, make: () => Value): Value;
    /** Counts work, and throws past a limit. */
    spend(steps: number, env: Environment): void;
    /** Goes on after that turn. */
    pause<Result>(env: Environment, next: () => Result): Promise<Awaited<Result>>;
  };
}
