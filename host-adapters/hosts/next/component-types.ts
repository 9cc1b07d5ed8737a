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

/** What `fromComponent` takes beside the component. */
export interface ComponentFields<Specs, Injected> extends Pick<PluginTraits, (typeof COMPONENT_TRAITS)[number]> {
  /** Each becomes the prop of its name. */
  attrs?: Specs & AttrSpecs & NoInfer<CheckedAttrs<Specs>>;
  /** Each service becomes the prop of its name. For a server component alone. */
  inject?: Injected & Tokens;
  /** What shows while a deferred call runs. */
  placeholder?(tag: Tag<NoInfer<Attributes<Specs>>, NoInfer<Services<Injected>>>): Output;
}

type Attributes<Specs> = Specs extends AttrSpecs ? AttrValues<Specs> : unknown;
type RequiredNames<Props> = { [Name in keyof Props]-?: object extends Pick<Props, Name> ? never : Name }[keyof Props];

/** The names that the component lacks, types otherwise, or needs and would not get. */
type Misfits<Given, Props> =
  | {
      [Name in keyof Given]: Name extends keyof Props ? (Given[Name] extends Props[Name] ? never : Name) : Name;
    }[keyof Given]
  | Exclude<RequiredNames<Props>, keyof Given | 'children'>
  | ('children' extends keyof Props ? (ReactNode extends Props['children'] ? never : 'children') : never);

/** Nothing more if the attributes and services fit the props. If not, the compiler's message names those that don't. */
export type Fitting<Specs, Injected, Props, Names = Misfits<Attributes<Specs> & Services<Injected>, Props>> = [
  Names,
] extends [never]
  ? unknown
  : { 'these props do not fit the attributes and services': Names };

/** A link or an image is replaced only if it has an address. */
type Known<Name> = Name extends 'a' ? { href: string } : Name extends 'img' ? { src: string } : unknown;

/** A method's parameter may be wider or narrower, so a component may ask for more than every element has. */
type Replacement<Props> =
  { render(props: Props): ReactNode | Promise<ReactNode> }['render'] | (new (props: never) => object);

/** Element name -> the component that takes its place. */
export type Components = {
  readonly [Name in keyof JSX.IntrinsicElements]?: Replacement<JSX.IntrinsicElements[Name] & Known<Name>>;
} & { readonly [Name in `${string}-${string}`]?: AnyComponent };
