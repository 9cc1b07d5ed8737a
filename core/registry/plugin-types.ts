import type { InjectionToken } from 'tsyringe';
import type { Html } from '../markup/markup.js';
import type { Freshness } from '../output/provenance.js';
import type { AttrSpecs, AttrValues, CheckedAttrs } from './attr-types.js';

export type Data = Readonly<Record<string, unknown>>;

/** What `engine.compile` gives, as far as a plugin's output is concerned. */
interface AnyTemplate {
  render(data?: object): Promise<string>;
  fragment(name: string): AnyTemplate;
}

/** What a plugin returns. Strings and numbers are escaped. */
export type Output =
  Html | Body | AnyTemplate | string | number | false | null | undefined | readonly Output[] | PromiseLike<Output>;

/** What stands between an opener and its closer. The tags in it run each time it is placed or rendered. */
export interface Body {
  /** The text as it was written. */
  readonly source: string;
  /** With `data`, renders it as a template whose slots see those names. */
  render(data?: object): Promise<Html>;
}

/** A section marker, such as `<else>`, with the body that follows it. */
export interface Section {
  readonly name: string;
  readonly attrs: Record<string, string>;
  readonly args: readonly string[];
  readonly body: Body;
}

/** One call of a plugin. */
export interface Tag<Attributes = Record<string, string>, Services = Record<string, unknown>> {
  readonly name: string;
  readonly method: string | undefined;
  readonly attrs: Attributes;
  /** Bare words and quoted strings, in order. */
  readonly args: readonly string[];
  /** Undefined for a tag that stands alone. With `sections`, the part before the first marker. */
  readonly body: Body | undefined;
  readonly sections: readonly Section[];
  readonly services: Services;
  readonly data: Data;
  /** The page's address. */
  readonly url: URL | undefined;
  readonly nonce: string | undefined;
  /** The render's, or else the engine's. */
  readonly locale: string;
  readonly timeZone: string;
  /** The same object for all calls of one document, as a key for what they share. */
  readonly page: object;
  /** The milliseconds that this call may take. */
  readonly timeout: number;
  /** Aborts at the deadline, or when the page is no longer wanted. */
  readonly signal: AbortSignal;
  /** For a `private` plugin alone. */
  readonly request: Request | undefined;
  /** Where this plugin's `action` receives requests, such as `/_tagloom/webform`. */
  readonly actionPath: string;
  /** The nearest tag around this one, passing over `if`, `each` and the other template tags. */
  readonly parent: Tag<Record<string, unknown>> | undefined;
  /**
   * Output that is made when the finished page reaches it: in reading order, and only if it is shown. `flow` is a key
   * for what is read in one go: the page is one flow, and the output of each deferred tag another.
   */
  inOrder(make: (flow: object) => Output): Html;
  /** Holds the markup that follows, up to the end of its region or article, and puts what `rewrite` gives in its place. */
  withRest(rewrite: (rest: string) => Output): Html;
  /** Moves markup to the end of the page's head. The plugin must have `head: true`. */
  inHead(markup: Output): Html;
  /** Runs the tags in `source`, which must not hold text from a feed or a visitor. */
  render(source: string): Promise<Html>;
  /** Tells the editor of something that doesn't stop the tag. The message follows the tag's name. */
  warn(message: string): void;
}

/** What `freshness` sees of a call. It has no body, and can make no output. */
export type TagFacts<Full extends Tag<unknown, unknown> = Tag> = Pick<
  Full,
  'name' | 'method' | 'attrs' | 'args' | 'services' | 'data' | 'url' | 'locale' | 'timeZone'
>;

/** What an `action` gets beside the request. */
export interface ActionContext<Services = Record<string, unknown>> {
  readonly name: string;
  /** The path up to and with the plugin's name. */
  readonly actionPath: string;
  /** The rest of the path, still percent-encoded: empty, or starting with a slash. */
  readonly path: string;
  readonly services: Services;
  readonly clientAddress: string | undefined;
  /** Renders `source` as a template, with the engine's tags. */
  render(source: string, data?: object): Promise<string>;
  /** Gives the site's owner the diagnostic `action-error`, for a problem that the visitor must not see. */
  report(message: string, cause?: unknown): void;
}

export type Tokens = Readonly<Record<string, InjectionToken | (abstract new (...args: never[]) => unknown)>>;

/** The type of `tag.services` for the given tokens. */
export type Services<Injected> = {
  readonly [Name in keyof Injected]: Injected[Name] extends abstract new (
    ...args: never[]
  ) => infer Service
    ? Service
    : unknown;
};

