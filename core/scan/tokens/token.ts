import type { Source } from '../../source/source.js';
import type { Setting } from './setting.js';
import { BARE } from './setting.js';
import type { SyntaxRules } from './syntax.js';
import type { Name, TagTraits } from './tag-traits.js';

/**
 * The scanner gives openers, closers, warnings and the tags of paragraphs. After pairing, three kinds matter:
 * `open` is a whole smart tag, `literal` is text that stands for its `body`, or for nothing, and `attribute` is an
 * `AttributeValue`. A marker that no tag claimed is plain text.
 */
export type TokenKind =
  'open' | 'close' | 'literal' | 'attribute' | 'marker' | 'markerEnd' | 'warning' | 'paragraph' | 'paragraphEnd';

/** A stretch of a page: tags, with text between them. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  readonly nodes: readonly Token[];
  /** The half of a paragraph that an editor left outside this body. */
  readonly prefix?: string;
  readonly suffix?: string;
}

/**
 * A class, as `Token` is. Once a stream has held many literals of one place in the code, V8 makes them in its old space,
 * where each keeps its source from being collected.
 */
export class BodySpan implements Span {
  constructor(
    readonly source: Source,
    readonly start: number,
    readonly end: number,
    readonly nodes: readonly Token[] = NO_NODES,
  ) {}
}

/** A `<p>` with only block openers after it so far, or a `</p>` with only closers before it. */
export interface ParagraphEdge {
  readonly start: number;
  readonly end: number;
  /** The tag next to it. */
  readonly neighbour: Token;
  /** A body has taken it in. */
  isMoved: boolean;
}

export interface Problem {
  readonly code: string;
  readonly message: string;
}

export interface TokenSink {
  push(token: Token): void;
  /** It needs the tags of every paragraph for now. */
  readonly isInParagraph?: boolean;
}

// Shared, so whatever leaves the engine is a copy.
const NO_ATTRIBUTES = {};
const NO_ARGUMENTS: readonly string[] = [];
const NO_NODES: readonly Token[] = [];

/** One class for every kind, so that the stages that pass tokens on see one shape. */
export class Token {
  kind: TokenKind;
  source: Source;
  /** All that it replaces: with its body and closer, and any paragraph that it sheds. */
  start: number;
  end: number;
  /** The opener or closer itself. */
  readonly at: number;
  readonly after: number;
  name: Name | undefined = undefined;
  /** `name` or `name:method`. */
  label = '';
  syntax: SyntaxRules | undefined = undefined;
  traits: TagTraits | undefined = undefined;
  attrs: Record<string, string> = NO_ATTRIBUTES;
  args: readonly string[] = NO_ARGUMENTS;
  selfClosing = false;
  /** The extra brackets of `[[tag]]`. */
  bracketBefore = false;
  bracketAfter = false;
  /** A damaged opener of a guard. It counts only if a closer comes for it, and is otherwise what it looks like. */
  isDoubtful = false;
  /** A guard's opener or closer where tags don't count. It never runs, but a whole pair is dropped. */
  isMisplaced = false;
  setting: Setting = BARE;
  edge: ParagraphEdge | undefined = undefined;
  /** Up to the first section marker. */
  body: Span | undefined = undefined;
  /** The markers, each with the body that follows it. */
  sections: Token[] | undefined = undefined;
  /** Why the tag must fail, or what a warning says. */
  problem: Problem | undefined = undefined;

  constructor(kind: TokenKind, source: Source, start: number, end: number) {
    this.kind = kind;
    this.source = source;
    this.start = start;
    this.end = end;
    this.at = start;
    this.after = end;
  }

  /** Makes an opener a whole tag with an empty body, whose closer ends at `end`. */
  closeAtOnce(end: number): void {
    this.body = new BodySpan(this.source, this.end, this.end);
    this.end = end;
  }

  /** Turns it into text that shows the given stretch. */
  show(start: number, end: number): this {
    this.kind = 'literal';
    this.body = end > start ? new BodySpan(this.source, start, end) : undefined;
    return this;
  }

  warning(code: string, message: string): Token {
    const warning = new Token('warning', this.source, this.at, this.at);
    warning.label = this.label;
    warning.syntax = this.syntax;
    warning.traits = this.traits;
    warning.setting = this.setting;
    warning.problem = { code, message };
    return warning;
  }
}

/** The value of an ordinary element's attribute, between its quotes. Its `body` holds the tags in it. */
export class AttributeValue extends Token {
  readonly element: string;
  readonly attribute: string;

  constructor(body: Span, element: string, attribute: string) {
    super('attribute', body.source, body.start, body.end);
    this.body = body;
    this.element = element;
    this.attribute = attribute;
  }
}
