import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { writeFiles } from '../support/command.js';
import { installPacked, npm } from '../support/packed.js';

async function project(options = {}) {
  const installed = await installPacked(options);
  onTestFinished(installed.remove);
  return installed;
}

it.each([[[]], [['--class']]])(
  'goes from an empty folder to a plugin in a third project: new demo --package %j',
  async (flags) => {
    const first = await project();
    await first.tagloom(['new', 'demo', '--package', ...flags]);
    const demo = join(first.dir, 'demo');
    await npm(['install'], demo);
    expect((await npm(['test'], demo)).stdout).toMatch(/pass 3/);
    const [{ filename, files }] = JSON.parse((await npm(['pack', '--json', '--silent'], demo)).stdout);
    expect(files.map(({ path }) => path).sort()).toEqual([
      'README.md',
      'dist/demo.d.ts',
      'dist/demo.js',
      'package.json',
    ]);

    writeFiles(demo, { 'src/_node.ts': "import { EOL } from 'node:os'; export const end = EOL + process.pid;" });
    await npm(['run', 'build'], demo);

    const third = await project({ packages: [join(demo, filename)] });
    writeFiles(third.dir, {
      'tagloom.config.ts': /```js\n(.*?)```/s.exec(readFileSync(join(demo, 'README.md'), 'utf8'))[1],
      'page.html': '<p><demo title="Hi">there</demo></p>',
    });
    expect((await third.tagloom(['render', 'page.html'])).stdout).toMatch(
      /^<style>.*<\/style><aside class="demo demo-info"><strong>Hi<\/strong> there<\/aside>$/s,
    );
    const tsc = join(demo, 'node_modules/typescript/bin/tsc');
    await third.node([tsc, '--noEmit', '--strict', '--module', 'nodenext', 'tagloom.config.ts']);
  },
  600_000,
);
