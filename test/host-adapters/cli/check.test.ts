import { describe, expect, it } from 'vitest';
import { folder, startTagloom, tagloom } from '../../support/command.js';

const check = (files, ...args) => tagloom(['check', ...args], { cwd: folder(files) });
const placesIn = (stdout) => JSON.parse(stdout).map(({ file, line, severity }) => `${file}:${line} ${severity}`);

describe('tagloom check', () => {
  it('reports by file, line and column, runs no plugin, and exits 1', async () => {
    const files = {
      'a.html': '<boom/>\n  <rssreader url="/feed" posts="five">',
      'tagloom.config.js': 'export default { plugins: { boom: () => process.exit(9) } };',
    };
    expect(await check(files, 'a.html')).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^a\.html:2:3 {2}error {2}<rssreader> posts="five" .*\n$/),
      stderr: 'Checked 1 file: 1 error, 0 warnings.\n',
    });
  });

  it('reports a missing include in a page or a template, in the order of lines', async () => {
    const files = {
      'a.html': '<include src="card.html"/>\n<include src="crad.html"/>\n<query>',
      'parts/card.html': '<include src="{{ other }}"/>\n<include src="gone.html"/>',
    };
    const { code, stdout } = await check(files, 'a.html', 'parts', '--templates', 'parts', '--json');
    expect([code, placesIn(stdout)]).toEqual([1, ['a.html:2 error', 'a.html:3 error', 'parts/card.html:2 error']]);
    expect(JSON.parse(stdout)[0].message).toContain('crad.html');
  });

  it('exits 0 on warnings, and prints JSON', async () => {
    const { code, stdout } = await tagloom(['check', '-', '--json'], {
      cwd: folder(),
      input: '<query name=a defalt=b>',
    });
    expect(JSON.parse(stdout)).toEqual([
      {
        file: 'stdin',
        line: 1,
        column: 1,
        severity: 'warning',
        code: 'unknown-attribute',
        tag: 'query',
        message: expect.stringContaining('"default"'),
      },
    ]);
    expect(code).toBe(0);
  });

  it('takes a folder for its pages, each once', async () => {
    const bad = '<query>';
    const files = { 's/b.html': bad, 's/a/INDEX.HTM': bad, 's/c.txt': bad, 's/node_modules/d.html': bad };
    const { stdout } = await check(files, 's', 's/b.html', '--json');
    expect(placesIn(stdout)).toEqual(['s/a/INDEX.HTM:1 error', 's/b.html:1 error']);
  });

  it("checks what is in the flag's or the config's template folders as templates", async () => {
    const files = {
      'page.html': '{{ a | gone }}',
      'flag/a.html': '\n{{ a | gone }}',
      'own/cards/page.html': '\n\n{{ a | gone }}',
      'tagloom.config.js': `import { Templates } from 'tagloom/services';
        export default { providers: [{ token: Templates, useFactory: () => new Templates({ roots: ['own'] }) }] };`,
    };
    const { stdout } = await check(files, '.', '--templates', 'flag', '--json');
    expect(placesIn(stdout)).toEqual(['flag/a.html:2 error', 'own/cards/page.html:3 error']);
  });

  it("checks a plugin's markup with angle on", async () => {
    const { stdout } = await check(
      { 'p/x.html': '<query name="{{ a }}">\n<query>' },
      'p',
      '--plugins',
      'p',
      '--syntax',
      'brace',
      '--json',
    );
    expect(placesIn(stdout)).toEqual(['p/x.html:2 error']);
  });

  it('goes on past what it cannot read, and exits 2', async () => {
    const { code, stdout, stderr } = await check(
      { 'a.html': '<query>', 'none/a.txt': '' },
      'gone.html',
      'none',
      'a.html',
    );
    expect(stderr).toMatch(/Can't read gone.html.*none holds no .html/s);
    expect(stdout).toContain('a.html:1:1');
    expect(code).toBe(2);
  });

  it('keeps its exit code when its reader leaves', async () => {
    const { child, waitFor, exited } = startTagloom(['check', 'a.html'], {
      cwd: folder({ 'a.html': '<query>\n'.repeat(20_000) }),
    });
    await waitFor(/error/);
    child.stdout.destroy();
    expect(await exited).toMatchObject({ code: 1, stderr: expect.not.stringContaining('EPIPE') });
  });
});
