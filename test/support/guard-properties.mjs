import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { createEngine, html } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { streamed } from './property-tools.mjs';

const show = ({ body, data }) => (data.member ? body : 'JOIN');
const engine = createEngine({
  syntaxes: ['bracket'],
  onError: 'throw',
  onDiagnostic() {},
  plugins: {
    ...templateTags,
    block: { guard: true, display: 'block', render: show },
    inline: { guard: true, render: async (tag) => show(tag) },
    rendered: { guard: true, render: ({ body, data }) => (data.member ? body.render() : 'JOIN') },
    boxed: { guard: true, display: 'block', render: (tag) => html`<div>${show(tag)}</div>` },
  },
});

/** A document as a list of tags, and of slots for words, between any two of which an editor can type. */
const WORD = 'word';
const element = (name, content, attributes = '') =>
  content.map((parts) => [`<${name}${attributes}>`, ...parts, `</${name}>`]);
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.flat());
const { blocks } = fc.letrec((tie) => {
  const text = some(tie('inline'));
  const flow = fc.oneof({ maxDepth: 2, depthIdentifier: 'block' }, text, tie('blocks'));
  return {
    inline: fc.oneof(
      { maxDepth: 2 },
      fc.constant([WORD]),
      fc.constant([WORD, '<br>', WORD]),
      ...['strong', 'em'].map((name) => element(name, text)),
      element('span', text, ' style="color: red"'),
    ),
    blocks: some(
      fc.oneof(
        { maxDepth: 2, depthIdentifier: 'block' },
        element('p', text),
        element('p', text),
        element('h2', text),
        element('blockquote', tie('blocks')),
        ...['ul', 'ol'].map((name) => element(name, some(element('li', flow)))),
        element('table', element('tbody', some(element('tr', some(element('td', flow)))))),
      ),
    ),
  };
});

/** A place is a word's slot, and says whether the tag stands before the word, after it, or in its stead. */
const place = fc.tuple(fc.nat(), fc.constantFrom('before', 'after', 'instead'));

/** Types `tags` into a document in order. Each word gets the number of the tags before it, and its own. */
function typeInto(parts, places, tags) {
  const slots = parts.flatMap((part, index) => (part === WORD ? index : []));
  const sorted = places.map(([at, side]) => [slots[at % slots.length], side]).sort(([a], [b]) => a - b);
  let typed = 0;
  const withWords = parts.map((part, index) => {
    if (part !== WORD) return part;
    const sides = sorted.filter(([slot]) => slot === index).map(([, side]) => side);
    const type = (count) => Array.from({ length: count }, () => tags[typed++]).join('');
    const before = type(sides.filter((side) => side !== 'after').length);
    const word = sides.includes('instead') ? '' : `w${typed}_${index};`;
    return before + word + type(sides.filter((side) => side === 'after').length);
  });
  return `<div><section>${withWords.join('')}</section><footer>w${tags.length}_end;</footer></div>`;
}

/** Lists each word with the elements that a browser puts around it. */
function wordsIn(markup, ignored) {
  const words = (node, path) => [
    ...(node.value?.match(/w\d_\w+/g) ?? []).map((word) => `${word} in ${path.join('>')}`),
    ...(node.childNodes ?? []).flatMap((child) =>
      words(child, child.tagName && !ignored(child, path) ? [...path, child.tagName] : path),
    ),
  ];
  return words(parseFragment(markup), []);
}

function assertWellFormed(markup) {
  const open = [];
  for (const [, slash, name] of markup.matchAll(/<(\/?)(?!br)(\w+)/g)) {
    if (slash) assert.equal(open.pop(), name, markup);
    else open.push(name);
  }
  assert.deepEqual(open, [], markup);
}

/** `hidden` gives, for a guest and for a member, the numbers of the stretches between `tags` that are hidden. */
const GUARDS = [
  { tags: ['[block]', '[/block]'], hidden: [[1], []], dropsParagraph: true },
  { tags: ['[inline]', '[/inline]'], hidden: [[1], []] },
  { tags: ['[rendered]', '[/rendered]'], hidden: [[1], []] },
  { tags: ['[boxed]', '[/boxed]'], hidden: [[1], []], dropsParagraph: true, hasBox: true },
  { tags: ['[if test="member"]w1_a;', '[else]', '[/if]'], hidden: [[1], [2]] },
  { tags: ['[inline]', '[unless test="member"]w2_a;', '[/unless]', '[/inline]'], hidden: [[1, 2, 3], [2]] },
  { tags: ['[block]', '[/block]', '[block]', '[/block]'], hidden: [[1, 3], []], dropsParagraph: true },
];

export const guardProperties = {
  "a guard across an editor's elements leaves each word that shows in its own elements": fc.asyncProperty(
    blocks,
    fc.array(place, { minLength: 4, maxLength: 4 }),
    fc.constantFrom(...GUARDS),
    fc.integer({ min: 1, max: 40 }),
    async (parts, places, { tags, hidden, dropsParagraph, hasBox }, chunkSize) => {
      const page = typeInto(parts, places.slice(0, tags.length), tags);
      // A block tag takes the place of a paragraph that it fills, and a browser ends a paragraph at a plugin's box.
      const ignored = ({ tagName }, path) =>
        (dropsParagraph && tagName === 'p') || (hasBox && path.length > 0 && /^(?:div|span)$/.test(tagName));
      for (const member of [false, true]) {
        const output = await engine.render(page, { data: { member } });
        const shown = wordsIn(page, ignored).filter((word) => !hidden[Number(member)].includes(Number(word[1])));
        assert.deepEqual(wordsIn(output, ignored), shown, `${page}\n${output}`);
        if (!hasBox) assertWellFormed(output);
        assert.equal(await streamed(engine, page, [chunkSize], { data: { member } }), output);
      }
    },
  ),
};
