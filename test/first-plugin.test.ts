import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { linkedFolder, readFiles, runNode, tagloom, writeFiles } from './support/command.js';

// A block after a sentence that ends in `PATH`: is that file. A console block is a command, and what it prints.
const STEPS = /(?:`([\w/.]+)`:\n\n```\w+|```console)\n([\s\S]*?)^```$/gm;

const comparable = (text) =>
  text
    .replace(/ in [\d.]+ s:/, ' in … s:')
    .replaceAll('\\', '/')
    .trim();

it('the guide to a first plugin works, step by step', async () => {
  const cwd = linkedFolder({ 'package.json': '{ "type": "module" }' });
  const codes = [];
  for (const [, path, text] of readFileSync('docs/first-plugin.md', 'utf8').matchAll(STEPS)) {
    if (path) {
      writeFiles(cwd, { [path]: text });
      continue;
    }
    const [command, ...printed] = text.split('\n');
    const [, program, ...args] = command.split(' ');
    const { code, stdout, stderr } = await (program === 'node'
      ? runNode(args, { cwd })
      : tagloom(args.slice(1), { cwd }));
    if (program === 'node') expect(stdout).toContain('pass 2');
    else expect(comparable(stdout + stderr)).toBe(comparable(printed.join('\n')));
    codes.push(code);
  }
  expect(codes).toEqual([0, 1, 0, 0]);
  const built = readFiles(join(cwd, 'dist'));
  expect(built['index.html']).toContain('12 in stock');
  expect(built[/href="\/(.*?)"/.exec(built['index.html'])[1]]).toContain('seagreen');
});
