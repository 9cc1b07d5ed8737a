import { type ActionContext, type Html, html } from '../../../core/index.js';
import type { Form } from '../definition/form.js';
import { logOf } from '../log.js';

export const NO_STORE = { 'cache-control': 'no-store' };

interface Page {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly title: string;
  readonly content: Html;
}

/** Responds with a whole page for a form, in the form's layout or else in a plain default layout. */
export async function pageResponse(form: Form, context: ActionContext, page: Page): Promise<Response> {
  const { status, title, content } = page;
  const lang = form.wording.say('lang');
  const laidOut =
    form.layout &&
    (await context.render(form.layout, { title, content, lang }).catch((error) => {
      // A visitor who has left aborts the render.
      if (error?.name !== 'AbortError') logOf(form, context)('has a layout that failed', error);
    }));
  const headers = {
    ...NO_STORE,
    ...page.headers,
    'content-type': 'text/html; charset=utf-8',
    'x-robots-tag': 'noindex',
    // Under no-referrer a browser hides its origin, and on plain HTTP this page's own post would be refused.
    'referrer-policy': 'same-origin',
  };
  return new Response(laidOut || String(plainPage(title, content, lang)), { status, headers });
}

function plainPage(title: string, content: Html, lang: string): Html {
  return html`<!doctype html>
<html lang="${lang}" dir="auto">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<style>body{max-width:36em;margin:2em auto;padding:0 1em;font:1rem/1.5 system-ui,sans-serif}</style>
</head>
<body><main>${content}</main></body>
</html>
`;
}
