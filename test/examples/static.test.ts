import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { folder, readFiles, tagloom } from '../support/command.js';

it("the static example's build script makes its site", async () => {
  const cwd = 'examples/static';
  const output = folder();
  const [, ...args] = JSON.parse(readFileSync(`${cwd}/package.json`, 'utf8')).scripts.build.split(' ');
  expect(
    await tagloom(
      args.map((arg) => (arg === 'dist' ? output : arg)),
      { cwd },
    ),
  ).toMatchObject({ code: 0, stderr: '' });
  const built = readFiles(output);
  expect(Object.keys(built).sort()).toEqual(['index.html', 'news/index.html', 'style.css']);
  expect(built['index.html']).toContain('<li>Wax &amp; wick candle <data value="4.2">€4.20</data></li>');
  expect(built['news/index.html']).toContain('<title>News · The Honey Shop</title>');
});
