import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { createEngine, html } from 'tagloom';
import { query, templateTags } from 'tagloom/plugins';
import { createEngine as createEdgeEngine } from '../../dist/edge/index.js';
import {
  ALL_SYNTAXES,
  aroundGuard,
  descendantSelectors,
  editorsPage,
  elementTrees,
  expressionSoup,
  htmlWithProbes,
  ordinaryHtml,
  plainAttributes,
  probesByParse5,
  smartSoup,
} from './generators.mjs';
import { guardProperties } from './guard-properties.mjs';
import { outputProperties } from './output-properties.mjs';
import { nodesOf, streamed } from './property-tools.mjs';

// The tests run each property briefly with a fixed seed; bench/fuzz.mjs runs them at length.

const show = ({ name, attrs, args, body, sections }) =>
  html`(${name} ${JSON.stringify([attrs, args])}${body}${sections.map((section) => ['|', section.body])})`;
const plugins = {
  echo: show,
  solo: { body: 'none', inAttributes: true, render: show },
  block: { display: 'block', render: async (tag) => show(tag) },
  rule: { display: 'block', body: 'none', render: show },
  members: { guard: true, render: () => 'hidden' },
  parts: { display: 'block', sections: ['part'], render: show },
  greet: { methods: { loud: show } },
};
const everySyntax = createEngine({ plugins, syntaxes: ALL_SYNTAXES });
/** So many first characters are too many for the WebAssembly. */
const UNUSED_SYNTAXES = [...'~^%$'].map((open) => ({ open, close: open }));
const variants = [
  createEngine({ plugins, syntaxes: ['bracket', 'angle', ...UNUSED_SYNTAXES] }),
  everySyntax,
  createEngine({
    plugins,
    syntaxes: ALL_SYNTAXES,
    onError: 'keep',
    limits: { tagBytes: 24, bodyBytes: 30, concurrency: 2 },
  }),
  // With this limit, what waits for a closer is set aside after ten bytes.
  createEngine({ plugins, syntaxes: ALL_SYNTAXES, onError: 'keep', limits: { bodyBytes: 320 } }),
  createEngine({ plugins, syntaxes: ALL_SYNTAXES, within: 'p' }),
  createEngine({ plugins, syntaxes: ['bracket', 'angle'] }),
];
const probing = [createEngine, createEdgeEngine].map((create) =>
  create({ plugins: { probe: { body: 'none', render: () => '§' } }, onDiagnostic() {} }),
);
/** The fast path reads a page in blocks of this size. */
const BLOCK_BYTES = 32_768;
const guarding = [
  {},
  { within: '.post' },
  { within: 'main .post', onError: 'keep' },
  { limits: { bodyBytes: 640 } },
].map((options) =>
  createEngine({ plugins: { ...plugins, ...templateTags }, syntaxes: ['angle', 'bracket'], ...options }),
);
const sizes = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1, maxLength: 5 });

async function observed(run) {
  const seen = [];
  const output = await run({
    countsLines: true,
    onDiagnostic: ({ code, line, column }) => seen.push([code, line, column]),
  });
  return { output, seen: seen.sort() };
}

function shape(node) {
  return [
    node.nodeName,
    node.attrs?.map(({ name }) => name),
    node.childNodes?.filter(({ nodeName }) => nodeName !== '#text').map(shape),
  ];
}

/** Whether a comment holds this offset, or an end tag follows that may close a code element around it. */
function mayBeSample(source, offset) {
  const isInComment = nodesOf(parseFragment(source, { sourceCodeLocationInfo: true })).some(
    ({ nodeName, sourceCodeLocation: at }) =>
      nodeName === '#comment' && at.startOffset < offset && offset < at.endOffset,
  );
  const closes = (name) => source.slice(0, offset).includes(`<${name}>`) && source.includes(`</${name}>`, offset);
  return isInComment || closes('code') || closes('pre');
}

/** A tree as HTML, in which `probe` is told of the elements around each `<probe>`. */
function written(nodes, probe, around = []) {
  const each = (node) => {
    if (typeof node === 'string') return node === '<probe>' ? probe(around) : node;
    return `<${node.name} class="${node.classes}">${written(node.nodes, probe, [...around, node])}</${node.name}>`;
  };
  return nodes.map(each).join('');
}

function isSelected(selector, around) {
  const matches = (compound, { name, classes }) => {
    const [wantedName, wantedClass] = compound.split('.');
    return (
      (!wantedName || wantedName === name.toLowerCase()) && (!wantedClass || classes.split(' ').includes(wantedClass))
    );
  };
  return (
    around.reduce((rest, node) => (rest[0] && matches(rest[0], node) ? rest.slice(1) : rest), selector).length === 0
  );
}

const link = { body: 'none', inAttributes: true, render: ({ data }) => data.q };
const editing = createEngine({
  plugins: { ...templateTags, query, link },
  syntaxes: ['angle', 'bracket'],
  onDiagnostic() {},
});

function holdsScript(source) {
  const isScript = ({ name, value }) =>
    /^on(?:focus|error)$/.test(name) || (name === 'href' && /^\s*javascript:/.test(value));
  return nodesOf(parseFragment(source)).some((node) => node.tagName === 'script' || node.attrs?.some(isScript));
}

