import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { compilerErrors } from '../support/tsc.js';

/**
 * Tests the built declarations. Each of `mistakes` is a line that follows `prelude`, and holds a right and a wrong
 * spelling, as «right|wrong». The first must compile, as must the files in `fixtures`, and the second must not.
 * Gives a function that finds the compiler's error for a mistake.
 */
export function testMistakes(prelude, mistakes, fixtures) {
  const names = Object.keys(mistakes);
  let project;
  let errors;

  beforeAll(() => {
    project = mkdtempSync(join(tmpdir(), 'tagloom-types-'));
    mkdirSync(join(project, 'node_modules'));
    symlinkSync(resolve('.'), join(project, 'node_modules/tagloom'), 'junction');
    symlinkSync(resolve('node_modules/@types'), join(project, 'node_modules/@types'), 'junction');
    if (fixtures) cpSync(fixtures, project, { recursive: true });
    for (const [index, code] of Object.values(mistakes).entries()) {
      writeFileSync(join(project, `right-${index}.ts`), prelude + code.replace(/«(.*)\|(.*)»/, '$1'));
      writeFileSync(join(project, `wrong-${index}.ts`), prelude + code.replace(/«(.*)\|(.*)»/, '$2'));
    }
    errors = compilerErrors(project, { declaration: true, types: [] });
  }, 120_000);

  afterAll(() => rmSync(project, { recursive: true }));

  const line = prelude.split('\n').length;
  const errorFor = (name) => errors.find((error) => error.startsWith(`wrong-${names.indexOf(name)}.ts(${line},`));

  it('accept every right spelling', () => {
    expect(errors.filter((error) => !error.startsWith('wrong-'))).toEqual([]);
  });

  it.each(names)('refuse %s', (name) => {
    expect(errorFor(name)).toBeDefined();
  });

  return errorFor;
}
