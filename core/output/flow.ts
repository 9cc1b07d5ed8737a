import { ignore } from '../common/promises.js';
import type { Source } from '../source/source.js';
import type { PageClock, Waiter } from '../time/page-clock.js';
import type { Task } from '../time/task.js';
import { type CallbackMarkers, withoutMarkers } from './callback-markers.js';
import { Channels } from './channels.js';
import type { Exit } from './exit.js';
import { type HoldOptions, Holds } from './holds/holds.js';
import { Subscriptions } from './holds/subscriptions.js';
import {
  type Callback,
  type Content,
  childrenOf,
  type Directive,
  HOLD,
  isDirective,
  isText,
  type Pending,
  type Text,
  type Tree,
} from './leaves.js';
import type { Ledger } from './ledger.js';
import { DIRECT, type Part, PartList, type Route } from './part-list.js';
import { StringExit } from './string-exit.js';

const BYTES_PER_STEP = 32;
/** Cheap parts don't check the clock individually, so the flow checks it once per this many parts. */
const PARTS_PER_PAUSE = 1024;

/** The page that a flow belongs to. */
export interface Page extends Task {
  readonly ledger: Ledger;
  readonly clock: PageClock;
  readonly channels: Channels;
  readonly markers: CallbackMarkers;
}

export interface FlowOptions extends HoldOptions {
  /** Without a page, a flow never waits or pauses, and it leaves each callback as a marker. */
  readonly page?: Page;
  /** Is resumed when a flow that had to stop can continue. */
  readonly waiter?: Waiter;
  /** Overrides the page's channels. */
  readonly channels?: Channels;
  /** Nothing more will be published, so no subscription stays open. */
  readonly isLast?: boolean;
}

/**
 * One sequence of output: a page, a deferred call's output, or `Html` that becomes a string. A cursor moves down the
 * list of parts and turns each into text. Text behind the cursor is written to the exit, up to the first unfinished
 * part.
 */
export class Flow {
  readonly #exit: Exit;
  readonly #ledger: Ledger;
  readonly #list: PartList;
  readonly #channels: Channels;
  readonly #holds: Holds;
  readonly #options: FlowOptions;
  #subscriptions: Subscriptions | undefined;
  /** The object that identifies this flow to plugins. */
  #key: object | undefined;
  #mayHoldMarkers = false;
  #isEnded = false;
  #partCount = 0;

  constructor(exit: Exit, ledger: Ledger, options: FlowOptions = {}) {
    this.#exit = exit;
    this.#ledger = ledger;
    this.#options = options;
    this.#list = new PartList(ledger);
    this.#channels = options.channels ?? options.page?.channels ?? new Channels(ledger);
    this.#holds = new Holds(this.#list, ledger, options);
  }

  /** Whether the flow has ended and the cursor has passed every part. */
  get isRead(): boolean {
    return this.#isEnded && this.#list.cursor === this.#list.end && !this.#holds.hasRest;
  }

  /** Whether all output has been written to the exit. */
  get isDone(): boolean {
    return this.#isEnded && this.#list.isEmpty;
  }

  get isBacklogged(): boolean {
    return this.#ledger.isBacklogged(this.#holds.patches?.isHolding === true);
  }