const page = everySyntax.compile(
  `<p title={{ x }} class="a {{ x }}" id='{{ x }}'>{{ x }}<a href="{{ x }}" data-y=a{{ x }}b>{{ x | upper }}</a></p>
  <textarea>{{ x }}</textarea><svg><title>{{ x }}</title></svg><script>let x = {{ x | json }}</script><i lang={{? x }} hidden></i>`,
);
const hostile = fc.oneof(
  fc.string({ unit: 'binary' }),
  ordinaryHtml,
  smartSoup,
  fc.constantFrom('', '{{ x }}', '</textarea><b>'),
);

export const properties = {
  ...guardProperties,
  ...outputProperties,

  'any chunking gives the same output and diagnostics': fc.asyncProperty(
    smartSoup,
    sizes,
    fc.nat(variants.length - 1),
    async (source, chunkSizes, variant) => {
      const engine = variants[variant];
      const whole = await observed((options) => engine.render(source, options));
      assert.deepEqual(await observed((options) => streamed(engine, source, chunkSizes, options)), whole);
      assert.deepEqual(await observed((options) => streamed(engine, source, [1], options)), whole);
    },
  ),

  'no markup around a whole guard shows its body, in any chunking': fc.asyncProperty(
    aroundGuard,
    sizes,
    fc.nat(guarding.length - 1),
    async ([before, inside, after], chunkSizes, variant) => {
      const source = `${before}[members]SECRET${inside}SECRET[/members]${after}`;
      const whole = await observed((options) => guarding[variant].render(source, options));
      assert.deepEqual(await observed((options) => streamed(guarding[variant], source, chunkSizes, options)), whole);
      const ends = [before.length, source.length - after.length - 1];
      if (!ends.some((offset) => mayBeSample(source, offset))) assert.doesNotMatch(whole.output, /SECRET/);
    },
  ),

  "an editor's page gets no script that it lacked": fc.asyncProperty(editorsPage, async ([body, [open, close], q]) => {
    // The last `>` ends any tag that is left open, which parse5 would drop.
    const source = `${open}${body}${close}<p>"'>`;
    const output = await editing.render(source, { data: { q }, url: `/?q=${encodeURIComponent(q)}` });
    assert.ok(holdsScript(source) || !holdsScript(output), output);
  }),

  'a page without tags is unchanged': fc.asyncProperty(
    ordinaryHtml,
    fc.uint8Array(),
    sizes,
    async (source, noise, chunkSizes) => {
      const bytes = Buffer.concat([noise, Buffer.from(source)]);
      assert.equal(await everySyntax.render(source), source);
      assert.equal(await streamed(everySyntax, source, chunkSizes), source);
      assert.deepEqual(Buffer.from(await everySyntax.render(bytes)), bytes);
    },
  ),

  'recognition agrees with parse5': fc.asyncProperty(htmlWithProbes, sizes, async (source, chunkSizes) => {
    const expected = probesByParse5(source).reduceRight(
      (text, [start, end]) => `${text.slice(0, start)}§${text.slice(end)}`,
      source,
    );
    const lead = 'x'.repeat(BLOCK_BYTES - Math.floor((source.length * chunkSizes[0]) / 50));
    for (const engine of probing) {
      assert.equal(await engine.render(source), expected);
      assert.equal((await engine.render(lead + source)).slice(lead.length), expected);
      assert.equal(await streamed(engine, source, chunkSizes), expected);
      assert.equal(
        await streamed(
          engine,
          source,
          chunkSizes.map((size) => size * 8),
        ),
        expected,
      );
    }
  }),

  'within selects what CSS would': fc.asyncProperty(
    elementTrees,
    fc.array(descendantSelectors, { minLength: 1, maxLength: 3 }),
    sizes,
    async (tree, selectors, chunkSizes) => {
      const within = selectors.map((selector) => selector.join(' '));
      const engine = createEngine({ plugins: { probe: { body: 'none', render: () => '§' } }, within });
      const source = written(tree, () => '<probe>');
      const expected = written(tree, (around) =>
        selectors.some((each) => isSelected(each, around)) ? '§' : '<probe>',
      );
      assert.equal(await engine.render(source), expected);
      assert.equal(await streamed(engine, source, chunkSizes), expected);
    },
  ),

  'a plainly written tag reads as it does with other blanks': fc.property(plainAttributes, (attributes) => {
    const read = (blank) => everySyntax.find(`<solo${blank}${attributes}`).map(({ attrs, args }) => [attrs, args]);
    assert.deepEqual(read(' '), read('\t'));
  }),

  'check, find and strip take any page': fc.property(smartSoup, fc.boolean(), (source, template) => {
    assert.ok(everySyntax.check(source, { template }).every(({ line, column }) => line >= 1 && column >= 1));
    const isChanged = everySyntax.strip(source) !== source;
    assert.ok(isChanged || everySyntax.find(source).length === 0);
  }),

  'whatever a slot holds, parse5 sees the same elements and attribute names': fc.asyncProperty(hostile, async (x) => {
    const expected = shape(parseFragment(await page.render({ x: 'x' })));
    assert.deepEqual(shape(parseFragment(await page.render({ x }))), expected);
  }),

  'an expression renders, or fails with its place': fc.asyncProperty(expressionSoup, async (text) => {
    const data = { a: 'text', b: { a: 1 }, list: [1, 'two'] };
    try {
      assert.doesNotMatch(
        await everySyntax.compile(`{{ ${text} }}`, { name: 't' }).render(data),
        /function|\[object|undefined/,
      );
    } catch (error) {
      assert.match(error.message, /^t:1:\d+: /);
    }
  }),
};
