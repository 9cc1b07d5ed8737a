// SmartContent beside html-react-parser, each making components of links and of a tag.
// Usage: react.mjs [FOLDER of .html files]
import assert from 'node:assert/strict';
import { readBodies } from './support/pages.mjs';
import { printRace, race } from './support/race.mjs';

// React picks its build as it loads.
process.env.NODE_ENV = 'production';
const { createElement } = await import('react');
const { renderToString } = await import('react-dom/server');
const { default: parse, attributesToProps, domToReact } = await import('html-react-parser');
const { createEngine } = await import('tagloom');
const { fromComponent, SmartContent } = await import('tagloom/next');

const Counter = ({ start }) => createElement('button', { type: 'button' }, start);
const Link = (props) => createElement('a', props);

const engine = createEngine({
  plugins: { counter: fromComponent(Counter, { attrs: { start: { type: 'integer' } } }) },
  onError: 'throw',
});
const ours = (html) => SmartContent({ engine, html, components: { a: Link } });

const options = {
  replace({ name, attribs, children }) {
    if (name === 'counter') return createElement(Counter, { start: Number(attribs.start) });
    if (name === 'a') return createElement(Link, attributesToProps(attribs, name), domToReact(children, options));
    return undefined;
  },
};
const peer = (html) => createElement('div', null, parse(html, options));

function peerRenders(body) {
  try {
    return renderToString(peer(body)) !== '';
  } catch {
    return false;
  }
}

const all = readBodies(process.argv[2], (index) => `<counter start="${index}"></counter>`).map(({ body }) => body);
const bodies = all.filter(peerRenders);
const megabytes = (bodies.join('').length / 1e6).toFixed(1);
console.log(
  `${bodies.length} bodies, ${megabytes} MB. html-react-parser can't render ${all.length - bodies.length} more.`,
);

const counters = async (convert) => {
  const pages = await Promise.all(bodies.map(async (body) => renderToString(await convert(body))));
  return pages.join('').match(/<button type="button">\d+</g);
};
assert.ok(await counters(ours), 'No tag became a component.');
assert.deepEqual(await counters(ours), await counters(peer));

for (const [title, finish] of [
  ['To elements', () => {}],
  ['To elements, and on to HTML', renderToString],
]) {
  const over = (convert) => async () => {
    for (const body of bodies) finish(await convert(body));
  };
  printRace(title, await race({ SmartContent: over(ours), 'html-react-parser': over(peer) }), 'html-react-parser');
}