/** The fields that a method inherits from its plugin, unless it sets them. */
export interface PluginTraits {
  description?: string;
  example?: string;
  /** Undeclared attributes arrive too, as strings. */
  extraAttrs?: boolean;
  /** A `'raw'` one is required, and is not scanned: it ends at the first closer. */
  body?: 'none' | 'required' | 'optional' | 'raw';
  /** It hides its body, so it fails closed. */
  guard?: boolean;
  /** `'block'` sheds the paragraph that an editor wraps around the tag. */
  display?: 'block' | 'inline';
  /** Markers, such as `else`, that divide the body. */
  sections?: readonly string[];
  /** It renders its body with data, so `engine.check` reads the slots there. */
  slots?: boolean;
  /** In a text syntax it also counts inside an element's quoted attribute, where its output is text. */
  inAttributes?: boolean;
  /** `'body'` keeps the body in `engine.strip`. */
  excerpt?: 'body';
  timeout?: number;
  /** The output depends on the visitor. */
  private?: boolean;
  /** It calls `tag.inHead`. Every page of its engine is then held from its head on. */
  head?: boolean;
}

/** File name -> its content. Each `.css` and `.js` is linked once, on pages that use the tag. */
export type AssetFiles = Readonly<Record<string, string | Uint8Array>>;

export type Rendered = Output | void | Promise<void>;

type WithBody<Kind> = [Kind] extends ['required' | 'raw'] ? { readonly body: Body } : unknown;

type TagOf<Specs, Injected, Extra, BodyKind> = WithBody<BodyKind> &
  Tag<AttrValues<Specs> & (true extends Extra ? Record<string, string | undefined> : unknown), Services<Injected>>;

type Field<Fields, Name, Otherwise = unknown> = Name extends keyof Fields ? Fields[Name] : Otherwise;

type MethodTag<Own, Injected, Extra, BodyKind> = TagOf<
  Field<Own, 'attrs'>,
  Injected & Field<Own, 'inject'>,
  Field<Own, 'extraAttrs', Extra>,
  Field<Own, 'body', BodyKind>
>;

/** The mapped type lets TypeScript infer `Own`, the method's fields, before it types `render`. */
type MethodDefinition<Own, Injected, Extra, BodyKind> = {
  [Name in keyof Own]: Name extends keyof PluginTraits | 'attrs' | 'inject' | 'render' | 'placeholder' | 'freshness'
    ? Own[Name]
    : never;
} & PluginTraits & {
    attrs?: AttrSpecs & NoInfer<CheckedAttrs<Field<Own, 'attrs'>>>;
    inject?: Tokens;
    render(tag: NoInfer<MethodTag<Own, Injected, Extra, BodyKind>>): Rendered;
    placeholder?(tag: NoInfer<MethodTag<Own, Injected, Extra, BodyKind>>): Output;
    freshness?(tag: NoInfer<TagFacts<MethodTag<Own, Injected, Extra, BodyKind>>>): Freshness | undefined;
  };

/** A plugin as `definePlugin` takes it. */
export interface PluginDefinition<
  Specs = unknown,
  Injected = unknown,
  Methods = unknown,
  Extra = false,
  BodyKind = 'optional',
> extends Omit<PluginTraits, 'extraAttrs' | 'body'> {
  /** A `'raw'` one is required, and is not scanned: it ends at the first closer. */
  body?: BodyKind & PluginTraits['body'];
  assets?: AssetFiles;
  attrs?: Specs & AttrSpecs & NoInfer<CheckedAttrs<Specs>>;
  extraAttrs?: Extra & boolean;
  inject?: Injected & Tokens;
  methods?: {
    [Name in keyof Methods]:
      | MethodDefinition<Methods[Name], Injected, Extra, BodyKind>
      | ((tag: Tag<Record<string, string>, Services<Injected>>) => Rendered);
  };
  render?(tag: TagOf<Specs, Injected, Extra, BodyKind>): Rendered;
  /** What shows while a deferred call runs. Only a plugin that has one is ever deferred. */
  placeholder?(tag: TagOf<Specs, Injected, Extra, BodyKind>): Output;
  /** Says how long a call's output holds, and what it shows. Pages and cached `Html` live no longer than that. */
  freshness?(tag: TagFacts<TagOf<Specs, Injected, Extra, BodyKind>>): Freshness | undefined;
  /** Receives the requests under `tag.actionPath`. */
  action?(request: Request, context: ActionContext<Services<Injected>>): Response | Promise<Response>;
}

/** A definition whose types have been checked, and are of no further use. */
export interface DefinedPlugin extends PluginTraits {
  attrs?: AttrSpecs;
  assets?: AssetFiles;
  inject?: Tokens;
  methods?: Readonly<Record<string, object>>;
  render?(tag: Tag): Rendered;
  placeholder?(tag: Tag): Output;
  freshness?(tag: TagFacts): Freshness | undefined;
  action?(request: Request, context: ActionContext): Response | Promise<Response>;
}

/** A function, a definition or a class. */
export type Plugin = ((tag: Tag) => Rendered) | DefinedPlugin | (new (...services: never[]) => object);

/** Declares a plugin, so that TypeScript infers `tag.attrs` and `tag.services`. */
export function definePlugin<
  const Specs,
  const Injected,
  const Methods,
  const Extra = false,
  const BodyKind = 'optional',
>(definition: PluginDefinition<Specs, Injected, Methods, Extra, BodyKind>): DefinedPlugin {
  return definition as DefinedPlugin;
}
