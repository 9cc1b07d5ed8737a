/**
 * The names that expressions see: an object, and those around it.
 * - `page`: the data of a render, which slots typed into a page must not see.
 * - `attributes`: names that were lower-cased, so they match in any case.
 * - `row`: one turn of a loop, as `RowNames`.
 */
export class Names {
  readonly values: object;
  readonly outer: Names | undefined;
  readonly kind: 'page' | 'attributes' | 'row' | undefined;
  /** The included file that these were given to, for finding cycles. */
  file: string | undefined = undefined;

  constructor(values: object, outer: Names | undefined, kind?: Names['kind']) {
    this.values = values;
    this.outer = outer;
    this.kind = kind;
  }
}

const NO_VALUES = {};

/** An item under its name, and `loop`, which is made only if it is used. */
export class RowNames extends Names {
  readonly name: string;
  readonly item: unknown;
  private readonly at: number;
  private readonly rows: Rows;
  private own: object | undefined = undefined;

  constructor(name: string, rows: Rows, at: number, outer: Names) {
    super(NO_VALUES, outer, 'row');
    this.name = name;
    this.item = rows.items[at];
    this.at = at;
    this.rows = rows;
  }

  /** The `this` of an item that is a function, which is called once in its row. */
  get holder(): object {
    this.own ??= { loop: this.loop, [this.name]: this.item };
    return this.own;
  }

  get loop(): object {
    const { at, rows } = this;
    const odd = at % 2 === 0;
    const key = rows.keys ? rows.keys[at] : at;
    return { index: at + 1, key, first: at === 0, last: at === rows.items.length - 1, odd, even: !odd };
  }
}

export interface Rows {
  readonly items: readonly unknown[];
  readonly keys?: readonly unknown[];
}

/** The same text, as the copy that the runtime keeps of a property's name. Two such copies compare at once. */
export function interned(name: string): string {
  return Object.keys({ [name]: true })[0];
}