  /** Adds a range of the page. If the list is empty, the range goes straight to the exit without becoming a part. */
  addPage(source: Source, start: number, end: number): void {
    if (this.#list.isEmpty) this.#exit.page(source, start, end);
    else this.add({ kind: 'page', source, start, end });
  }

  add(content: Exclude<Content, Pending>, route = DIRECT): void {
    if (typeof content === 'string' && this.#list.isEmpty && !this.#looksForMarkers()) this.#exit.text(content);
    else {
      this.#list.append(content, route);
      this.advance();
    }
  }

  /** Reserves a place for a running call. Call the returned function when the call's output is ready. */
  addPending(pending: Pending): () => void {
    const part = this.#list.append(pending);
    return () => this.#list.recount(part);
  }

  /** Holds all output until the returned function is called. Call this before anything is added. */
  holdAll(): () => void {
    const hold = this.#list.insert(HOLD, this.#list.first);
    return () => this.#list.remove(hold);
  }

  /** Signals that nothing more will be added. */
  end(): void {
    this.#isEnded = true;
    this.advance();
  }

  /** Reads and sends as many parts as possible. */
  advance(): void {
    do this.#send();
    while (!this.#exit.isFull && !this.#mustPauseAfterPart() && this.#read());
  }

  #send(): void {
    const list = this.#list;
    for (let part = list.first; part !== list.cursor && !this.#exit.isFull; part = list.first) {
      const { content } = part;
      if (isText(content)) {
        list.remove(part);
        this.#exit.write(content);
      } else {
        if (isDirective(content, 'subscribe') && this.isRead) this.#closeSubscription(part, content);
        return;
      }
    }
  }

  /** Processes the part at the cursor. Returns false if the flow must wait. */
  #read(): boolean {
    const list = this.#list;
    const part = list.cursor;
    const isAtEnd = part === list.end;
    if (this.#holds.hasRest && (this.#holds.isRestOver || (isAtEnd && this.#isEnded))) return this.#closeRest();
    if (isAtEnd) {
      if (!this.#isEnded) return false;
      this.#holds.end();
      this.#send();
      return false;
    }
    list.clearBacklog(part);
    const { content } = part;
    if (isText(content)) return this.#readText(part, content);
    switch (content.kind) {
      case 'markup':
        this.#mayHoldMarkers ||= content.provenance?.hasMarkers === true;
        list.replace(part, childrenOf(content));
        return true;
      case 'once':
        list.replace(part, this.#channels.isFirst(content.key) ? [content.content] : []);
        return true;
      case 'publish':
        this.#channels.publish(content.key, content.content);
        list.remove(part);
        return true;
      case 'subscribe':
        return this.#readSubscription(part, content);
      case 'callback':
        return this.#readCallback(part, content);
      case 'pending':
        return this.#readPending(part, content);
      case 'hold':
        if (!this.#subscriptions?.passSearchLimit(part)) list.cursor = part.next;
        return true;
    }
  }

  #readText(part: Part, text: Text): boolean {
    const split = text === '' ? [] : this.#splitAtMarkers(text);
    if (split) this.#list.replace(part, split);
    else if (this.#moveToHead(part)) return true;
    else if (!this.#holds.readsText) this.#list.cursor = part.next;
    else if (this.#mustPause()) return false;
    else {
      const size = this.#holds.read(part, text);
      this.#options.page?.clock.tick(1 + Math.floor(size / BYTES_PER_STEP));
    }
    return true;
  }

  #splitAtMarkers(text: Text): Content[] | undefined {
    if (!this.#looksForMarkers()) return undefined;
    // Only the page's own text is skipped. Other sources may contain markers, because `tag.render` turns a plugin's
    // string into a source.
    if (typeof text !== 'string' && text.source.isPage) return undefined;
    return this.#options.page?.markers.split(typeof text === 'string' ? text : text.source.text(text.start, text.end));
  }

  #looksForMarkers(): boolean {
    return this.#mayHoldMarkers || this.#options.page?.markers.isEmpty === false;
  }

  #moveToHead(part: Part): boolean {
    const end = part.route.isForHead ? this.#holds.head?.end : undefined;
    if (end) this.#list.move(part, end);
    return end !== undefined;
  }

  #readCallback(part: Part, callback: Callback): boolean {
    if (!this.#options.page) {
      this.#list.replace(part, [callback.toMarker()]);
      return true;
    }
    if (this.#mustPause()) return false;
    this.#key ??= {};
    const result = callback.run(this.#key);
    if (result.kind === 'withRest') this.#holds.openRest(part, result);
    else if (result.kind === 'inHead') this.#list.replace(part, [result.output], { ...part.route, isForHead: true });
    else this.#list.replace(part, [result.output]);
    return true;
  }

  #closeRest(): boolean {
    if (this.#mustPause()) return false;
    this.#holds.closeRest((this.#options.page as Page).markers);
    return true;
  }

  #readSubscription(part: Part, subscription: Directive): boolean {
    const { page, isLast } = this.#options;
    this.#subscriptions ??= new Subscriptions(this.#list, this.#channels, this.#ledger);
    // A deferred call may yet publish.
    const isEnded = this.#isEnded && !this.#holds.patches?.outstanding;
    if (this.#subscriptions.mustWait(isEnded, () => this.#mustPauseAfterPart()) || this.#mustPause()) return false;
    const isFilled = this.#subscriptions.fill(part, subscription, page !== undefined && !isLast);
    if (!isFilled && !this.#moveToHead(part)) this.#list.cursor = part.next;
    return true;
  }

  /** Renders the content that was published after the cursor passed an open subscription, as a separate flow. */
  #closeSubscription(part: Part, subscription: Directive): void {
    const { page, waiter } = this.#options;
    const route = { ...part.route, isForHead: false };
    part.content = HOLD;
    const wake = () => waiter?.pump();
    renderFlowToString(subscription, page as Page, { channels: this.#channels, isLast: true }, route)
      .then((markup) => this.#list.replace(part, [markup]))
      .then(wake, wake);
  }

  #readPending(part: Part, pending: Pending): boolean {
    const { output, shell } = pending;
    const ready = output ? [output] : (shell ?? this.#defer(pending));
    if (!ready) return false;
    this.#list.replace(part, ready);
    if (!output && shell) for (const each of shell) if (each.kind === 'pending') this.#awaitDeferrable(each);
    return true;
  }

  /** If a call turns out not to be deferrable, the flow waits for its output and must then be resumed. */
  #awaitDeferrable(pending: Pending): void {
    pending.deferral?.output.then((output) => {
      pending.output = output;
      this.#options.waiter?.pump();
    }, ignore);
  }

  /** Returns the placeholder for a call that has run out of time, or undefined if the call can't be deferred here. */
  #defer(pending: Pending): Content[] | undefined {
    const { page, waiter } = this.#options;
    const { deferral } = pending;
    pending.deferral = undefined;
    const placeholder = this.#holds.isHolding ? undefined : deferral?.placeholder();
    if (!deferral || placeholder === undefined) return undefined;
    const output = () => deferral.output.then((tree) => renderFlowToString(tree, page as Page));
    const markup = this.#holds.patches?.addPlaceholder(withoutMarkers(placeholder), output, () => waiter?.pump());
    return markup === undefined ? undefined : [markup];
  }

  /** Counts a part. Once per `PARTS_PER_PAUSE` parts, checks the clock and returns whether the flow must pause. */
  #mustPauseAfterPart(): boolean {
    if (++this.#partCount % PARTS_PER_PAUSE > 0) return false;
    this.#options.page?.clock.tick(PARTS_PER_PAUSE);
    return this.#mustPause();
  }

  #mustPause(): boolean {
    const { page, waiter } = this.#options;
    return page !== undefined && waiter !== undefined && page.clock.mustWait(waiter);
  }
}

/** Renders finished output of a page to a string, as a separate flow. A failure aborts the page. */
export function renderFlowToString(
  content: Tree | Directive,
  page: Page,
  options: Pick<FlowOptions, 'channels' | 'isLast'> = {},
  route: Route = DIRECT,
): Promise<string> {
  return new Promise((resolve, reject) => {
    const exit = new StringExit();
    const run = (work: () => void) => {
      try {
        page.throwIfAborted();
        work();
        if (flow.isDone) resolve(exit.finish());
      } catch (error) {
        page.abort(error);
        reject(error);
      }
    };
    const flow = new Flow(exit, page.ledger, { ...options, page, waiter: { pump: () => run(() => flow.advance()) } });
    run(() => {
      flow.add(content, route);
      flow.end();
    });
  });
}
