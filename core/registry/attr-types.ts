export type AttrType = 'string' | 'number' | 'integer' | 'boolean' | 'url' | 'list' | 'json';

/** One attribute of a plugin. */
export interface AttrSpec {
  type: AttrType;
  required?: boolean;
  default?: unknown;
  /** Bounds a number, the length of a string, or the items of a list. */
  min?: number;
  max?: number;
  /** The allowed values, or items of a list. Letter case is ignored. */
  oneOf?: readonly (string | number)[];
  aliases?: readonly string[];
  description?: string;
  /** It holds markup or an expression, so no template slot may fill it. */
  literal?: boolean;
}

export type AttrSpecs = Readonly<Record<string, AttrSpec>>;

type Choice<Spec, Otherwise> = Spec extends { oneOf: readonly (infer Value)[] } ? Value : Otherwise;

interface ValuesByType<Spec> {
  string: Choice<Spec, string>;
  number: Choice<Spec, number>;
  integer: Choice<Spec, number>;
  boolean: boolean;
  url: string;
  list: Choice<Spec, string>[];
  json: unknown;
}

export type AttrValue<Spec extends AttrSpec> = ValuesByType<Spec>[Spec['type']];

/** The type of `tag.attrs` for the given declarations. */
export type Attrs<Specs> = Specs extends AttrSpecs
  ? {
      -readonly [Name in keyof Specs]:
        | AttrValue<Specs[Name]>
        | (Specs[Name] extends { required: true } | { default: NonNullable<unknown> | null } ? never : undefined);
    }
  : Record<string, string>;
