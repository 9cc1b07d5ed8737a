import type { Names } from './names.js';

/** The context in which an expression is evaluated. */
export interface Environment {
  readonly names: Names;
  readonly document: {
    readonly locale: string;
    readonly timeZone: string;
    /** The length to which a value may grow. */
    readonly valueBytes: number;
    /** Whether the event loop needs a turn. */
    readonly mustPause: boolean;
    /** Makes a value once per document and key. */
    keep<Value>(key: object, make: () => Value): Value;
    /** Charges steps to the work budget, and throws if a limit is exceeded. */
    spend(steps: number, env: Environment): void;
    /** Calls `next` after the event loop has had a turn. */
    pause<Result>(env: Environment, next: () => Result): Promise<Awaited<Result>>;
  };
}
