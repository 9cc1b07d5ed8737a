import { readFileSync } from 'node:fs';
import { decodeHTMLAttribute } from 'entities';
import hljs from 'highlight.js';
import { definePlugin, EditorError, html, once, raw } from 'tagloom';

const theme = (name) => readFileSync(new URL(import.meta.resolve(`highlight.js/styles/${name}.min.css`)), 'utf8');
const CSS = raw(`${theme('github')}@media (prefers-color-scheme: dark){${theme('github-dark')}}`);

/** Drops the blank lines around the code, and the indent that all its lines share. */
function tidy(code) {
  const lines = code.trimEnd().split(/\r\n?|\n/);
  const indents = lines.map((line) => line.search(/\S/));
  const shared = indents.reduce((least, indent) => (indent < 0 ? least : Math.min(least, indent)), Infinity);
  const first = indents.findIndex((indent) => indent >= 0);
  return lines
    .slice(first)
    .map((line) => line.slice(shared))
    .join('\n');
}

export default definePlugin({
  description: 'Colours source code, with no script in the page.',
  example: '<highlight lang="js">const answer = 6 * 7; // of everything</highlight>',
  body: 'raw',
  display: 'block',
  attrs: {
    lang: { type: 'string', default: 'text', aliases: ['language'], description: 'Such as js, css or python.' },
    decode: { type: 'boolean', default: false, description: 'An editor saved the code with entities, such as &lt;.' },
  },
  render({ attrs, body, nonce }) {
    const language = attrs.lang.trim().toLowerCase() || 'text';
    if (!hljs.getLanguage(language)) throw new EditorError(`highlight.js knows no language "${language}". Try "text".`);
    const code = tidy(attrs.decode ? decodeHTMLAttribute(body.source) : body.source);
    // highlight.js escapes the code itself.
    const coloured = raw(hljs.highlight(code, { language }).value);
    return [
      once('highlight', html`<style nonce="${nonce}">${CSS}</style>`),
      html`<pre><code class="hljs language-${language}">${coloured}</code></pre>`,
    ];
  },
});
