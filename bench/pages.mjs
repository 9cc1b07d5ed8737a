// Tagloom beside other rewriters. Usage: pages.mjs [FOLDER of .html files]
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createEngine, html } from 'tagloom';
import { htmlparser2, lolHtml, postHtml } from './support/peers.mjs';
import { inChunks, printRace, race, streamThrough } from './support/race.mjs';

const namesOf = (count) => Array.from({ length: count }, (_, index) => `widget${index}`);
const names = namesOf(10);
const tag = (index) => `<${names[index % 10]} id="${index}"></${names[index % 10]}>`;

function engineWith(count, syntaxes) {
  const plugin = ({ attrs }) => html`<b data-tag>${attrs.id}</b>`;
  return createEngine({
    plugins: Object.fromEntries(namesOf(count).map((name) => [name, plugin])),
    syntaxes,
    onError: 'throw',
  });
}

function readPages(folder) {
  if (folder) {
    return readdirSync(folder).flatMap((name) =>
      name.endsWith('.html') ? readFileSync(join(folder, name), 'latin1') : [],
    );
  }
  console.log('No folder given, so these are generated pages. Real ones tell more.');
  const block =
    '<div class="card"><a href="/a?b=1" title="More">Read</a><p>Some <em>plain</em> words of an article.</p></div>\n';
  return Array.from({ length: 20 }, (_, index) => `<meta charset="utf-8">${block.repeat(500 + index * 100)}`);
}

function withTags(page) {
  let count = 0;
  return Buffer.from(
    page.replace(/<\/p>/gi, (end) => (++count % 3 ? end : end + tag(count))),
    'latin1',
  );
}

async function compare(title, pages, extra) {
  const engine = engineWith(10);
  const chunked = pages.map((page) => inChunks(page, 65_536));
  const strings = pages.map(String);
  const contenders = {
    'lol-html': (at) => lolHtml(names, [pages[at]]),
    'lol-html, 64 KiB chunks': (at) => lolHtml(names, chunked[at]),
    'render(bytes)': (at) => engine.render(pages[at]),
    'render(string)': (at) => engine.render(strings[at]),
    async 'stream(), 64 KiB chunks'(at) {
      const parts = [];
      await streamThrough(engine, chunked[at], (part) => parts.push(part));
      return parts;
    },
    ...Object.fromEntries(Object.entries(extra).map(([name, other]) => [name, (at) => other.render(pages[at])])),
    htmlparser2: (at) => htmlparser2(names, pages[at]),
    posthtml: (at) => postHtml(names, pages[at]),
  };
  const tags = await checkAgreement(contenders, pages.length);
  const overAll = (run) => async () => {
    for (let at = 0; at < pages.length; at++) await run(at);
  };
  const times = await race(Object.fromEntries(Object.entries(contenders).map(([name, run]) => [name, overAll(run)])));
  const megabytes = (pages.reduce((total, page) => total + page.length, 0) / 1e6).toFixed(1);
  printRace(`${title}: ${megabytes} MB, ${tags} tags`, times, 'lol-html');
}

/** posthtml writes every page anew, so only its replacements can be compared. The rest must agree to the byte. */
async function checkAgreement(contenders, count) {
  const replacements = (text) => text.match(/<b data-tag>\d+/g) ?? [];
  const textOf = (output) => String(Array.isArray(output) ? Buffer.concat(output) : Buffer.from(output));
  let tags = 0;
  for (let at = 0; at < count; at++) {
    const expected = textOf(await contenders['lol-html'](at));
    tags += replacements(expected).length;
    for (const [name, run] of Object.entries(contenders)) {
      const output = textOf(await run(at));
      const agrees =
        name === 'posthtml' ? String(replacements(output)) === String(replacements(expected)) : output === expected;
      assert.ok(agrees, `${name} disagrees with lol-html on page ${at + 1}`);
    }
  }
  return tags;
}

const pages = readPages(process.argv[2]).map(withTags);
await compare(`${pages.length} pages, a tag after every third paragraph`, pages, {
  'render(bytes), angle, bracket and brace on': engineWith(10, ['angle', 'bracket', 'brace']),
  'render(bytes), 1,000 names': engineWith(1000),
});
const dense = Array.from({ length: 20_000 }, (_, index) => `<p>Some words ${tag(index)} around a tag.</p>\n`);
await compare('One dense page', [Buffer.from(dense.join(''))], {});
