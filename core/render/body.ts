import { ignore } from '../common/promises.js';
import { Names } from '../expression/names.js';
import { type Html, Markup, type MarkupLike, whenSettled } from '../markup/markup.js';
import { checkLength, PLACE, type Placeable } from '../markup/values.js';
import { sizeOf } from '../output/leaves.js';
import type { Body } from '../registry/plugin-types.js';
import { SEALED } from '../scan/tokens/syntax.js';
import type { Span } from '../scan/tokens/token.js';
import { unseal } from '../scan/tokens/unseal.js';
import type { Call } from './call.js';
import { withProvenanceOf } from './call-provenance.js';
import { placedBody } from './overlap.js';
import { type Scope, withNames } from './scope.js';
import { renderSpan } from './span.js';
import { asTemplate } from './template/page-body.js';

/** A tag's body. Nothing in it runs until it is placed or rendered. */
export class LazyBody implements Body, Placeable {
  readonly #span: Span;
  readonly #call: Call;
  #started: MarkupLike | undefined;

  constructor(span: Span, call: Call) {
    this.#span = span;
    this.#call = call;
  }

  get source(): string {
    const { source, start, end } = this.#span;
    this.#call.usedBody = true;
    return this.#call.node.syntax === SEALED ? unseal(source.text(start, end)) : source.text(start, end);
  }

  /**
   * Promise resolution reads `then` when an async plugin returns its body. Starting the nested tags at that moment,
   * instead of a tick later, keeps calls in document order.
   */
  // biome-ignore lint/suspicious/noThenProperty: it is undefined, so a body is no thenable
  get then(): undefined {
    this.#call.usedBody = true;
    this.#started ??= withProvenanceOf(this.#call, renderSpan(this.#span, this.#call));
    return undefined;
  }

  render(data?: object): Promise<Html> {
    const call = this.#call;
    call.usedBody = true;
    return whenRendered(() =>
      data
        ? placedBody(call, withProvenanceOf(call, renderWith(this.#span, call, new Names(data, call.names))))
        : this[PLACE](),
    );
  }

  /** Wherever the body is placed, it sees the names that were in scope where it was written. */
  [PLACE](scope?: unknown, asValue = false): MarkupLike {
    const call = this.#call;
    const rendered =
      this.#started ?? (scope ? renderSpan(this.#span, withNames(scope as Scope, call.names)) : this.#place());
    const output = placedBody(call, rendered);
    this.#started = undefined;
    call.usedBody = true;
    if (!asValue) return output;
    return whenSettled(output, (ready) => {
      checkLength(sizeOf(ready), call.document.valueBytes);
      return ready;
    });
  }

  #place(): MarkupLike {
    const { clock } = this.#call.document;
    clock.placing++;
    try {
      return withProvenanceOf(this.#call, renderSpan(this.#span, this.#call));
    } finally {
      clock.placing--;
    }
  }

  toString(): never {
    throw new TypeError('A body is not text. Place it in html`…`, await body.render(), or read body.source.');
  }
}

/** Renders a body as a template. */
export function renderWith(span: Span, call: Call, names: Names): MarkupLike {
  return renderSpan(asTemplate(span, call), withNames(call, names));
}

/**
 * Calls `render` synchronously and resolves to its finished output. A plugin that awaits the result late, or never,
 * causes no unhandled rejection.
 */
export function whenRendered(render: () => MarkupLike): Promise<Html> {
  const rendered = (async () => {
    const markup = Markup.of(render());
    if (markup.pending) await markup.settled();
    return markup;
  })();
  rendered.catch(ignore);
  return rendered;
}
