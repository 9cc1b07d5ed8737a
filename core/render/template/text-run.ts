import { stepsFor } from '../../expression/work.js';
import { fillSegment } from '../../markup/fill.js';
import { Markup } from '../../markup/markup.js';
import type { Segment } from '../../markup/planner.js';
import { abandon, isPlaceable } from '../../markup/values.js';
import type { Scope } from '../scope.js';
import type { Slot } from './slot.js';

/** The text between two tags of a template, with its slots. The slots are escaped by the same rules as in `html`. */
export class TextRun {
  readonly #segments: readonly Segment[];
  /** For each segment, the number of slots that must be evaluated before it is rendered. */
  readonly #counts: readonly number[];
  /** The whole text, if the run has no slots. */
  readonly #text: string | undefined;
  readonly slots: readonly Slot[];

  constructor(segments: readonly Segment[], slots: readonly Slot[]) {
    this.#segments = segments;
    this.#counts = segments.map((segment) => (typeof segment === 'string' ? 0 : lastSlotOf(segment) + 1));
    this.#text = segments.every((segment) => typeof segment === 'string') ? segments.join('') : undefined;
    this.slots = slots;
  }

  render(output: Markup, scope: Scope): void {
    if (this.#text !== undefined) output.tail += this.#text;
    else this.#renderFrom(0, new Array(this.slots.length), 0, output, scope);
  }

  /** `values` already holds the values of the first `known` slots. */
  #renderFrom(first: number, values: unknown[], known: number, output: Markup, scope: Scope): Markup {
    const segments = this.#segments;
    const { slots } = this;
    const { document, root } = scope;
    let slot = slots[0];
    let count = known;
    try {
      for (let at = first; at < segments.length; at++) {
        const segment = segments[at];
        if (typeof segment === 'string') {
          output.tail += segment;
          continue;
        }
        if (document.mustPause) return output.add(this.#renderLater(at, values, count, scope));
        for (; count < this.#counts[at]; count++) {
          slot = slots[count];
          values[count] = slot.value(scope);
        }
        const filled = fillSegment(segment, values, scope, document.valueBytes);
        if (typeof filled === 'string') output.tail += filled;
        else output.add(filled.pending ? locatedLater(filled, slot) : filled);
        // A body's text was already counted when it was rendered.
        const length = typeof filled === 'string' && !isPlaceable(values[count - 1]) ? filled.length : 0;
        if (root) root.produce(length);
        else document.spend(1 + stepsFor(length), scope);
      }
      return output;
    } catch (error) {
      abandon(values);
      scope.task.throwIfAborted();
      throw slot.locate(error);
    }
  }

  #renderLater(at: number, values: unknown[], known: number, scope: Scope): Markup {
    return Markup.later(scope.document.pause(scope, () => this.#renderFrom(at, values, known, new Markup(), scope)));
  }
}

function lastSlotOf(segment: Exclude<Segment, string>): number {
  return 'chunks' in segment ? (segment.chunks.findLast((chunk) => typeof chunk === 'number') ?? 0) : segment.index;
}

function locatedLater(markup: Markup, slot: Slot): Markup {
  return Markup.later(
    markup.settled().then(
      () => markup,
      (error) => Promise.reject(slot.locate(error)),
    ),
    { output: markup },
  );
}
