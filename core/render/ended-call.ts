import type { Token } from '../scan/tokens/token.js';

export interface EndedCall {
  readonly tag: string;
  readonly milliseconds: number;
  readonly failed: boolean;
  /** These two are counted when they are read. */
  readonly line: number | undefined;
  readonly column: number | undefined;
}

export function endedCall({ label, source, at }: Token, milliseconds: number, failed: boolean): EndedCall {
  return {
    tag: label,
    milliseconds,
    failed,
    get line() {
      return source.locate(at)?.line;
    },
    get column() {
      return source.locate(at)?.column;
    },
  };
}
