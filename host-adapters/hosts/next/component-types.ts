import type { JSX, ReactNode } from 'react';
import type { Output, Tag } from '../../../core/index.js';
import type { AttrSpecs, AttrValues, CheckedAttrs, PluginTraits, Services, Tokens } from '../../../core/internal.js';

export type AnyComponent = ((props: never) => ReactNode | Promise<ReactNode>) | (new (props: never) => object);

export type PropsOf<Type> = Type extends (props: infer Props) => unknown
  ? Props
  : Type extends new (
        props: infer Props,
      ) => unknown
    ? Props
    : never;

export const COMPONENT_TRAITS = [
  'description',
  'example',
  'body',
  'guard',
  'display',
  'excerpt',
  'timeout',
  'private',
] as const;

/** The fields that `fromComponent` takes besides the component. */
export interface ComponentFields<Specs, Injected> extends Pick<PluginTraits, (typeof COMPONENT_TRAITS)[number]> {
  /** Each attribute becomes the prop of the same name. */
  attrs?: Specs & AttrSpecs & NoInfer<CheckedAttrs<Specs>>;
  /** Each service becomes the prop of the same name. Only a server component can have services. */
  inject?: Injected & Tokens;
  /** Returns the content to show while a deferred call runs. */
  placeholder?(tag: Tag<NoInfer<Attributes<Specs>>, NoInfer<Services<Injected>>>): Output;
}

type Attributes<Specs> = Specs extends AttrSpecs ? AttrValues<Specs> : unknown;
type RequiredNames<Props> = { [Name in keyof Props]-?: object extends Pick<Props, Name> ? never : Name }[keyof Props];

/** The names of the props that the component lacks, declares with another type, or requires and would not get. */
type MismatchedNames<Given, Props> =
  | {
      [Name in keyof Given]: Name extends keyof Props ? (Given[Name] extends Props[Name] ? never : Name) : Name;
    }[keyof Given]
  | Exclude<RequiredNames<Props>, keyof Given | 'children'>
  | ('children' extends keyof Props ? (ReactNode extends Props['children'] ? never : 'children') : never);

/**
 * Resolves to `unknown` if the attributes and services fit the props. Otherwise, it causes a compiler error that names
 * those that don't.
 */
export type PropsCheck<
  Specs,
  Injected,
  Props,
  Names = MismatchedNames<Attributes<Specs> & Services<Injected>, Props>,
> = [Names] extends [never] ? unknown : { 'these props do not fit the attributes and services': Names };

/** The props that are always present, since a link or an image is replaced only if it has an address. */
type GuaranteedProps<Name> = Name extends 'a' ? { href: string } : Name extends 'img' ? { src: string } : unknown;

/** A method's parameter is bivariant, so a component may require props that not every element has. */
type Replacement<Props> =
  { render(props: Props): ReactNode | Promise<ReactNode> }['render'] | (new (props: never) => object);

/** Maps an element's name to the component that replaces it. */
export type Components = {
  readonly [Name in keyof JSX.IntrinsicElements]?: Replacement<JSX.IntrinsicElements[Name] & GuaranteedProps<Name>>;
} & { readonly [Name in `${string}-${string}`]?: AnyComponent };
