import { ignore } from '../common/promises.js';
import { escapeText } from '../markup/escape.js';
import { isPending, Markup, type MarkupLike } from '../markup/markup.js';
import { Exit } from '../output/exit.js';
import { Flow } from '../output/flow.js';
import { FreshnessHold } from '../output/holds/freshness.js';
import type { Pending, Writer } from '../output/leaves.js';
import { Exhaustion } from '../output/ledger.js';
import type { Span } from '../scan/tokens/token.js';
import { textEnd, textStart } from '../scan/tokens/walk.js';
import type { Countdown } from '../time/countdown.js';
import { onAbort } from '../time/on-abort.js';
import type { DocumentContext } from './document-context.js';
import { Queue } from './queue.js';
import type { Scope } from './scope.js';
import { shellOf } from './shell.js';
import { renderNode } from './span.js';
import { TemplateSpan } from './template/template-span.js';

/** Where a document's output goes. */
export interface Sink extends Writer {
  /** Whether the input can be paused, which limits the output that is buffered behind a slow call. */
  readonly isStream: boolean;
  readonly isFull: boolean;
  /** Called when the dispatcher can make no more progress for the moment. */
  idle(): void;
  finish(): void;
  fail(error: unknown): void;
}

/**
 * Starts a document's top-level calls in order, as many at once as the limits and backpressure allow, and adds their
 * output to the document's flow.
 */
export class Dispatcher {
  readonly #document: DocumentContext;
  readonly #sink: Sink;
  readonly #input = new Queue<{ span: Span; scope: Scope }>();
  readonly #flow: Flow;
  readonly #freshnessHold: FreshnessHold | undefined;
  /** The position in the first queued span: twice the next node's index, plus one once the text before it is added. */
  #position = 0;
  /** How many top-level calls have not finished. */
  #running = 0;
  #waitTimer: Countdown | undefined;
  #hasBegun = false;
  #isEnded = false;
  /** Whether all output is written. Calls may still be running if the host delivers deferred output itself. */
  #isWritten = false;
  #isOver = false;
  #isPumping = false;
  readonly #stopListening: (() => void) | undefined;

  constructor(document: DocumentContext, sink: Sink) {
    const { signal, nonce, deferWith, freshness } = document.options;
    this.#document = document;
    this.#sink = sink;
    this.#flow = new Flow(new Exit(sink), document.ledger, {
      page: document,
      waiter: this,
      holdsHead: document.runtime.holdsHead,
      defer:
        document.defer === undefined
          ? undefined
          : { nonceAttribute: nonce ? ` nonce="${escapeText(nonce)}"` : '', deferWith },
    });
    this.#freshnessHold = freshness?.onRelease && new FreshnessHold(document, this.#flow, this, freshness.onRelease);
    this.#stopListening = signal && onAbort(signal, () => this.abort(signal.reason));
  }

  get wantsInput(): boolean {
    return !this.#input.first && !this.#isStalled();
  }

  get isOver(): boolean {
    return this.#isOver || this.#isWritten;
  }

  push(span: Span, scope: Scope): void {
    this.#hasBegun = true;
    if (span.end > span.start || span.nodes.length > 0) this.#input.push({ span, scope });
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

  /** Dispatches input and writes output until no more progress is possible. */
  pump(): void {
    const { options, clock } = this.#document;
    if (options.signal?.aborted) this.abort(options.signal.reason);
    if (this.#isOver || this.#isPumping) return;
    try {
      this.#isPumping = true;
      this.#document.throwIfAborted();
      clock.drive(true);
      do this.#advance();
      while (this.#updateFreshnessHold());
      clock.drive(false);
      this.#isPumping = false;
      if (this.#isOver) return;
      this.#updateWaitTimer();
      if (this.#flow.isDone) this.#finish();
      else this.#sink.idle();
    } catch (error) {
      this.abort(error);
    }
  }

  #advance(): void {
    this.#flow.advance();
    for (let next = this.#input.first; next && this.#dispatch(next.span, next.scope); next = this.#input.first) {
      this.#input.shift();
      this.#position = 0;
    }
    if (this.#isEnded && !this.#input.first && !this.#isOver) this.#flow.end();
  }

  /** Returns whether the hold has just been released. The hold's timer starts only with the page's first bytes. */
  #updateFreshnessHold(): boolean {
    if (!this.#freshnessHold || !(this.#hasBegun || this.#isEnded)) return false;
    return this.#freshnessHold.update(this.#flow.isRead && this.#running === 0);
  }

  #isStalled(): boolean {
    return this.#sink.isFull || (this.#sink.isStream && this.#flow.isBacklogged) || this.#document.clock.mustWait(this);
  }

  #finish(): void {
    if (!this.#isWritten) this.#sink.finish();
    this.#isWritten = true;
    if (this.#running === 0) this.#close();
  }

  #close(): void {
    this.#isOver = true;
    this.#stopListening?.();
    this.#waitTimer?.stop();
    this.#freshnessHold?.release(false);
    this.#document.end();
  }

  /**
   * Starts or stops the `limits.pageWait` timer. Time spent waiting for input or for the reader is not counted, because
   * the calls don't cause it.
   */
  #updateWaitTimer(): void {
    if (this.#running === 0 || this.#sink.isFull || (!this.#isEnded && this.wantsInput)) this.#waitTimer?.stop();
    else {
      const { clock, ledger } = this.#document;
      // The extra millisecond lets a call's own timeout fire first when both limits are equal.
      const limit = ledger.limits.pageWait * ledger.limitMultiplier + 1;
      this.#waitTimer ??= clock.countdown(limit, () => this.#onWaitTimeout());
      this.#waitTimer.run(limit);
    }
  }

  #onWaitTimeout(): void {
    const { ledger } = this.#document;
    ledger.exhaustion ??= new Exhaustion(`kept the page waiting past limits.pageWait (${ledger.limits.pageWait} ms)`);
    this.#document.abortChildren(ledger.exhaustion);
  }

  /** Returns whether the whole span has been dispatched. */
  #dispatch(span: Span, scope: Scope): boolean {
    const { clock, ledger } = this.#document;
    const { concurrency } = ledger.limits;
    for (; this.#position <= span.nodes.length * 2; this.#position++) {
      const index = this.#position >> 1;
      if (clock.mustWait(this)) return false;
      if (this.#position % 2 === 0) this.#addText(span, index, scope);
      else if (this.#running >= concurrency || this.#isStalled()) return false;
      else {
        ledger.reached = span.nodes[index].at;
        this.#add(renderNode(span, index, scope));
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
      this.#add(output.simplified);
    } else this.#flow.addPage(span.source, start, end);
  }

  #add(output: MarkupLike): void {
    if (isPending(output)) this.#addPending(output);
    else this.#flow.add(output);
  }

  #addPending(output: Markup): void {
    const pending: Pending = { kind: 'pending' };
    const recount = this.#flow.addPending(pending);
    this.#running++;
    output.settled().then(
      () => {
        this.#running--;
        pending.output = output;
        recount();
        this.pump();
      },
      (error) => this.abort(error),
    );
    if (this.#document.defer === undefined) return;
    shellOf(output).then((shell) => {
      pending.shell = shell;
      this.pump();
    }, ignore);
  }
}
