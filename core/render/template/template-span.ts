import type { Span, Token } from '../../scan/tokens/token.js';
import type { Source } from '../../source/source.js';
import type { TagSlots } from './tag-slots.js';
import type { TextRun } from './text-run.js';

/** A span of a template, with its compiled slots. */
export class TemplateSpan implements Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  readonly nodes: readonly Token[];
  readonly prefix: string | undefined;
  readonly suffix: string | undefined;
  /** Whether the text has substitute characters for bytes that are not valid UTF-8. */
  hasRawBytes = false;
  /** The text before each node, and after the last. */
  readonly runs: TextRun[] = [];
  /** For each node, the slots in its attributes. */
  readonly tagSlots: (TagSlots | undefined)[] = [];

  constructor({ source, start, end, nodes }: Span, { prefix, suffix }: Pick<Span, 'prefix' | 'suffix'>) {
    this.prefix = prefix;
    this.suffix = suffix;
    this.source = source;
    this.start = start;
    this.end = end;
    this.nodes = nodes;
  }
}
