import { suggest } from '../common/suggest.js';
import type { Piece } from '../markup/markup.js';
import type { TagTraits } from '../scan/tokens/tag-traits.js';
import type { Problem, Token } from '../scan/tokens/token.js';
import type { Assets } from './assets.js';
import type { AttrSpecs } from './attr-types.js';
import type { ActionContext, PluginTraits, Tag } from './plugin-types.js';
import { Schema } from './schema.js';

export const INTRINSIC = Symbol('intrinsic');

/** What the engine's own template tags may ask for, beyond the public fields. */
export interface Intrinsic {
  /** Sheds a paragraph around its opener, closer or markers, but not one around content. */
  readonly wraps?: boolean;
  /** The attribute, on the tag and its markers, that holds an expression. */
  readonly expression?: string;
  /** Renders a call that has that attribute and no other, which then needs no checking and no `tag`. */
  readonly direct?: (call: never) => Piece;
  /** What is wrong with a tag as it is written, beyond its attributes' types. */
  problemOf?(node: Token): Problem | undefined;
  /** Its body is never rendered. */
  readonly ignoresBody?: boolean;
  /** It may yet discard its output, so nothing in that can be deferred. */
  readonly holdsOutput?: boolean;
  /** The names that the slots in its body see. */
  binds?(node: Token): readonly string[];
  /** Rejects if what the tag names is not there. For `check`, which must not run it. */
  verify?(node: Token, services: object): Promise<unknown>;
  /** `template.fragment` finds it by its `name`. */
  readonly fragment?: boolean;
  /** Attributes that a slot fills keep their type. */
  readonly keepsValues?: boolean;
  /** The source of a plugin made from markup. */
  readonly template?: { readonly source: string; readonly name: string | undefined };
}

/** Gives what belongs to one document or request: a class's instance, or the services of a definition. */
export type Setup = (onEnd?: (cleanUp: () => Promise<void>) => void) => object;

export type Runner = (tag: Tag<unknown>, state: object | undefined) => unknown;

export interface CallableParts {
  readonly traits: PluginTraits;
  readonly attrs: AttrSpecs | undefined;
  readonly intrinsic: Intrinsic;
  readonly isClass: boolean;
  readonly setup: Setup | undefined;
  readonly run: Runner | undefined;
  readonly placeholder: Runner | undefined;
  readonly freshness: Runner | undefined;
}

export type Action = (request: Request, context: Omit<ActionContext, 'services'>) => Response | Promise<Response>;

/** A plugin or one of its methods, in the one form that the rest of the engine knows. */
export class Callable implements TagTraits {
  readonly name: string;
  readonly method: string | undefined;
  readonly label: string;
  readonly parts: CallableParts;
  readonly schema: Schema | undefined;
  readonly body: 'none' | 'required' | 'optional';
  readonly hasRawBody: boolean;
  readonly guard: boolean;
  readonly display: 'inline' | 'block' | 'wrapper';
  readonly sections: readonly string[];
  readonly inAttributes: boolean;
  readonly needsValue: boolean;
  readonly ignoresBody: boolean;
  /** The engine's own code renders it: it is a template tag, or a plugin made of markup. */
  readonly isIntrinsic: boolean;
  readonly methods = new Map<string, Callable>();
  action: Action | undefined;
  assets: Assets | undefined;
  /** Why no call of it can succeed. */
  problem: Problem | undefined;

  constructor(name: string, method: string | undefined, parts: CallableParts) {
    const { traits, attrs, intrinsic } = parts;
    this.name = name;
    this.method = method;
    this.label = method ? `${name}:${method}` : name;
    this.parts = parts;
    this.schema = attrs && new Schema(attrs, traits.extraAttrs === true);
    this.hasRawBody = traits.body === 'raw';
    this.body = traits.body === 'raw' ? 'required' : (traits.body ?? 'optional');
    this.guard = traits.guard === true;
    this.display = intrinsic.wraps ? 'wrapper' : (traits.display ?? 'inline');
    this.sections = traits.sections?.map((section) => section.toLowerCase()) ?? [];
    this.inAttributes = traits.inAttributes === true;
    this.needsValue = Object.values(attrs ?? {}).some(({ required, type }) => required && type !== 'boolean');
    this.ignoresBody = intrinsic.ignoresBody === true;
    this.isIntrinsic = Object.keys(intrinsic).length > 0;
  }

  get isTemplateTag(): boolean {
    return this.isIntrinsic && !this.parts.intrinsic.template;
  }

  /** Nothing says that it expects a body, so one that it ignores is likely a mistake. */
  get mayLoseBody(): boolean {
    return this.parts.traits.body === undefined && !this.guard && !this.isIntrinsic;
  }

  /** Why this tag can't run, as far as its text shows. A render and `check` must agree on it. */
  problemWith(node: Token): Problem | undefined {
    if (node.setting.inAttribute && !this.inAttributes)
      return { code: 'wont-run', message: "can't stand in an attribute. Move it out." };
    return node.problem ?? this.problem ?? this.parts.intrinsic.problemOf?.(node);
  }

  /** An undeclared method pairs as its plugin does, and then fails. */
  methodNamed(method: string): Callable {
    const declared = this.methods.get(method);
    if (declared) return declared;
    const guard = this.guard || [...this.methods.values()].some((each) => each.guard);
    const traits = { ...this.parts.traits, guard };
    const unknown = new Callable(this.name, method, { ...this.parts, traits, attrs: undefined, run: undefined });
    const mend = suggest(method, [...this.methods.keys()]);
    unknown.problem = { code: 'unknown-method', message: `is not a method of ${this.name}. ${mend}` };
    return unknown;
  }
}

/** What runs for a token. The scanner was given callables, and hands them back as traits. */
export function callableOf({ traits }: Token): Callable | undefined {
  return traits instanceof Callable ? traits : undefined;
}
