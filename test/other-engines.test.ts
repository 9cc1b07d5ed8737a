import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEngine } from 'tagloom';
import { embedframe, query, rssreader, templateTags } from 'tagloom/plugins';
import { Http, Templates } from 'tagloom/services';
import { loadPlugins } from 'tagloom/static';
import { afterAll, expect, it } from 'vitest';
import { data, plugins } from './support/other-engines.js';
import { startServer } from './support/server.js';

const folder = mkdtempSync(join(tmpdir(), 'tagloom-engines-'));
writeFileSync(join(folder, 'card.html'), '<b>{{? title }}{{ content }}</b>');
const feed = await startServer((_, response) =>
  response.end('<rss><channel><item><title>One</title><link>https://example.com/1</link></item></channel></rss>'),
);
const engine = createEngine({
  plugins: { ...plugins, ...templateTags, rssreader, query, iframe: embedframe },
  syntaxes: ['angle', 'brace', 'bracket', 'comment'],
  providers: [
    { token: Http, useValue: new Http({ allowHosts: [feed.host] }) },
    { token: Templates, useValue: new Templates({ roots: [folder] }) },
  ],
  onError: 'throw',
  onDiagnostic() {},
});
const options = {
  data,
  url: `${feed.url}/?q=bees`,
  request: new Request(feed.url, { headers: { cookie: 'a=1; theme=dark' } }),
};
afterAll(async () => {
  await feed.close();
  rmSync(folder, { recursive: true });
});

const rows = readFileSync('docs/other-engines.md', 'utf8')
  .split('\n')
  .filter((line) => line.startsWith('| ') && !line.startsWith('| There'))
  .map((line) =>
    line
      .slice(2, -2)
      .split(' | ')
      .slice(1)
      .map((cell) => cell.slice(1, -1).replaceAll('\\|', '|')),
  );

function run(source) {
  if (source.startsWith('await ')) {
    const names = { engine, createEngine, templateTags, loadPlugins, folder };
    return new Function(...Object.keys(names), `return (async () => ${source})()`)(...Object.values(names));
  }
  const isTemplate = source.includes('{{') && !/<(each|let) /.test(source);
  return isTemplate ? engine.compile(source).render(data, options) : engine.render(source, options);
}

it('finds the rows of the tables', () => expect(rows.length).toBeGreaterThan(50));

it.each(rows)('%s', async (source, expected) => {
  expect(String(await run(source))).toBe(expected);
});
