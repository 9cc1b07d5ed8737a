// Tagloom beside lol-html. Usage: pages.mjs [FOLDER of .html files] [PART OF A ROW'S NAME]
// Under Node the peer is html-rewriter-wasm, and under Bun its native HTMLRewriter.
import assert from 'node:assert/strict';
import * as nodeBuild from 'tagloom';
import * as edgeBuild from '../dist/edge/index.js';
import { densePage, NAMES, namesOf, readPages, withTags } from './support/pages.mjs';
import { htmlparser2, LOL_HTML, lolHtml, postHtml } from './support/peers.mjs';
import { inChunks, pipeThrough, race } from './support/race.mjs';

const WITHIN = ['article', '.entry-content', 'main'];
const [folder, wanted = ''] = process.argv.slice(2);

function engineWith({ build = nodeBuild, names = NAMES, ...options } = {}) {
  const plugin = ({ attrs }) => build.html`<b data-tag>${attrs.id}</b>`;
  const plugins = Object.fromEntries(names.map((name) => [name, plugin]));
  return build.createEngine({ plugins, onError: 'throw', ...options });
}

const plain = readPages(folder);
const tagged = plain.map(withTags);
const engine = engineWith();

const rendering = (options) => {
  const own = options ? engineWith(options) : engine;
  return ([page]) => own.render(page);
};
const piping = (chunks) => pipeThrough(engine.stream(), chunks);
const strings = new Map(tagged.map((page) => [page, String(page)]));

/** `floor` is the least speed that passes, as a multiple of html-rewriter-wasm's. Under Bun it is 1. */
const ROWS = [
  { name: 'render(bytes)', floor: 6, ours: rendering() },
  {
    name: 'with brackets and within',
    floor: 3,
    ours: rendering({ syntaxes: ['angle', 'bracket'], within: WITHIN }),
    scopes: WITHIN,
  },
  { name: 'pages without tags', floor: 10, ours: rendering(), pages: plain },
  { name: 'pipeThrough, 64 KiB chunks', floor: 4, ours: piping, chunkBytes: 65_536 },
  { name: 'pipeThrough, 4 KiB chunks', floor: 2.5, ours: piping, chunkBytes: 4096 },
  { name: 'the edge build', floor: 2.5, ours: rendering({ build: edgeBuild }) },
  { name: '20,000 tags', floor: 5, ours: rendering(), pages: [densePage()] },
  { name: 'render(string)', ours: ([page]) => engine.render(strings.get(page)) },
  { name: 'angle, bracket and brace on', ours: rendering({ syntaxes: ['angle', 'bracket', 'brace'] }) },
  { name: '1,000 names, against ten', ours: rendering({ names: namesOf(1000) }) },
  { name: 'htmlparser2', ours: ([page]) => htmlparser2(NAMES, page) },
  { name: 'posthtml', ours: ([page]) => postHtml(NAMES, page), rewritesAll: true },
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
for (const row of ROWS.filter(({ name }) => name.includes(wanted))) {
  const { name, floor, ours, pages = tagged, chunkBytes } = row;
  const inputs = pages.map((page) => (chunkBytes ? inChunks(page, chunkBytes) : [page]));
  const tags = await checkAgreement(row, inputs);
  const overAll = (run) => async () => {
    for (const chunks of inputs) await run(chunks);
  };
  // The peer is timed without scopes, which would slow it down.
  const times = await race({
    peer: overAll((chunks) => lolHtml(NAMES, chunks, undefined, chunkBytes)),
    ours: overAll(ours),
  });
  const ratio = times.peer / times.ours;
  const isUnder = floor !== undefined && ratio < (process.versions.bun ? 1 : floor);
  if (isUnder) process.exitCode = 1;
  const milliseconds = [times.ours, times.peer].map((time) => time.toFixed(2).padStart(7)).join(' ms against ');
  console.log(
    `${name.padEnd(30)}${String(tags).padStart(6)} tags ${milliseconds} ${ratio.toFixed(2).padStart(6)} ×${isUnder ? '  under the floor' : ''}`,
  );
}
