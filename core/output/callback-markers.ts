import { randomName } from '../common/random-name.js';
import type { Listener } from '../source/diagnostics.js';
import type { Leaf } from './leaves.js';

const START = '<!--tagloom:';
const MARKERS = /<!--tagloom:\d+:\d+-->/g;
/** Matches a marker in any letter case, either as written or escaped for HTML, JSON or a URL. */
const ANY_MARKER =
  /(<|&(?:amp;)*lt;|\\u003c|%3C)!--tagloom(?::|%3A)(\d+)(?::|%3A)(\d+)--(?:>|&(?:amp;)*gt;|\\u003e|%3E)/gi;

const LOSS =
  'A tag that depends on its page, such as a footnote, is lost. A plugin around it made a string of its body, and then escaped that or kept it from another page. That plugin should pass on the Html itself.';

/** The random prefix of every marker name in this process, so that no feed or visitor can forge a marker. */
let processName = '';

/** The HTML comments that represent a page's unfinished parts while a plugin handles output as a string. */
export class CallbackMarkers {
  readonly #listener: Listener;
  #hasReported = false;
  #leaves: Leaf[] | undefined;
  #name = '';

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  get isEmpty(): boolean {
    return this.#leaves === undefined;
  }

  markerFor(leaf: Leaf): string {
    processName ||= randomName();
    this.#name ||= processName + randomName();
    this.#leaves ??= [];
    return `${START}${this.#name}:${this.#leaves.push(leaf) - 1}-->`;
  }

  /**
   * Turns the markers in a text back into their leaves, and drops markers that are escaped or belong to another page.
   * Returns undefined if the text has none.
   */
  split(text: string): Leaf[] | undefined {
    if (!/!--tagloom/i.test(text)) return undefined;
    const leaves: Leaf[] = [];
    let from = 0;
    for (const { 0: marker, 1: open, 2: name, 3: index, index: at } of text.matchAll(ANY_MARKER)) {
      if (open !== '<' && !(processName && name.startsWith(processName))) continue;
      const leaf = open === '<' && name === this.#name ? this.#leaves?.[Number(index)] : undefined;
      if (leaf === undefined) this.#reportLoss();
      leaves.push(text.slice(from, at).replace(/<$/, '&lt;'), leaf ?? '');
      from = at + marker.length;
    }
    return from === 0 ? undefined : [...leaves, text.slice(from)];
  }

  #reportLoss(): void {
    if (!this.#hasReported) this.#listener.report({ code: 'lost-output', severity: 'warning', message: LOSS });
    this.#hasReported = true;
  }
}

export function mayHoldMarker(markup: string): boolean {
  return markup.includes(START);
}

/** Whether a text contains a marker from this process, however that marker was escaped. */
export function holdsOwnMarker(text: string): boolean {
  return processName !== '' && text.includes(processName);
}

/** Removes the markers from markup that goes where no callback can run, such as an attribute. */
export function withoutMarkers(markup: string): string {
  return markup.replace(MARKERS, '');
}
