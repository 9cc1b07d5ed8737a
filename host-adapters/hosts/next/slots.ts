import type { ElementType, ReactNode } from 'react';
import { randomName } from '../../../core/common/random-name.js';

const MARKER_END = /([:/])(\d+)-->/y;

/** One call of a plugin that `fromComponent` made. */
export interface ComponentSlot {
  readonly kind: 'component';
  readonly tag: string;
  readonly type: ElementType;
  readonly props: object;
  readonly isBlock: boolean;
  /** With `defer`, the HTML that shows while React waits for something in the component. */
  placeholder?: string;
  /** A guard's rendered body, which never enters the page's HTML. */
  guarded?: string;
  /**
   * The result of an async component. The component runs before its body can be converted to elements, so it gets
   * `bodyElement`, which renders `children` once they are set.
   */
  awaited?: { node: ReactNode; bodyElement: ReactNode; children?: ReactNode };
}

/** A slow call that streams in later. Its body is the placeholder. */
export interface LateSlot {
  readonly kind: 'late';
  readonly output: Promise<string>;
  readonly isBlock: boolean;
}

export type Slot = ComponentSlot | LateSlot;

/** A slot at one place in some HTML. */
export interface Placed {
  readonly slot: Slot;
  readonly body: string;
}

/** The places in one render's HTML that React fills. Each is marked by a pair of comments that no content can forge. */
export class Slots {
  readonly #slots: Slot[] = [];
  #secret = '';

  get isEmpty(): boolean {
    return this.#slots.length === 0;
  }

  get secret(): string {
    this.#secret ||= randomName();
    return this.#secret;
  }

  /** Registers a slot, and returns the markers to put before and after its body. */
  add(slot: Slot): [open: string, close: string] {
    const index = this.#slots.push(slot) - 1;
    return [`<!--${this.secret}:${index}-->`, `<!--${this.secret}/${index}-->`];
  }

  /** Replaces each outermost slot, with its body. A slot whose end a plugin has cut off runs to the end of `html`. */
  replaceIn(html: string, replace: (placed: Placed) => string): string {
    if (this.isEmpty) return html;
    const prefix = `<!--${this.secret}`;
    let output = '';
    let at = 0;
    for (let start = html.indexOf(prefix); start >= 0; start = html.indexOf(prefix, Math.max(at, start + 1))) {
      MARKER_END.lastIndex = start + prefix.length;
      const match = MARKER_END.exec(html);
      if (!match) continue;
      output += html.slice(at, start);
      at = MARKER_END.lastIndex;
      if (match[1] === '/') continue;
      const found = html.indexOf(`${prefix}/${match[2]}-->`, at);
      const end = found < 0 ? html.length : found;
      output += replace({ slot: this.#slots[Number(match[2])], body: html.slice(at, end) });
      at = end;
    }
    return output + html.slice(at);
  }
}
