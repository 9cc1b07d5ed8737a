// Checks that the body of each page has the same text through React's elements as through `engine.render`.
// Usage: react-text.mjs [FOLDER of .html files]
import { defaultTreeAdapter, html as names, parseFragment } from 'parse5';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { createEngine, html } from 'tagloom';
import { fromComponent, SmartContent } from 'tagloom/next';
import { readBodies } from './support/pages.mjs';

const Note = ({ children }) => createElement('mark', null, '(', children, ')');
const asHtml = createEngine({ plugins: { note: ({ body }) => html`<mark>(${body})</mark>` }, onError: 'throw' });
const asComponent = createEngine({ plugins: { note: fromComponent(Note) }, onError: 'throw' });
const components = { a: (props) => createElement('a', props), img: (props) => createElement('img', props) };

const TABLE_FRAME = /^(?:table|tbody|thead|tfoot|tr|colgroup)$/;

/** All text, to the last space, but for the white space between a table's rows and cells, which nothing shows. */
function textOf(node) {
  const children = (node.content ?? node).childNodes ?? [];
  const isFrame = TABLE_FRAME.test(node.nodeName);
  return children.map((child) => (child.nodeName !== '#text' ? textOf(child) : isFrame ? '' : child.value)).join('');
}
const textIn = (markup) => textOf(parseFragment(defaultTreeAdapter.createElement('div', names.NS.HTML, []), markup));

const bodies = readBodies(process.argv[2], (index) => `<note>note <b>${index}</b></note>`);
let same = 0;
for (const { name, body } of bodies) {
  const expected = textIn(await asHtml.render(body));
  const actual = textIn(renderToString(await SmartContent({ engine: asComponent, html: body, components })));
  if (actual === expected) same++;
  else {
    const at = expected.split('').findIndex((character, index) => character !== actual[index]);
    const near = (text) => JSON.stringify(text.slice(Math.max(0, at - 30), at + 50));
    console.log(`${name} differs:\n  render  ${near(expected)}\n  React   ${near(actual)}`);
  }
}
console.log(`${same} of ${bodies.length} bodies have the same text.`);
process.exitCode = same === bodies.length && same > 0 ? 0 : 1;
