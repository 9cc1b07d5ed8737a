import type { HTMLAttributes, JSX, ReactElement } from 'react';
import type { Engine } from '../../../core/index.js';
import { NO_ORIGIN } from '../../../core/internal.js';
import { checkEngine } from '../../shared/options.js';

/** Any other prop, such as `className`, goes to the element. */
export interface SmartContentProps extends Omit<HTMLAttributes<HTMLElement>, 'children' | 'dangerouslySetInnerHTML'> {
  engine: Engine;
  /** A CMS field. It is trusted as markup, and is not sanitised. */
  html: string | null | undefined;
  data?: object;
  /** The page's address, for relative URLs in tags and for `<query>`. */
  url?: string | URL;
  /** The page's CSP nonce. */
  nonce?: string;
  /** `await headers()`, which makes the route dynamic. Without it, `private` tags fail. */
  headers?: Iterable<[string, string]>;
  /** The element around the content: `div` unless set. */
  as?: keyof JSX.IntrinsicElements;
}

/** A server component that renders the tags in a CMS field. */
export async function SmartContent(props: SmartContentProps): Promise<ReactElement> {
  const { engine, html, data, url: given, nonce, headers, as = 'div', ...attributes } = props;
  checkEngine(engine);
  // Not at the top, so that `cmsProxy` loads without React.
  const { createElement } = await import('react');
  const url = typeof given === 'string' && given.startsWith('/') ? NO_ORIGIN + given : given;
  const request = headers && new Request(url ?? NO_ORIGIN, { headers: [...headers] });
  const __html = await engine.render(html ?? '', { data, url, nonce, request, shared: !request });
  return createElement(as, { ...attributes, dangerouslySetInnerHTML: { __html } });
}
