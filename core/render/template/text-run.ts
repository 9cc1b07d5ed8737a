import { fillStep } from '../../markup/fill.js';
import { isPending, Markup } from '../../markup/markup.js';
import type { Step } from '../../markup/planner.js';
import { abandon } from '../../markup/values.js';
import type { Scope } from '../scope.js';
import type { Slot } from './slot.js';

/** The text between two tags of a template, with its slots. They are escaped by the plan that `html` would make. */
export class TextRun {
  readonly #steps: readonly Step[];
  readonly #slots: readonly Slot[];

  constructor(steps: readonly Step[], slots: readonly Slot[]) {
    this.#steps = steps;
    this.#slots = slots;
  }

  render(output: Markup, scope: Scope): void {
    const slots = this.#slots;
    const values: unknown[] = [];
    let slot = slots[0];
    try {
      for (const step of this.#steps) {
        if (typeof step === 'string') {
          output.tail += step;
          continue;
        }
        const count = 'pieces' in step ? step.pieces.reduce(lastIndex, 0) + 1 : step.index + 1;
        while (values.length < count) {
          slot = slots[values.length];
          values.push(slot.value(scope));
        }
        const piece = fillStep(step, values, scope);
        output.add(isPending(piece) ? locatedLater(piece, slot) : piece);
      }
    } catch (error) {
      abandon(values);
      scope.task.throwIfAborted();
      throw slot.locate(error);
    }
  }
}

function lastIndex(last: number, piece: string | number): number {
  return typeof piece === 'number' ? piece : last;
}

function locatedLater(markup: Markup, slot: Slot): Markup {
  return Markup.later(
    markup.settled().then(
      () => markup,
      (error) => Promise.reject(slot.locate(error)),
    ),
  );
}
