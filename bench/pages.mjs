// Tagloom beside lol-html. Usage: pages.mjs [FOLDER of .html files] [PART OF A ROW'S NAME]
// Under Node the peer is html-rewriter-wasm, and under Bun its native HTMLRewriter.
// With BASELINE=FOLDER, a built checkout of another commit takes its turns too, and no row may be a tenth slower than that.
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as nodeBuild from 'tagloom';
import * as edgeBuild from '../dist/edge/index.js';
import { choose } from './support/choose.mjs';
import { densePage, NAMES, namesOf, readPages, withTags } from './support/pages.mjs';
import { htmlparser2, LOL_HTML, lolHtml, postHtml } from './support/peers.mjs';
import { inChunks, pipeThrough, race } from './support/race.mjs';

const WITHIN = ['article', '.entry-content', 'main'];
const LEAST_OF_BASELINE = 0.9;
const [folder, wanted = ''] = process.argv.slice(2);

const pluginOf =
  (build) =>
  ({ attrs }) =>
    build.html`<b data-tag>${attrs.id}</b>`;

function engineWith(build, { names = NAMES, ...options } = {}) {
  const plugins = Object.fromEntries(names.map((name) => [name, pluginOf(build)]));
  return build.createEngine({ plugins, onError: 'throw', ...options });
}

const plain = readPages(folder).map(({ bytes }) => bytes);
const tagged = plain.map(withTags);
const strings = new Map(tagged.map((page) => [page, String(page)]));

function rendering(build, options) {
  const engine = engineWith(build, options);
  return ([page]) => engine.render(page);
}

/** `floor` is the least speed that passes, as a multiple of html-rewriter-wasm's. Under Bun it is 1. */
function rowsOf(node, edge) {
  const engine = engineWith(node);
  const whole = ([page]) => engine.render(page);
  const piping = (chunks) => pipeThrough(engine.stream(), chunks);
  return [
    { name: 'render(bytes)', floor: 6, ours: whole },
    {
      name: 'with brackets and within',
      floor: 3,
      ours: rendering(node, { syntaxes: ['angle', 'bracket'], within: WITHIN }),
      scopes: WITHIN,
    },
    { name: 'pages without tags', floor: 10, ours: whole, pages: plain },
    { name: 'pipeThrough, 64 KiB chunks', floor: 4, ours: piping, chunkBytes: 65_536 },
    { name: 'pipeThrough, 4 KiB chunks', floor: 2.5, ours: piping, chunkBytes: 4096 },
    { name: 'the edge build', floor: 2.5, ours: rendering(edge) },
    { name: '20,000 tags', floor: 5, ours: whole, pages: [densePage()] },
    { name: 'render(string)', ours: ([page]) => engine.render(strings.get(page)) },
    { name: 'angle, bracket and brace on', ours: rendering(node, { syntaxes: ['angle', 'bracket', 'brace'] }) },
    { name: '1,000 names, against ten', ours: rendering(node, { names: namesOf(1000) }) },
  ];
}

const ROWS = [
  ...rowsOf(nodeBuild, edgeBuild),
  { name: 'htmlparser2', ours: ([page]) => htmlparser2(NAMES, page) },
  { name: 'posthtml', ours: ([page]) => postHtml(NAMES, page), rewritesAll: true },
];

const { BASELINE } = process.env;
const baselineBuild = (runtime) => import(pathToFileURL(resolve(BASELINE, 'dist', runtime, 'index.js')).href);
const baselineRows = BASELINE ? rowsOf(await baselineBuild('node'), await baselineBuild('edge')) : [];

const searchAndCopy = (build, options) => {
  const search = rendering(build, options);
  return async (chunks) => Buffer.from(await search(chunks));
};
const emptyStream = (chunks) => pipeThrough(new TransformStream(), chunks);
const callsAlone = (plugin) => () => {
  for (let id = 0; id < 20_000; id++) Buffer.byteLength(String(plugin({ attrs: { id: String(id) } })));
};

/** Each does only a part of a row's work, and so shows what that row can't exceed. */
const BOUNDS = [
  { name: 'bound: search and copy', ours: searchAndCopy(nodeBuild), pages: plain },
  {
    name: 'bound: the same with brackets',
    ours: searchAndCopy(nodeBuild, { syntaxes: ['angle', 'bracket'] }),
    pages: plain,
  },
  { name: 'bound: the same on the edge', ours: searchAndCopy(edgeBuild), pages: plain },
  { name: 'bound: empty stream, 64 KiB', ours: emptyStream, chunkBytes: 65_536 },
  { name: 'bound: empty stream, 4 KiB', ours: emptyStream, chunkBytes: 4096 },
  { name: 'bound: 20,000 calls alone', ours: callsAlone(pluginOf(nodeBuild)), pages: [densePage()] },
];

const textOf = (output) => String(Array.isArray(output) ? Buffer.concat(output) : Buffer.from(output));
const replacements = (text) => text.match(/<b data-tag>\d+/g) ?? [];

/** Gives the number of tags replaced. */
async function checkAgreement({ name, ours, scopes, rewritesAll }, inputs) {
  let tags = 0;
  for (const [at, chunks] of inputs.entries()) {
    const expected = textOf(await lolHtml(NAMES, chunks, scopes));
    const output = textOf(await ours(chunks));
    const agrees = rewritesAll ? String(replacements(output)) === String(replacements(expected)) : output === expected;
    assert.ok(agrees, `${name} disagrees with lol-html on page ${at + 1}`);
    tags += replacements(expected).length;
  }
  return tags;
}

const megabytes = tagged.reduce((total, page) => total + page.length, 0) / 1e6;
console.log(`${tagged.length} pages of ${megabytes.toFixed(1)} MB in all, beside ${LOL_HTML}`);
for (const row of choose([...ROWS, ...BOUNDS], wanted, ({ name }) => name)) {
  const { name, floor, ours, pages = tagged, chunkBytes } = row;
  const inputs = pages.map((page) => (chunkBytes ? inChunks(page, chunkBytes) : [page]));
  const tags = BOUNDS.includes(row) ? '-' : await checkAgreement(row, inputs);
  const overAll = (run) => async () => {
    for (const chunks of inputs) await run(chunks);
  };
  const baseline = baselineRows.find((each) => each.name === name);
  if (baseline) await checkAgreement(baseline, inputs);
  // The peer is timed without scopes, which would slow it down.
  const times = await race({
    peer: overAll((chunks) => lolHtml(NAMES, chunks, undefined, chunkBytes)),
    ours: overAll(ours),
    ...(baseline && { baseline: overAll(baseline.ours) }),
  });
  const ratio = times.peer / times.ours;
  const isUnder = floor !== undefined && ratio < (process.versions.bun ? 1 : floor);
  const share = times.baseline / times.ours;
  if (isUnder || share < LEAST_OF_BASELINE) process.exitCode = 1;
  const notes = [baseline && `${share.toFixed(2)} × the baseline`, isUnder && 'under the floor'].filter(Boolean);
  const milliseconds = [times.ours, times.peer].map((time) => time.toFixed(2).padStart(7)).join(' ms against ');
  console.log(
    `${name.padEnd(30)}${String(tags).padStart(6)} tags ${milliseconds} ${ratio.toFixed(2).padStart(6)} ×  ${notes.join(', ')}`.trimEnd(),
  );
}
