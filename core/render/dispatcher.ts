import { Assembler } from '../markup/assembler.js';
import type { Writer } from '../markup/leaves.js';
import { isPending, Markup, type Piece, sizeOf } from '../markup/markup.js';
import type { Span } from '../scan/tokens/token.js';
import { textEnd, textStart } from '../scan/tokens/walk.js';
import { Exhaustion, sharesAt } from './budget/budget.js';
import { WaitClock } from './budget/wait-clock.js';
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
  /** The offset of the last tag that was started. */
  #reached = 0;
  #clock: WaitClock | undefined;
  readonly #stopListening: (() => void) | undefined;

  constructor(document: DocumentContext, sink: Sink) {
    this.#document = document;
    this.#sink = sink;
    this.#assembler = new Assembler(sink, {
      bytes: document.runtime.limits.subscribeBytes,
      warn: (text) =>
        document.report({ code: 'limit', severity: 'warning', tag: 'subscribe', message: `A subscription ${text}` }),
    });
    document.pacer.onResume = () => this.pump();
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
      if (!this.#isEnded || this.#input.first || this.#output.first) {
        if (this.#clock) this.#time(this.#clock);
        this.#sink.idle();
      } else {
        this.#assembler.end();
        this.#sink.finish();
        this.#close();
      }
    } catch (error) {
      this.abort(error);
    }
  }

  get #isStalled(): boolean {
    return this.#sink.isFull || this.#backlog > this.#sink.maxBacklog || this.#document.mustPause;
  }

  #close(): void {
    this.#isOver = true;
    this.#stopListening?.();
    this.#clock?.stop();
    this.#document.end();
  }

  /** Waits for input and for the reader are not the calls' doing. */
  #time(clock: WaitClock): void {
    const isWaiting = this.#running > 0 && !this.#sink.isFull && (this.#isEnded || !this.wantsInput);
    // A call that is as slow as it may be meets its own deadline first.
    if (isWaiting) clock.run(this.#document.runtime.limits.pageWait * sharesAt(this.#reached) + 1);
    else clock.stop();
  }

  #giveUp(): void {
    const { budget, runtime } = this.#document;
    budget.exhaustion ??= new Exhaustion(`kept the page waiting past limits.pageWait (${runtime.limits.pageWait} ms)`);
    this.#document.abortChildren(budget.exhaustion);
  }

  /** Says whether the span is done. */
  #dispatch(span: Span, scope: Scope): boolean {
    const { concurrency } = this.#document.runtime.limits;
    for (; this.#step <= span.nodes.length * 2; this.#step++) {
      const index = this.#step >> 1;
      if (this.#document.mustPause) return false;
      if (this.#step % 2 === 0) this.#emitText(span, index, scope);
      else if (this.#running >= concurrency || this.#isStalled) return false;
      else {
        this.#reached = span.nodes[index].at;
        this.#emit(renderNode(span, index, scope));
      }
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
    this.#clock ??= new WaitClock(() => this.#giveUp());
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
