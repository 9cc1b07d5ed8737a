import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folder, tagloom } from '../../support/command.js';

describe('tagloom new', () => {
  it.each([
    ['pull-quote', [], 'Note'],
    ['Default', ['--class'], 'Note 1'],
    ['a_1--b_', ['--class'], 'Note 1'],
  ])('writes a plugin that works: %s %j', async (given, flags, title) => {
    const cwd = folder();
    const name = given.toLowerCase();
    expect((await tagloom(['new', given, ...flags], { cwd })).stdout).toContain(join('plugins', `${name}.ts`));
    const { stdout, stderr } = await tagloom(['render', '--plugins', 'plugins'], {
      cwd,
      input: `<${name}>a</${name}>`,
    });
    expect(stderr).toBe('');
    expect(stdout).toContain(`<aside class="${name} ${name}-info"><strong>${title}</strong> a</aside>`);
  });

  it('has a package take Tagloom as a peer, and develop against the copy that wrote it', async () => {
    const cwd = folder();
    await tagloom(['new', 'demo', '--package'], { cwd });
    const { peerDependencies, devDependencies } = JSON.parse(readFileSync(join(cwd, 'demo/package.json'), 'utf8'));
    expect(peerDependencies).toEqual({ tagloom: `^${JSON.parse(readFileSync('package.json', 'utf8')).version}` });
    expect(resolve(cwd, 'demo', devDependencies.tagloom.replace('file:', ''))).toBe(realpathSync('.'));
  });

  it.each([
    ['plugins/demo.ts', []],
    ['plugins/Demo.html', []],
    ['plugins', []],
    ['demo/README.md', ['--package']],
    ['demo', ['--package']],
  ])('leaves %s alone', async (path, flags) => {
    const cwd = folder({ [path]: 'mine' });
    const before = readdirSync(cwd, { recursive: true });
    const { code, stderr } = await tagloom(['new', 'demo', ...flags], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining(path.split('/')[0])]);
    expect([readdirSync(cwd, { recursive: true }), readFileSync(join(cwd, path), 'utf8')]).toEqual([before, 'mine']);
  });

  it.each([
    ['../up', "can't name a tag"],
    ['my tag', "can't name a tag"],
    ['video', 'Try "my-video"'],
    ['verbatim', 'built in'],
  ])('refuses the name %s', async (name, message) => {
    const cwd = folder();
    expect(await tagloom(['new', name], { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    expect(readdirSync(cwd)).toEqual([]);
  });
});
