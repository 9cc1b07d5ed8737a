// Builds a site, then one of ten times as many pages, each in a process of its own: node bench/build.mjs [PAGES] [RUNS]
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEngine, html } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { buildSite } from 'tagloom/static';
import { median } from './support/race.mjs';

const MAX_TIME_RATIO = 12;
const MAX_MEMORY_RATIO = 1.5;
const PARAGRAPHS =
  '<p class="text">Bees visit <a href="/flowers">flowers</a> from dawn to dusk, and dance the way home.</p>\n'.repeat(
    60,
  );

const pathOf = (number) => join(`section-${Math.floor(number / 500)}`, `page-${number}.html`);
const pageOf = (number) => `<!doctype html><meta charset="utf-8"><title>Page ${number}</title>
<h1><value of="site"></h1>${PARAGRAPHS}<badge number="${number}"/>${PARAGRAPHS}
<ul><each of="links" as="link"><li><a href="{{ link }}">{{ link }}</a></each></ul>${PARAGRAPHS}`;

async function buildOnce(input, output) {
  const badge = async ({ attrs }) => html`<b>No. ${attrs.number}</b>`;
  const engine = createEngine({ plugins: { ...templateTags, badge } });
  const started = performance.now();
  const result = await buildSite(engine, { input, output, data: { site: 'Bees', links: ['/a', '/b', '/c'] } });
  const seconds = (performance.now() - started) / 1000;
  console.log(JSON.stringify({ ...result, seconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
}

function writeSite(folder, pages) {
  for (let number = 0; number < pages; number++) {
    mkdirSync(join(folder, pathOf(number), '..'), { recursive: true });
    writeFileSync(join(folder, pathOf(number)), pageOf(number));
  }
}

function measure(input, pages) {
  const output = `${input}-built`;
  const run = JSON.parse(execFileSync(process.execPath, [import.meta.filename, '--once', input, output]));
  const written = readdirSync(output, { recursive: true }).filter((name) => name.endsWith('.html')).length;
  const isRendered = readFileSync(join(output, pathOf(pages - 1)), 'utf8').includes(`<b>No. ${pages - 1}</b>`);
  if (written !== pages || run.errors || !isRendered) throw new Error(`The build of ${pages} pages is wrong.`);
  rmSync(output, { recursive: true });
  return run;
}

function compare(smaller, runs) {
  const home = mkdtempSync(join(tmpdir(), 'tagloom-bench-'));
  const sites = [smaller, smaller * 10].map((pages) => ({ pages, input: join(home, String(pages)), runs: [] }));
  try {
    for (const { input, pages } of sites) writeSite(input, pages);
    for (let run = 0; run < runs; run++) for (const site of sites) site.runs.push(measure(site.input, site.pages));
  } finally {
    rmSync(home, { recursive: true });
  }
  const typical = (site, key) => median(site.runs.map((run) => run[key]));
  console.log(`Pages of ${(pageOf(0).length / 1000).toFixed(0)} kB with three tags; the median of ${runs} runs.`);
  for (const site of sites) {
    const figures = `${typical(site, 'seconds').toFixed(2)} s, ${typical(site, 'megabytes').toFixed(0)} MB at its peak`;
    console.log(`${String(site.pages).padStart(7)} pages: ${figures}`);
  }
  const [time, memory] = ['seconds', 'megabytes'].map((key) => typical(sites[1], key) / typical(sites[0], key));
  console.log(`Time: ${time.toFixed(1)} times (at most ${MAX_TIME_RATIO}).`);
  console.log(`Memory: ${memory.toFixed(2)} times (at most ${MAX_MEMORY_RATIO}).`);
  if (time > MAX_TIME_RATIO || memory > MAX_MEMORY_RATIO) process.exitCode = 1;
}

const [first, ...rest] = process.argv.slice(2);
if (first === '--once') await buildOnce(...rest);
else compare(Number(first ?? 1000), Number(rest[0] ?? 3));
