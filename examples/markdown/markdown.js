import MarkdownIt from 'markdown-it';
import { definePlugin, raw } from 'tagloom';

// With html off, markdown-it escapes all markup. It makes no link of a javascript: URL.
const parser = new MarkdownIt({ html: false });

/** Markdown would take the indent that all lines share for a block of code. */
function unindented(source) {
  const lines = source.split(/\r\n?|\n/);
  const indents = lines.map((line) => line.search(/[^ \t]/)).filter((indent) => indent >= 0);
  const shared = indents.reduce((least, indent) => Math.min(least, indent), Infinity);
  return lines.map((line) => line.slice(shared)).join('\n');
}

export default definePlugin({
  description: 'Renders its body as Markdown.',
  example: '<markdown>\n## Beans\n\nSow **two** seeds if `a<b`.\n</markdown>',
  body: 'raw',
  display: 'block',
  attrs: {},
  render: ({ body }) => raw(parser.render(unindented(body.source))),
});
