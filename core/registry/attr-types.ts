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
  /** The attribute contains markup or an expression, so no template slot may fill it. */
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

/** Rejects a misspelt field, and a default that is not of the attribute's type. */
export type CheckedAttrs<Specs> = {
  readonly [Name in keyof Specs]: AttrSpec & {
    readonly [Field in Exclude<keyof Specs[Name], keyof AttrSpec>]: never;
  } & { default?: Specs[Name] extends AttrSpec ? Default<AttrValue<Specs[Name]>> : unknown };
};

type Default<Value> = (Value extends (infer Item)[] ? readonly Item[] : Value) | null | '';

/** The value of an omitted attribute, where that value is not of the attribute's type. */
type Absent<Spec> = Spec extends { required: true }
  ? never
  : Spec extends { default: infer Value }
    ? Extract<Value, null | undefined | ''>
    : undefined;

// Without `Readonly`, TypeScript 5 treats a method's declarations as fresh literals, and no condition matches them.
export type AttrValues<Specs> = Specs extends AttrSpecs
  ? { -readonly [Name in keyof Specs]: AttrValue<Readonly<Specs[Name]>> | Absent<Readonly<Specs[Name]>> }
  : Record<string, string>;

/** The type of `tag.attrs`. In a class, write `static attrs = { … } as const` and `Tag<Attrs<typeof Hello.attrs>>`. */
export type Attrs<Specs extends CheckedAttrs<Specs>> = AttrValues<Specs>;
