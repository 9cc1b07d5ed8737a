/** A part of the page whose end is not known until the scanner gets there. */
export class Stretch {
  /** An element's name, or `region`. */
  readonly name: string;
  /** For a region: the name of its element. */
  readonly element: string | undefined;
  end = Number.POSITIVE_INFINITY;
  /** It ended at its own end tag, or at that of a `<pre>` or `<code>` around it. */
  isClosed = false;

  constructor(name: string, element?: string) {
    this.element = element;
    this.name = name;
  }
}

/** What is around a tag, as far as pairing cares. */
export interface Setting {
  /** Under `within`: a region, or all between two. */
  readonly region: Stretch | undefined;
  readonly isOutside: boolean;
  /** In an ordinary element's attribute. */
  readonly inAttribute?: boolean;
  /** The nearest `article`, `main` or `body`. */
  readonly landmark: Stretch | undefined;
  /** The nearest `pre` or `code`. */
  readonly code: Stretch | undefined;
}

export const BARE: Setting = { region: undefined, isOutside: false, landmark: undefined, code: undefined };
