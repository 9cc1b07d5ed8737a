import { Window } from '../source/window.js';
import type { ElementWatcher, OrdinaryTag } from './elements/element-watcher.js';
import { Extents } from './elements/extents.js';
import { OpenElements } from './elements/open-elements.js';
import type { OrdinaryMarkup } from './elements/ordinary-markup.js';
import { Grammar } from './reading/grammar.js';
import { Scanner } from './scanner.js';

let noTags: Grammar | undefined;

/** Returns a scanner that knows no smart tags, and reports ordinary tags to `watcher`. */
export function elementScanner(watcher: ElementWatcher): Scanner {
  noTags ??= new Grammar([], new Map(), 1);
  return new Scanner({ push() {} }, { grammar: noTags, extents: new Extents(), watcher });
}

/** A callback that runs before the tag changes the open elements. */
export type OnTag = (tag: OrdinaryTag, isEndTag: boolean) => void;

/** Parses finished output as a browser will, to know the context of the next byte. */
export class Follower implements ElementWatcher {
  readonly elements = new OpenElements();
  readonly #window = new Window();
  readonly #scanner = elementScanner(this);
  readonly #onTag: OnTag;

  constructor(onTag: OnTag) {
    this.#onTag = onTag;
  }

  get markup(): OrdinaryMarkup {
    return this.#scanner.markup;
  }

  /** The number of bytes read so far. */
  get end(): number {
    return this.#window.source.end;
  }

  /** The start of an unfinished tag, or else `end`. */
  get settled(): number {
    return this.markup.mode === 'text' || this.markup.mode === 'tag' ? this.#scanner.holdFrom : this.end;
  }

  read(bytes: Uint8Array): void {
    this.#scanner.scan(this.#window.append(bytes, this.#scanner.holdFrom), false);
  }

  startTag(tag: OrdinaryTag): void {
    this.#onTag(tag, false);
    this.elements.closeImpliedBy(tag.element);
    if (!tag.isEmpty) this.elements.open(tag.element);
  }

  endTag(tag: OrdinaryTag): void {
    this.#onTag(tag, true);
    this.elements.close(tag.element);
  }
}
