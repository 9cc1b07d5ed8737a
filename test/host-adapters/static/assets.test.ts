import { join } from 'node:path';
import { createEngine } from 'tagloom';
import { buildSite, vitePlugin } from 'tagloom/static';
import { build, createLogger, createServer } from 'vite';
import { describe, expect, it, onTestFinished } from 'vitest';
import { assetsLinkedIn, BADGE, BADGE_FILES, badge, builtAt, fetchText } from '../../support/assets.js';
import { folder, linkedFolder, readFiles, runNode, tagloom } from '../../support/command.js';
import { ELEVENTY, ELEVENTY_MODULE } from '../../support/eleventy.js';

const SITE = 'https://example.test';
const engine = createEngine({ plugins: { badge } });

async function expectLinksToWork(output, base) {
  const files = readFiles(output);
  const found = await assetsLinkedIn(files['a/index.html'], `${base}a/`, builtAt(base, files));
  expect(found).toEqual(BADGE_FILES);
  expect(files['a/index.html']).not.toContain('vite-ignore');
}

it.each([
  [undefined, undefined],
  [`${SITE}/my%20shop/`, undefined],
  [`${SITE}/shop/`, '/shop/_tags'],
])('buildSite writes them for the origin %s and the actionPrefix %s', async (origin, actionPrefix) => {
  const root = folder({ 'in/a/index.html': '<badge>' });
  const options = { input: join(root, 'in'), output: join(root, 'out'), origin };
  await buildSite(createEngine({ plugins: { badge }, actionPrefix }), options);
  await expectLinksToWork(options.output, origin ?? `${SITE}/`);
});

it('tagloom build writes them under a base path', async () => {
  const cwd = folder({ 'in/a/index.html': '<badge>', 'plugins/badge.mjs': `export default ${BADGE};` });
  const { code } = await tagloom(['build', 'in', 'out', '--plugins', 'plugins', '--origin', `${SITE}/shop`], { cwd });
  expect(code).toBe(0);
  await expectLinksToWork(join(cwd, 'out'), `${SITE}/shop/`);
});

describe('Vite', () => {
  function project(base) {
    const complaints = [];
    const note = (message) => complaints.push(message);
    const customLogger = { ...createLogger('silent'), warn: note, warnOnce: note, error: note };
    const root = folder({ 'a/index.html': '<badge>' });
    return {
      root,
      complaints,
      config: { root, base, customLogger, logLevel: 'silent', configFile: false, plugins: [vitePlugin(engine)] },
    };
  }

  it.each([
    ['/', `${SITE}/`],
    ['/shop/', `${SITE}/shop/`],
    ['./', `${SITE}/anywhere/`],
    ['https://cdn.test/x/', 'https://cdn.test/x/'],
  ])('builds them with the base %s', async (base, servedAt) => {
    const { root, config, complaints } = project(base);
    await build({ ...config, build: { rolldownOptions: { input: join(root, 'a/index.html') } } });
    await expectLinksToWork(join(root, 'dist'), servedAt);
    expect(complaints).toEqual([]);
  });

  it.each(['/shop/', './'])('serves them in development with the base %s', async (base) => {
    const { config, complaints } = project(base);
    const options = { server: { host: '127.0.0.1', port: 0 }, optimizeDeps: { noDiscovery: true } };
    const server = await createServer({ ...config, ...options });
    onTestFinished(() => server.close());
    await server.listen();
    const url = `${server.resolvedUrls.local[0]}a/`;
    expect([await assetsLinkedIn(await fetchText(url), url, fetchText), complaints]).toEqual([BADGE_FILES, []]);
  });
});

describe('Eleventy', () => {
  it.each([
    [[], ['--pathprefix=shop'], undefined],
    [[], [], `${SITE}/shop/`],
    [['IdAttributePlugin'], ['--pathprefix=shop'], `${SITE}/shop/`],
    [['HtmlBasePlugin'], ['--pathprefix=shop'], `${SITE}/shop/`],
  ])('writes them with %j, the flags %j and the origin %s', async (plugins, flags, origin) => {
    const cwd = linkedFolder({
      'a.html': '<badge>',
      'eleventy.config.mjs': `import { createEngine } from 'tagloom'; import { eleventyPlugin } from 'tagloom/static';
        import { ${plugins} } from '${ELEVENTY_MODULE}';
        export default (config) => {
          config.addPlugin(eleventyPlugin(createEngine({ plugins: { badge: ${BADGE} } }), ${JSON.stringify({ origin })}));
          for (const plugin of [${plugins}]) config.addPlugin(plugin);
        };`,
    });
    expect(await runNode([ELEVENTY, '--output=out', ...flags], { cwd })).toMatchObject({ code: 0, stderr: '' });
    await expectLinksToWork(join(cwd, 'out'), `${SITE}/shop/`);
  });
});
