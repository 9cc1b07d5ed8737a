import { renderToReadableStream } from 'react-dom/server';
import { createEngine } from 'tagloom';
import { SmartContent } from 'tagloom/next';

/** An engine for bracket and angle tags, with the means to render a field as React does on the server. */
export function site(plugins, options = {}) {
  const diagnostics = [];
  const reactErrors = [];
  const onDiagnostic = (diagnostic) => diagnostics.push(diagnostic);
  const engine = createEngine({ plugins, syntaxes: ['angle', 'bracket'], onDiagnostic, ...options });
  const element = (html, props = {}) => SmartContent({ engine, html, ...props });
  const stream = async (html, props) =>
    renderToReadableStream(await element(html, props), {
      onError: (error) => void reactErrors.push(error),
      progressiveChunkSize: Number.POSITIVE_INFINITY,
    });
  /** The finished HTML inside the outer element, without React's own comments and its hints for images. */
  async function show(html, props) {
    const output = await stream(html, props);
    await output.allReady;
    const markup = (await new Response(output).text()).replace(/<!--(?: |\/?\$)-->|<link rel="preload"[^>]*>/g, '');
    return markup.slice(markup.indexOf('>') + 1, markup.lastIndexOf('<'));
  }
  return { engine, diagnostics, reactErrors, element, stream, show };
}

/** What a server component gets when it imports from a `'use client'` module. */
export const asClientReference = (component) =>
  Object.assign(component, { $$typeof: Symbol.for('react.client.reference') });

/** As `redirect('/away')` makes it. */
export const redirection = () =>
  Object.assign(new Error('NEXT_REDIRECT'), { digest: 'NEXT_REDIRECT;replace;/away;307;' });

export function thrower(error) {
  return () => {
    throw error;
  };
}
