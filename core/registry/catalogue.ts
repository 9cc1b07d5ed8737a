import type { AttrSpecs } from './attr-types.js';
import type { Callable } from './callable.js';

/** The description of one tag of an engine. A method has an entry of its own. */
export interface TagInfo {
  /** `name` or `name:method`. */
  readonly name: string;
  readonly description: string | undefined;
  readonly example: string | undefined;
  /** The declared attributes, or undefined if the tag accepts any attribute as a string. */
  readonly attrs: AttrSpecs | undefined;
  readonly body: 'none' | 'required' | 'optional';
  readonly sections: readonly string[];
  readonly private: boolean;
  /** The path at which the tag receives requests, if it has an action. */
  readonly actionPath: string | undefined;
}

export function catalogue(plugins: ReadonlyMap<string, Callable>, actionPrefix: string): TagInfo[] {
  return withMethods(plugins)
    .filter(({ problem, action }) => !problem || action)
    .map(({ label, parts: { traits, attrs }, body, sections, action }) => ({
      name: label,
      description: traits.description,
      example: traits.example,
      attrs,
      body,
      sections,
      private: traits.private === true,
      actionPath: action && `${actionPrefix}/${label}`,
    }));
}

export interface TagShape
  extends Pick<
    Callable,
    'name' | 'method' | 'body' | 'hasRawBody' | 'guard' | 'sections' | 'inAttributes' | 'needsValue'
  > {
  readonly excerpt: 'body' | undefined;
}

export function shapes(plugins: ReadonlyMap<string, Callable>): TagShape[] {
  return withMethods(plugins).map(
    ({ name, method, body, hasRawBody, guard, sections, inAttributes, needsValue, parts }) => ({
      name,
      method,
      body,
      hasRawBody,
      guard,
      sections,
      inAttributes,
      needsValue,
      excerpt: parts.traits.excerpt,
    }),
  );
}

export function withMethods(plugins: ReadonlyMap<string, Callable>): Callable[] {
  return [...plugins.values()].flatMap((plugin) => [plugin, ...plugin.methods.values()]);
}
