import type { Channels } from '../channels.js';
import { childrenOf, type Directive, HOLD, isText, sizeOf } from '../leaves.js';
import type { Ledger } from '../ledger.js';
import type { Part, PartList } from '../part-list.js';

/** The subscriptions of one flow. The cursor waits at one while this looks further down the list for what is published. */
export class Subscriptions {
  readonly #list: PartList;
  readonly #channels: Channels;
  readonly #ledger: Ledger;
  /** The last part that has been searched, and the size of all from the subscription up to it. */
  #searched: Part | undefined;
  #size = 0;
  /** Where the search stopped at the limit. The subscriptions before this part wait no longer. */
  #horizon: Part | undefined;
  /** The search has reached the end of the flow. */
  #isComplete = false;

  constructor(list: PartList, channels: Channels, ledger: Ledger) {
    this.#list = list;
    this.#channels = channels;
    this.#ledger = ledger;
  }

  /** Searches as far as it can, and says whether the subscription at the cursor must go on waiting. */
  mustWait(isEnded: boolean, mustPause: () => boolean): boolean {
    if (this.#isComplete || this.#horizon) return false;
    const list = this.#list;
    for (let part = this.#searched?.next ?? list.cursor; part !== list.end; part = (this.#searched as Part).next) {
      if (mustPause() || !this.#search(part)) return true;
      if (this.#ledger.mayKeepSubscribed(this.#size)) continue;
      this.#horizon = list.insert(HOLD, (this.#searched as Part).next);
      this.#searched = undefined;
      this.#size = 0;
      return false;
    }
    this.#isComplete = isEnded;
    return !isEnded;
  }

  /** Is told of each hold that the cursor reaches. Says whether that was the horizon, which is then taken out. */
  passHorizon(part: Part): boolean {
    if (part !== this.#horizon) return false;
    this.#list.remove(part);
    this.#horizon = undefined;
    return true;
  }

  /**
   * Puts what is published, or else the fallback, in the place of the subscription at the cursor. If more may be published
   * while the flow is read, and `mayStayOpen`, the subscription stays after that. False means that it had nothing new.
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

  /** False at a call that is still running. */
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
      // Whether the content of a `once` or a fallback is shown is not known until the cursor gets there.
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
