import type { Filter } from './filters/index.js';
import { filtersWith, type InnerFilter } from './filters/index.js';
import { type Expression, ExpressionParser } from './parser.js';

const MAX_CACHED = 1000;

/** Parses expressions with one engine's filters. */
export class Expressions {
  readonly #filters: ReadonlyMap<string, InnerFilter>;
  readonly #cache = new Map<string, Expression>();

  constructor(filters: Readonly<Record<string, Filter>>) {
    this.#filters = filtersWith(filters);
  }

  inSlot(text: string, seesPageData: boolean): Expression {
    return new ExpressionParser(text, this.#filters, seesPageData).parse();
  }

  /** Parses an attribute's expression, which always sees the page's data. */
  inAttribute(text: string): Expression {
    let expression = this.#cache.get(text);
    if (!expression) {
      expression = this.inSlot(text, true);
      if (this.#cache.size >= MAX_CACHED) this.#cache.clear();
      this.#cache.set(text, expression);
    }
    return expression;
  }
}
