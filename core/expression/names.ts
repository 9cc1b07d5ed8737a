/**
 * The names that expressions see: an object, and those around it.
 * - `page`: the data of a render, which slots typed into a page must not see.
 * - `attributes`: names that were lower-cased, so they match in any case.
 * - `row`: one turn of a loop.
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
