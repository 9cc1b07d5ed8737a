/**
 * A scope of the names that expressions see: an object, and a link to the outer scope. There are three special kinds.
 * - `page` is the data of a render, which slots typed into a page must not see.
 * - `attributes` has names that were lower-cased, so they match in any case.
 * - `row` is one iteration of a loop, as `RowNames`.
 */
export class Names {
  readonly values: object;
  readonly outer: Names | undefined;
  readonly kind: 'page' | 'attributes' | 'row' | undefined;
  /** The included file that this scope was made for, which is used to detect cycles. */
  file: string | undefined = undefined;

  constructor(values: object, outer: Names | undefined, kind?: Names['kind']) {
    this.values = values;
    this.outer = outer;
    this.kind = kind;
  }
}

const NO_VALUES = {};

/** The scope of one iteration: the item under its name, and `loop`, which is made only if it is used. */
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

/** Returns the runtime's interned copy of a name. Two interned strings compare in constant time. */
export function interned(name: string): string {
  return Object.keys({ [name]: true })[0];
}
