import { mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { folder, readFiles, startTagloom, tagloom, writeFiles } from '../../support/command.js';

const STALLED = {
  'tagloom.config.js': `export default { timeout: 60_000, plugins: { stall() { console.error('stalled'); return new Promise(() => {}); } } };`,
  // Large enough to be streamed, so that most of it is on the disk when the tag stalls.
  'in/big.html': `${'<p>new</p>\n'.repeat(400_000)}<stall/>`,
  'out/big.html': 'old',
};

describe('tagloom build', () => {
  it('builds, sums up, and leaves out the folders of templates and plugins', async () => {
    const cwd = folder({
      'in/INDEX.HTM': '<include src="a.html"/> <here/>',
      'in/a.css': 'a {}',
      'in/_parts/a.html': '{{ name }}',
      'in/_tags/here.js': 'export default ({ url }) => url.href;',
      'data.json': '{ "name": "Ada" }',
    });
    const flags = ['--templates', 'in/_parts', '--plugins', 'in/_tags', '--data', 'data.json'];
    const { code, stdout, stderr } = await tagloom(
      ['build', 'in', 'out', '--origin', 'https://example.test', ...flags],
      { cwd },
    );
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(stdout).toMatch(/^Built out in [\d.]+ s: 1 page, 1 file copied\.\n$/);
    expect(readFiles(join(cwd, 'out'))).toEqual({ 'INDEX.HTM': 'Ada https://example.test/', 'a.css': 'a {}' });
  });

  it('leaves out a folder of templates that only the config names', async () => {
    const cwd = folder({
      'in/a.html': '<include src="b.html"/>',
      'in/parts/b.html': 'b',
      'tagloom.config.js': `import { Templates } from 'tagloom/services';
        export default { providers: [{ token: Templates, useValue: new Templates({ roots: ['in/parts'] }) }] };`,
    });
    await tagloom(['build', 'in', 'out'], { cwd });
    expect(readFiles(join(cwd, 'out'))).toEqual({ 'a.html': 'b' });
  });

  it('exits 1 if a tag failed, and names the page behind a template', async () => {
    const cwd = folder({ 'in/a.html': '<include src="t.html"/>', 't/t.html': '\n<query/>' });
    const { code, stdout, stderr } = await tagloom(['build', 'in', 'out', '--templates', 't'], { cwd });
    expect(stderr).toMatch(/^t\.html:2:1 {2}error {2}<query> .* \(in in\/a\.html\)\n$/);
    expect(stdout).toContain('1 tag failed');
    expect(code).toBe(1);
  });

  it.each([
    [['in'], 'OUT is missing'],
    [['gone', 'out'], "Can't read gone"],
    [['in', 'in/out'], 'overlap'],
    [['in', '.', '--watch'], 'overlap'],
  ])('refuses %j', async (args, message) => {
    const { code, stderr } = await tagloom(['build', ...args], { cwd: folder({ 'in/a.html': '' }) });
    expect(stderr).toContain(message);
    expect(code).toBe(2);
  });

  it('shows progress on a terminal, and clears it', async () => {
    const cwd = folder({ 'in/a.html': '', 'tagloom.config.js': 'process.stderr.isTTY = true; export default {};' });
    const { stderr } = await tagloom(['build', 'in', 'out'], { cwd, env: { TERM: 'xterm' } });
    expect(stderr).toBe('Building: 1 page, 0 files copied\r\x1b[K');
  });

  it('leaves no half page when it is interrupted', async () => {
    const cwd = folder(STALLED);
    const building = startTagloom(['build', 'in', 'out'], { cwd });
    await building.waitFor(/stalled/);
    expect((await building.stop('SIGINT')).code).toBe(130);
    expect(readdirSync(join(cwd, 'out'))).toEqual(['big.html']);
    expect(readFiles(join(cwd, 'out'))['big.html']).toBe('old');
  });

  it('leaves no half page when it is killed, and the next build sweeps up', async () => {
    const cwd = folder(STALLED);
    const building = startTagloom(['build', 'in', 'out'], { cwd });
    await building.waitFor(/stalled/);
    await building.stop('SIGKILL');
    expect(readFiles(join(cwd, 'out'))['big.html']).toBe('old');
    expect(readdirSync(join(cwd, 'out'))).toHaveLength(2);
    writeFiles(cwd, { 'in/big.html': 'new' });
    await tagloom(['build', 'in', 'out'], { cwd });
    expect(readdirSync(join(cwd, 'out'))).toEqual(['big.html']);
  });
});

describe('tagloom build --watch', () => {
  async function watching(files, ...flags) {
    const cwd = folder(files);
    const command = startTagloom(['build', 'in', 'out', '--watch', ...flags], { cwd });
    await command.waitFor(/Watching/);
    const built = (expected) => vi.waitFor(() => expect(readFiles(join(cwd, 'out'))).toEqual(expected), 20_000);
    return { ...command, built, at: (path) => join(cwd, path), write: (more) => writeFiles(cwd, more) };
  }

  it('follows pages that change, appear and go, and builds only those', async () => {
    const config = 'let runs = 0; export default { plugins: { run: () => ++runs } };';
    const site = await watching({
      'in/a.html': 'a',
      'in/same.html': '<run>',
      'out/own.txt': '',
      'tagloom.config.js': config,
    });
    const kept = { 'same.html': '1', 'own.txt': '' };
    site.write({ 'a.new': 'saved by a rename' });
    renameSync(site.at('a.new'), site.at('in/a.html'));
    await site.built({ ...kept, 'a.html': 'saved by a rename' });
    site.write({ 'in/a.html': 'again', 'in/new/deep/b.html': 'b' });
    await site.built({ ...kept, 'a.html': 'again', 'new/deep/b.html': 'b' });
    site.write({ 'in/new/deep/b.html': 'c' });
    await site.built({ ...kept, 'a.html': 'again', 'new/deep/b.html': 'c' });
    rmSync(site.at('in/new'), { recursive: true });
    await site.built({ ...kept, 'a.html': 'again' });
    expect((await site.stop()).code).toBe(0);
    expect(readdirSync(site.at('out'))).toEqual(['a.html', 'own.txt', 'same.html']);
  });

  it('reloads plugins, what they import, templates, data and the config', async () => {
    const files = {
      'in/a.html': '<x/> <include src="t.html"/> <y/> <z/>',
      'p/x.ts': `import { word } from '../lib/word'; import old from '../lib/old.cjs'; export default () => word + old;`,
      'lib/word.ts': `export const word = 'a';`,
      'lib/old.cjs': `module.exports = require('./older.cjs');`,
      'lib/older.cjs': 'module.exports = 1;',
      't/t.html': '{{ n }}',
      'data.json': '{ "n": 1 }',
    };
    const site = await watching(files, '--plugins', 'p', '--templates', 't', '--data', 'data.json');
    for (const [change, page] of [
      [{ 'lib/word.ts': `export const word = 'b';` }, 'b1 1 <y/> <z/>'],
      [{ 'lib/older.cjs': 'module.exports = 2;' }, 'b2 1 <y/> <z/>'],
      [{ 'data.json': '{ "n": 2 }' }, 'b2 2 <y/> <z/>'],
      [{ 't/t.html': '{{ n }}!' }, 'b2 2! <y/> <z/>'],
      [{ 'p/y.html': 'y' }, 'b2 2! y <z/>'],
      [{ 'tagloom.config.ts': `export default { plugins: { z: () => 'z' } };` }, 'b2 2! y z'],
    ]) {
      site.write(change);
      await site.built({ 'a.html': page });
    }
  }, 120_000);

  it('outlives a broken plugin, and takes it up once it is mended', async () => {
    const site = await watching({ 'in/a.html': '<x/>', 'p/x.ts': 'export default () => 1;' }, '--plugins', 'p');
    site.write({ 'p/x.ts': `export { default } from '../lib/later.js';` });
    await site.waitFor(/Can't load p\/x.ts/);
    site.write({ 'in/a.html': '<x/>!' });
    await site.built({ 'a.html': '1!' });
    site.write({ 'lib/later.ts': 'export default () => 2;' });
    await site.built({ 'a.html': '2!' });
  });

  it('outlives an input folder that is removed and made again', async () => {
    const site = await watching({ 'in/a.html': 'a' });
    rmSync(site.at('in'), { recursive: true });
    await site.waitFor(/Can't read in/);
    mkdirSync(site.at('in'));
    site.write({ 'in/b.html': 'b' });
    await site.built({ 'b.html': 'b' });
  });
});
