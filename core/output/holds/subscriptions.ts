import type { Channels } from '../channels.js';
import { childrenOf, type Directive, HOLD, isText, sizeOf } from '../leaves.js';
import type { Ledger } from '../ledger.js';
import type { Part, PartList } from '../part-list.js';

/**
 * The subscriptions of one flow. The cursor waits at a subscription while this class searches the later parts for
 * published content.
 */
export class Subscriptions {
  readonly #list: PartList;
  readonly #channels: Channels;
  readonly #ledger: Ledger;
  /** The last part that has been searched. `#size` is the total size from the subscription up to that part. */
  #searched: Part | undefined;
  #size = 0;
  /** A hold that marks where the search reached its size limit. The subscriptions before it stop waiting. */
  #searchLimit: Part | undefined;
  /** The search has reached the end of the flow. */
  #isComplete = false;

  constructor(list: PartList, channels: Channels, ledger: Ledger) {
    this.#list = list;
    this.#channels = channels;
    this.#ledger = ledger;
  }

  /** Searches as far as possible, and returns whether the subscription at the cursor must keep waiting. */
  mustWait(isEnded: boolean, mustPause: () => boolean): boolean {
    if (this.#isComplete || this.#searchLimit) return false;
    const list = this.#list;
    for (let part = this.#searched?.next ?? list.cursor; part !== list.end; part = (this.#searched as Part).next) {
      if (mustPause() || !this.#search(part)) return true;
      if (this.#ledger.mayKeepSubscribed(this.#size)) continue;
      this.#searchLimit = list.insert(HOLD, (this.#searched as Part).next);
      this.#searched = undefined;
      this.#size = 0;
      return false;
    }
    this.#isComplete = isEnded;
    return !isEnded;
  }

  /** Call this for each hold that the cursor reaches. If that is `#searchLimit`, removes it and returns true. */
  passSearchLimit(part: Part): boolean {
    if (part !== this.#searchLimit) return false;
    this.#list.remove(part);
    this.#searchLimit = undefined;
    return true;
  }

  /**
   * Replaces the subscription at the cursor with the published content, or else with its fallback. If `mayStayOpen` is
   * set and more may be published while the flow is read, the subscription stays in the list after that content.
   * Returns false if it stays and has nothing new to show.
   */
  fill(part: Part, subscription: Directive, mayStayOpen: boolean): boolean {
    const { route } = part;
    const { key, content, shown } = subscription;
    const mayDeliver = this.#channels.mayDeliver(subscription, route.channels);
    const leaves = mayDeliver ? this.#channels.deliver(subscription) : undefined;
    if (mayDeliver && mayStayOpen && this.#isComplete && this.#channels.expectsMore) {
      if (!leaves || (leaves.length === 0 && shown !== undefined)) return false;
      this.#list.insert({ ...subscription, shown: (shown ?? 0) + leaves.length }, part.next, route);
    }
    if (leaves) this.#list.replace(part, leaves, { ...route, channels: [...route.channels, key] });
    else this.#list.replace(part, shown === undefined ? [content] : []);
    return true;
  }

  /** Searches one part for published content. Returns false at a call that is still running. */
  #search(part: Part): boolean {
    const list = this.#list;
    const { content } = part;
    if (isText(content)) this.#pass(part);
    else if (content.kind === 'pending') {
      if (!content.output) return false;
      list.replace(part, [content.output]);
    } else if (content.kind === 'publish') {
      this.#channels.publish(content.key, content.content);
      list.remove(part);
    } else if (content.kind === 'markup') {
      const isPlain = !content.provenance?.publishes && this.#ledger.mayHold(this.#size + content.size);
      if (isPlain) this.#pass(part);
      else list.replace(part, childrenOf(content));
    } else {
      // Whether the content of a `once` or a fallback is shown is unknown until the cursor reaches it.
      if ('content' in content && content.content.provenance?.publishes) this.#channels.expectsMore = true;
      this.#pass(part);
    }
    return true;
  }

  #pass(part: Part): void {
    this.#list.clearBacklog(part);
    this.#searched = part;
    this.#size += sizeOf(part.content);
  }
}
