import type { Writer } from '../markup/leaves.js';
import { Markup } from '../markup/markup.js';
import type { Span } from '../scan/tokens/token.js';
import { textEnd, textStart } from '../scan/tokens/walk.js';
import { Exhaustion, sharesAt } from './budget/budget.js';
import { WaitClock } from './budget/wait-clock.js';
import type { DocumentContext } from './document-context.js';
import { OrderedOutput } from './ordered-output.js';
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

/** Starts a document's top-level calls in order, and as many at once as its limits and its reader allow. */
export class Dispatcher {
  readonly #document: DocumentContext;
  readonly #sink: Sink;
  readonly #input = new Queue<{ span: Span; scope: Scope }>();
  readonly #output: OrderedOutput;
  /** In the first span: twice the index of the next node, plus one once the text before it is out. */
  #step = 0;
  /** The offset of the last tag that was started. */
  #reached = 0;
  #clock: WaitClock | undefined;
  #isEnded = false;
  /** All is written. Calls may still run, if the host delivers deferred output itself. */
  #isWritten = false;
  #isOver = false;
  #isPumping = false;
  readonly #stopListening: (() => void) | undefined;

  constructor(document: DocumentContext, sink: Sink) {
    this.#document = document;
    this.#sink = sink;
    this.#output = new OrderedOutput(document, sink, this);
    // Not a function written here: V8 would take that for long-lived, and keep every page until a major collection.
    document.pacer.waiter = this;
    const { signal } = document.options;
    this.#stopListening = signal && onAbort(signal, () => this.abort(signal.reason));
  }

  get wantsInput(): boolean {
    return !this.#input.first && !this.#isStalled();
  }

  get isOver(): boolean {
    return this.#isOver || this.#isWritten;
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
    if (!this.#isWritten) this.#sink.fail(this.#document.reason);
  }

  /** Does all that can be done now. */
  pump(): void {
    const { signal } = this.#document.options;
    if (signal?.aborted) this.abort(signal.reason);
    if (this.#isOver || this.#isPumping) return;
    try {
      this.#isPumping = true;
      this.#document.throwIfAborted();
      this.#output.drain();
      for (let next = this.#input.first; next && this.#dispatch(next.span, next.scope); next = this.#input.first) {
        this.#input.shift();
        this.#step = 0;
      }
      const isWritten = this.#isEnded && !this.#input.first && !this.#isOver && this.#output.finish();
      this.#isPumping = false;
      if (this.#isOver) return;
      this.#time();
      if (isWritten) this.#finish();
      else this.#sink.idle();
    } catch (error) {
      this.abort(error);
    }
  }

  #isStalled(): boolean {
    return this.#sink.isFull || this.#output.backlog > this.#sink.maxBacklog || this.#document.mustPause;
  }

  #finish(): void {
    if (!this.#isWritten) this.#sink.finish();
    this.#isWritten = true;
    if (this.#output.running === 0) this.#close();
  }

  #close(): void {
    this.#isOver = true;
    this.#stopListening?.();
    this.#clock?.stop();
    this.#document.end();
  }

  /** Waits for input and for the reader are not the calls' doing. */
  #time(): void {
    if (this.#output.running === 0 || this.#sink.isFull || (!this.#isEnded && this.wantsInput)) this.#clock?.stop();
    else {
      this.#clock ??= new WaitClock(() => this.#giveUp());
      // A call that is as slow as it may be meets its own deadline first.
      this.#clock.run(this.#document.runtime.limits.pageWait * sharesAt(this.#reached) + 1);
    }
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
      if (this.#step % 2 === 0) this.#addText(span, index, scope);
      else if (this.#output.running >= concurrency || this.#isStalled()) return false;
      else {
        this.#reached = span.nodes[index].at;
        this.#output.add(renderNode(span, index, scope));
      }
    }
    return true;
  }

  #addText(span: Span, index: number, scope: Scope): void {
    const start = textStart(span, index);
    const end = textEnd(span, index);
    if (start === end) return;
    if (span instanceof TemplateSpan) {
      const output = new Markup();
      span.runs[index].render(output, scope);
      this.#output.add(output.piece);
    } else this.#output.addPage(span.source, start, end);
  }
}
