import { join } from 'node:path';
import { createEngine, html } from 'tagloom';
import { vitePlugin } from 'tagloom/static';
import { build, createServer } from 'vite';
import { describe, expect, it, onTestFinished } from 'vitest';
import { folder, readFiles, writeFiles } from '../../support/command.js';

const engine = createEngine({
  plugins: {
    here: ({ url, data }) => `${data.name} at ${url}`,
    widget: () => html`<script type="module" src="/widget.js"></script>`,
    mine: { private: true, render: () => 'secret' },
  },
});

function configOf(root, options) {
  const plugins = [
    vitePlugin(engine, { origin: 'https://example.test', data: { name: 'Ada' }, onDiagnostic() {}, ...options }),
  ];
  return { root, base: '/shop/', configFile: false, logLevel: 'silent', plugins };
}

describe('vitePlugin', () => {
  it('renders each entry of a build, and Vite bundles what the tags write', async () => {
    const root = folder({
      'index.html': '<p><here/></p><widget/>',
      'a b/c.html': '<here/>',
      'widget.js': 'alert("bundled")',
    });
    const input = [join(root, 'index.html'), join(root, 'a b/c.html')];
    await build({ ...configOf(root), build: { rolldownOptions: { input } } });
    const built = readFiles(join(root, 'dist'));
    expect(built['index.html']).toContain('<p>Ada at https://example.test/shop/</p>');
    expect(built['a b/c.html']).toContain('Ada at https://example.test/shop/a%20b/c.html');
    expect(built[/src="\/shop\/(.+?)"/.exec(built['index.html'])[1]]).toContain('bundled');
  });

  it('fails the build on a failed tag, unless told not to', async () => {
    const root = folder({ 'index.html': '\n<mine/>' });
    await expect(build(configOf(root))).rejects.toThrow(/index\.html:2:1 {2}error {2}<mine>/);
    await build(configOf(root, { failOnError: false }));
    expect(readFiles(join(root, 'dist'))['index.html']).toContain('<!-- tagloom: mine failed -->');
  });

  it('renders on the development server, where a failure costs one tag and any page reloads all', async () => {
    const root = folder({ 'a b/index.html': '<here/> <mine/>', 'part.html': '' });
    const heard = [];
    const config = configOf(root, { onDiagnostic: ({ tag }) => heard.push(tag) });
    const server = await createServer({
      ...config,
      server: { host: '127.0.0.1', port: 0 },
      optimizeDeps: { noDiscovery: true },
    });
    onTestFinished(() => server.close());
    await server.listen();
    const page = await (await fetch(`${server.resolvedUrls.local[0]}a%20b/?q=1`)).text();
    expect(page).toContain('Ada at https://example.test/shop/a%20b/ <!-- tagloom: mine failed -->');
    expect(heard).toEqual(['mine']);

    const saving = setInterval(() => writeFiles(root, { 'part.html': String(Math.random()) }), 200);
    onTestFinished(() => clearInterval(saving));
    expect(await new Promise((send) => Object.assign(server.ws, { send }))).toEqual({ type: 'full-reload' });
    clearInterval(saving);
  });
});
