export const NAME_PATTERN = /^[a-z](?:[\w-]{0,62}\w)?$/i;

/** All that the scanner knows of a plugin, or of one of its methods. */
export interface TagTraits {
  /** `name` or `name:method`. */
  readonly label: string;
  readonly body: 'none' | 'required' | 'optional';
  /** Its body is not scanned. */
  readonly hasRawBody: boolean;
  /** It hides its body, so it fails closed. */
  readonly guard: boolean;
  /** A `wrapper` sheds a paragraph around its opener, closer or markers, but not one around content. */
  readonly display: 'inline' | 'block' | 'wrapper';
  /** The markers that divide its body. */
  readonly sections: readonly string[];
  /** It counts inside an ordinary element's attribute too. */
  readonly inAttributes: boolean;
  /** It requires an attribute. */
  readonly needsValue: boolean;
  /** Its body is never rendered. */
  readonly ignoresBody: boolean;
  readonly methods: ReadonlyMap<string, TagTraits>;
  /** Also for a method that is not declared. */
  methodNamed(method: string): TagTraits;
}

/** A word that means something after an opening delimiter. */
export interface Name {
  readonly name: string;
  /** Undefined for a section marker and for `verbatim`. */
  readonly traits: TagTraits | undefined;
  /** Some plugin divides its body at this name. */
  isSection: boolean;
  /** A section marker of a tag that sheds paragraphs. */
  shedsParagraph: boolean;
  readonly isElement: boolean;
}
