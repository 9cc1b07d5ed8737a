import { Assembler, type Writer } from '../markup/assembler.js';
import { isPending, Markup, type Piece, sizeOf } from '../markup/markup.js';
import type { Span } from '../scan/tokens/token.js';
import { textEnd, textStart } from '../scan/tokens/walk.js';
import type { DocumentContext } from './document-context.js';
import { Queue } from './queue.js';
import type { Scope } from './scope.js';
import { renderNode } from './span.js';
import { onAbort } from './tasks/on-abort.js';
import { TemplateSpan } from './template/template-span.js';

/** Where a document's output goes. */
export interface Sink extends Writer {
  /** How much finished output may wait behind a slow call. */
  readonly maxBacklog: number;
  /** It wants no more for now. */
  readonly isFull: boolean;
  /** Nothing more can be done for now. */
  idle(): void;
  finish(): void;
  fail(error: unknown): void;
}

/** Starts a document's top-level calls in order, lets them run at once, and writes their output in order. */
export class Dispatcher {
  readonly #document: DocumentContext;
  readonly #sink: Sink;
  readonly #assembler: Assembler;
  readonly #input = new Queue<{ span: Span; scope: Scope }>();
  /** In the first span: twice the index of the next node, plus one once the text before it is out. */
  #step = 0;
  readonly #output = new Queue<{ piece: Piece; isReady: boolean }>();
  #backlog = 0;
  #running = 0;
  #isEnded = false;
  #isOver = false;
  #isPumping = false;
  readonly #stopListening: (() => void) | undefined;

  constructor(document: DocumentContext, sink: Sink) {
    this.#document = document;
    this.#sink = sink;
    this.#assembler = new Assembler(sink, {
      bytes: document.runtime.limits.subscribeBytes,
      warn: (text) =>
        document.report({ code: 'limit', severity: 'warning', tag: 'subscribe', message: `A subscription ${text}` }),
    });
    const { signal } = document.options;
    this.#stopListening = signal && onAbort(signal, () => this.abort(signal.reason));
  }

  get wantsInput(): boolean {
    return !this.#input.first && !this.#isStalled;
  }

  get isOver(): boolean {
    return this.#isOver;
  }

  push(span: Span, scope: Scope): void {
    if (span.end > span.start) this.#input.push({ span, scope });
  }

  end(): void {
    this.#isEnded = true;
  }

  abort(reason: unknown): void {
    if (this.#isOver) return;
    this.#document.abort(reason);
    this.#close();
    this.#sink.fail(this.#document.reason);
  }

  /** Does all that can be done now. */
  pump(): void {
    const { signal } = this.#document.options;
    if (signal?.aborted) this.abort(signal.reason);
    if (this.#isOver || this.#isPumping) return;
    try {
      this.#isPumping = true;
      this.#document.throwIfAborted();
      this.#drain();
      for (let next = this.#input.first; next && this.#dispatch(next.span, next.scope); next = this.#input.first) {
        this.#input.shift();
        this.#step = 0;
      }
      this.#isPumping = false;
      if (this.#isOver) return;
      if (!this.#isEnded || this.#input.first || this.#output.first) this.#sink.idle();
      else {
        this.#assembler.end();
        this.#sink.finish();
        this.#close();
      }
    } catch (error) {
      this.abort(error);
    }
  }

  get #isStalled(): boolean {
    return this.#sink.isFull || this.#backlog > this.#sink.maxBacklog;
  }

  #close(): void {
    this.#isOver = true;
    this.#stopListening?.();
  }

  /** Says whether the span is done. */
  #dispatch(span: Span, scope: Scope): boolean {
    const { concurrency } = this.#document.runtime.limits;
    for (; this.#step <= span.nodes.length * 2; this.#step++) {
      const index = this.#step >> 1;
      if (this.#step % 2 === 0) this.#emitText(span, index, scope);
      else if (this.#running >= concurrency || this.#isStalled) return false;
      else this.#emit(renderNode(span, index, scope));
    }
    return true;
  }

  #emitText(span: Span, index: number, scope: Scope): void {
    const start = textStart(span, index);
    const end = textEnd(span, index);
    if (start === end) return;
    if (span instanceof TemplateSpan) {
      const output = new Markup();
      span.runs[index].render(output, scope);
      this.#emit(output.piece);
    } else if (this.#output.first) this.#emit(new Markup().addPage(span.source, start, end));
    else this.#assembler.page(span.source, start, end);
  }

  #emit(piece: Piece): void {
    if (isPending(piece)) this.#await(piece);
    else if (!this.#output.first) this.#assembler.write(piece);
    else {
      this.#output.push({ piece, isReady: true });
      this.#backlog += sizeOf(piece) + ENTRY_BYTES;
    }
  }

  #await(piece: Markup): void {
    const entry = { piece, isReady: false };
    this.#output.push(entry);
    this.#running++;
    piece.settled().then(
      () => {
        entry.isReady = true;
        this.#running--;
        this.#backlog += piece.size + ENTRY_BYTES;
        this.pump();
      },
      (error) => this.abort(error),
    );
  }

  #drain(): void {
    for (let entry = this.#output.first; entry?.isReady; entry = this.#output.first) {
      this.#output.shift();
      this.#backlog -= sizeOf(entry.piece) + ENTRY_BYTES;
      this.#assembler.write(entry.piece);
    }
  }
}

/** Even empty output takes memory while it waits. */
const ENTRY_BYTES = 32;
