import type { Source } from '../../source/source.js';
import { elementAttributes } from './element-attributes.js';
import { CLOSES_P, FORMATTING, flagsOf, HEADING, SCOPE, SPECIAL, VOID } from './elements.js';
import type { ElementWatcher } from './ordinary-markup.js';
import type { Selector } from './selectors.js';

interface OpenElement {
  readonly name: string;
  readonly flags: number;
  /** For each selector, how many of its compounds this element and its ancestors have matched. */
  readonly progress: readonly number[];
  readonly isInside: boolean;
}

type Test = (element: OpenElement) => boolean;

const named = (names: string): Test => {
  const set = new Set(names.split(' '));
  return ({ name }) => set.has(name);
};
const isScope: Test = ({ flags }) => (flags & SCOPE) !== 0;
const isSpecial: Test = ({ flags }) => (flags & SPECIAL) !== 0;
const isHeading: Test = ({ flags }) => (flags & HEADING) !== 0;
const isTable = named('table template');
const TABLE_PARTS = new Set('table caption colgroup tbody thead tfoot tr td th template'.split(' '));
const isParagraph = named('p');
const isCell = named('td th');
const isRow = named('tr');
const isOption = named('option');
const isHead = named('head');
const isList = named('ul ol');
const isTransparent = named('address div p');
const stopsItem: Test = (element) => isSpecial(element) && !isTransparent(element);
const stopsParagraph: Test = (element) => isScope(element) || element.name === 'button';
const always: Test = () => true;

/** Start tags that end an element whose end tag was left out: the names, what they end, and where the search skipTable. */
const IMPLIED_ENDS = new Map(
  (
    [
      ['li', named('li'), stopsItem],
      ['dd dt', named('dd dt'), stopsItem],
      ['td th', named('td th caption colgroup'), isTable],
      ['tr', named('tr caption colgroup'), isTable],
      ['tbody thead tfoot caption colgroup', named('tbody thead tfoot caption colgroup'), isTable],
      ['option', named('option'), always],
      ['optgroup', named('optgroup'), isSpecial],
      ['rb rp rt rtc', named('rb rp rt'), always],
      ['a', named('a'), isSpecial],
      ['button', named('button'), isScope],
    ] as const
  ).flatMap(([names, ends, stop]) => names.split(' ').map((name) => [name, { ends, stop }] as const)),
);
const HEAD_CONTENT = new Set(['base', 'link', 'meta', 'noscript', 'script', 'style', 'template', 'title']);

/** Browsers stop nesting here too. */
const MAX_DEPTH = 512;

/** Follows the open elements, to know whether the scanner is inside one that `within` selects. */
export class Regions implements ElementWatcher {
  accepts = false;
  readonly #selectors: readonly Selector[];
  readonly #open: OpenElement[];
  /** Open elements by name, which spares most searches of a deep stack. */
  readonly #counts = new Map<string, number>();
  #isLost = false;

  constructor(selectors: readonly Selector[]) {
    this.#selectors = selectors;
    this.#open = [{ name: '', flags: SCOPE | SPECIAL, progress: selectors.map(() => 0), isInside: false }];
  }

  startTag(name: string, selfClosing: boolean, source: Source, start: number, end: number): void {
    const flags = flagsOf(name);
    if (!HEAD_CONTENT.has(name)) this.#close(isHead, always);
    const implied = IMPLIED_ENDS.get(name);
    if (implied) this.#closeImplied(name, implied.ends, implied.stop);
    if (flags & CLOSES_P && this.#counts.has('p')) this.#close(isParagraph, stopsParagraph);
    if (flags & HEADING) this.#close(isHeading, always);
    if (!selfClosing && !(flags & VOID)) this.#push(name, flags, () => elementAttributes(source, start, end));
    this.#update();
  }

  endTag(name: string): void {
    const flags = flagsOf(name);
    if (!(flags & HEADING) && !this.#counts.has(name)) return;
    const isSame: Test = flags & HEADING ? isHeading : (element) => element.name === name;
    if (TABLE_PARTS.has(name)) this.#close(isSame, isTable);
    else if (name === 'li') this.#close(isSame, (element) => isScope(element) || isList(element));
    else if (name === 'p') this.#close(isSame, stopsParagraph);
    else this.#close(isSame, flags & (SPECIAL | FORMATTING) ? this.#stopFor(name, flags) : isSpecial);
    this.#update();
  }

  /** A misnested `</b>` or `</a>` ends that element, but not a block that was opened in it. */
  #stopFor(name: string, flags: number): Test {
    if (!(flags & FORMATTING)) return isScope;
    const depth = this.#open.findLastIndex((element) => element.name === name || isScope(element));
    const endsRegion = depth > 0 && this.#open[depth].isInside && !this.#open[depth - 1].isInside;
    return endsRegion ? isScope : isSpecial;
  }

  #closeImplied(name: string, ends: Test, stop: Test): void {
    // A row or section also ends the cell or row before it, whose parent the page may have left out.
    if (stop === isTable && name !== 'td' && name !== 'th') {
      this.#close(isCell, isTable);
      this.#close(isRow, isTable);
    }
    if (name === 'optgroup') this.#close(isOption, always);
    this.#close(ends, stop);
  }

  #close(matches: Test, stop: Test): void {
    for (let depth = this.#open.length - 1; depth > 0; depth--) {
      const element = this.#open[depth];
      if (matches(element)) for (const { name } of this.#open.splice(depth)) this.#count(name, -1);
      else if (!stop(element)) continue;
      return;
    }
  }

  #push(name: string, flags: number, readAttributes: () => Map<string, string>): void {
    const parent = this.#open[this.#open.length - 1];
    let { progress, isInside } = parent;
    let attributes: Map<string, string> | undefined;
    for (let index = 0; index < this.#selectors.length && !isInside; index++) {
      const compound = this.#selectors[index][progress[index]];
      if (compound.name !== undefined && compound.name !== name) continue;
      if (compound.tests.length) attributes ??= readAttributes();
      if (!compound.tests.every((test) => attributes && test(attributes))) continue;
      progress = progress.with(index, progress[index] + 1);
      isInside = progress[index] === this.#selectors[index].length;
    }
    const matters = flags & SPECIAL || progress !== parent.progress;
    if (this.#open.length >= MAX_DEPTH * 2) this.#isLost = true;
    else if (this.#open.length < MAX_DEPTH || matters) {
      this.#open.push({ name, flags, progress, isInside });
      this.#count(name, 1);
    }
  }

  #count(name: string, change: number): void {
    const count = (this.#counts.get(name) ?? 0) + change;
    if (count > 0) this.#counts.set(name, count);
    else this.#counts.delete(name);
  }

  #update(): void {
    this.accepts = !this.#isLost && this.#open[this.#open.length - 1].isInside;
  }
}
