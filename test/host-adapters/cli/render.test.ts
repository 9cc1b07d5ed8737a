import { describe, expect, it } from 'vitest';
import { folder, startTagloom, tagloom } from '../../support/command.js';
import { serve } from '../../support/server.js';

const hello = `export default { plugins: { hello: ({ attrs }) => 'Hi ' + attrs.name } };`;
const render = (input, args = [], files = {}) => tagloom(['render', ...args], { cwd: folder(files), input });
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const feed = (title) => (_request, response) =>
  response.end(`<rss><channel><item><title>${title}</title></item></channel></rss>`);
const titlesOf = ({ url }) => `<rssreader url="${url}/feed" style="%title%">`;

describe('tagloom render', () => {
  it.each([[['page.html']], [['-']], [[]]])('renders %j with the built-in tags', async (args) => {
    const page = '<if test="n">n is <value of="n"></if> <query name="q">';
    const files = { 'page.html': page, 'data.json': '{ "n": 7 }' };
    const flags = ['--data', 'data.json', '--url', 'https://example.test/?q=bees'];
    const result = await render(args[0] === 'page.html' ? '' : page, [...args, ...flags], files);
    expect(result).toMatchObject({ code: 0, stdout: 'n is 7 bees', stderr: '' });
  });

  it('writes the start of a page before the rest has come', async () => {
    const { child, waitFor, exited } = startTagloom(['render'], { cwd: folder() });
    child.stdin.write('<meta charset="utf-8"><p><query name="a" default="one">');
    await waitFor(/<p>one/);
    child.stdin.end(' <query name="a" default="two">');
    expect((await exited).stdout).toBe('<meta charset="utf-8"><p>one two');
  });

  it('gives the line and column of a failure far into a page, and exits 1', async () => {
    const text = '<p>text</p>\r\n'.repeat(30_000);
    const { code, stdout, stderr } = await render('', ['a.html'], { 'a.html': `${text}é <value of="gone">!` });
    expect(stderr).toMatch(/^a\.html:30001:3 {2}error {2}<value> "gone" has no value.*\n$/);
    expect(stdout).toBe(`${text}é <!-- tagloom: value failed -->!`);
    expect(code).toBe(1);
  });

  it('exits 0 after a warning', async () => {
    const { code, stderr } = await render('<query name="a" defalt="b">');
    expect(stderr).toMatch(/^stdin:1:1 {2}warning/);
    expect(code).toBe(0);
  });

  it("reports once under onError: 'throw', and tells the config's listener", async () => {
    const config = `export default { onError: 'throw', onDiagnostic: ({ tag }) => console.error('heard', tag) };`;
    const { code, stderr } = await render('<value of="gone">', [], { 'tagloom.config.js': config });
    expect(stderr).toMatch(/^stdin:1:1 {2}error .*\nheard value\n$/);
    expect(code).toBe(1);
  });

  it('ends quietly when its reader leaves', async () => {
    const cwd = folder({ 'big.html': '<p>text</p>\n'.repeat(1_000_000) });
    const { child, waitFor, exited } = startTagloom(['render', 'big.html'], { cwd });
    await waitFor(/text/);
    child.stdout.destroy();
    expect(await exited).toMatchObject({ code: 0, stderr: '' });
  });

  it('closes services, and ends although the config holds a timer', async () => {
    const config = `setInterval(() => {}, 1000);
      class Pool { dispose() { console.error('closed'); } }
      export default { plugins: { pool: { inject: { pool: Pool }, render: () => 'ok' } } };`;
    expect(await render('<pool>', [], { 'tagloom.config.js': config })).toMatchObject({
      code: 0,
      stdout: 'ok',
      stderr: 'closed\n',
    });
  });
});

describe('the shared flags', () => {
  it('--syntax takes names and delimiters, in place of the config', async () => {
    const page = '<hello name=a> [hello name=b] {hello name=c} {{< hello name=d >}}';
    const flags = ['--syntax', 'Bracket,brace', '--syntax', '{{< >}}'];
    expect((await render(page, flags, { 'tagloom.config.js': hello })).stdout).toBe('<hello name=a> Hi b Hi c Hi d');
  });

  it('--within confines tags', async () => {
    const tag = '[hello name=a]';
    const page = `<main>${tag}</main><p class=x>${tag}</p><aside>${tag}</aside>`;
    const flags = ['--syntax', 'bracket', '--within', 'main', '--within', '.x'];
    const { stdout } = await render(page, flags, { 'tagloom.config.js': hello });
    expect(stdout).toBe(`<main>Hi a</main><p class=x>Hi a</p><aside>${tag}</aside>`);
  });

  it("lets a config's plugin take a built-in name, in any case", async () => {
    const config = `export default { plugins: { Query: () => 'mine' } };`;
    expect((await render('<query>', [], { 'tagloom.config.js': config })).stdout).toBe('mine');
  });

  it("--templates is a search path, before the config's", async () => {
    const files = {
      'a/x.html': 'a',
      'b/x.html': 'b',
      'b/y.html': 'b',
      'c/y.html': 'c',
      'c/z.html': 'c',
      'tagloom.config.js': `import { Templates } from 'tagloom/services';
        export default { providers: [{ token: Templates, useValue: new Templates({ roots: ['c'] }) }] };`,
    };
    const page = '<include src="x.html"/><include src="y.html"/><include src="z.html"/>';
    expect((await render(page, ['--templates', 'a', '--templates', 'b'], files)).stdout).toBe('abc');
  });

  it('--allow-host opens the hosts that it names, and no other', async () => {
    const [allowed, other] = [await serve(feed('One')), await serve(feed('Two'))];
    const { stdout, code } = await render(titlesOf(allowed) + titlesOf(other), ['--allow-host', allowed.host]);
    expect({ stdout, code }).toEqual({ stdout: 'One<!-- tagloom: rssreader failed -->', code: 1 });
    expect(other.requests).toEqual([]);
  });

  it.each(['useValue: make()', 'useFactory: make'])("--allow-host adds to a config's %s", async (provider) => {
    const [configured, added] = [await serve(feed('One')), await serve(feed('Two'))];
    const config = `import { Http } from 'tagloom/services';
      const make = () => new Http({ allowHosts: ['${configured.host}'], userAgent: 'Mine' });
      export default { providers: [{ token: Http, ${provider} }] };`;
    const page = titlesOf(configured) + titlesOf(added);
    const result = await render(page, ['--allow-host', added.host], { 'tagloom.config.js': config });
    expect(result).toMatchObject({ stdout: 'OneTwo', stderr: '' });
    expect(configured.requests[0].headers['user-agent']).toBe('Mine');
  });
});

describe('files as people save them', () => {
  const data = '{\r\n"name": "Zoë"\r\n}';
  const config = `// Käse\r\nexport default { plugins: { cheese: (): string => 'Käse' } };\r\n`;

  it.each([
    ['a UTF-8 mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', utf16],
    ['big-endian UTF-16', (text) => utf16(text).swap16()],
  ])('reads a page, data and a config with %s', async (_name, save) => {
    const files = {
      'A.HTM': save('<VALUE OF="name"> <cheese>'),
      'data.json': save(data),
      'tagloom.config.ts': save(config),
    };
    const { bytes, stderr } = await render('', ['A.HTM', '--data', 'data.json'], files);
    expect(stderr).toBe('');
    expect(bytes).toEqual(save('Zoë Käse'));
  });

  it('--charset names the encoding of a page that does not', async () => {
    const page = Buffer.from('é <query name="a" default="é"> <value of="name">', 'latin1');
    const { bytes } = await render(page, ['--charset', 'latin1', '--data', 'data.json'], { 'data.json': data });
    expect(bytes.toString('latin1')).toBe('é é Zoë');
  });

  it.each([
    [Buffer.from(data, 'latin1'), 'data.json is not UTF-8'],
    ['{\n  "a": 1,\n}', 'data.json:3:1 is not JSON'],
    ['{ "a": \u201cb\u201d }', 'is not JSON'],
    ['[1]', 'data.json must hold an object'],
    ['', 'data.json must hold an object'],
  ])('says what is wrong with the data %#', async (content, message) => {
    const { code, stderr } = await render('', ['--data', 'data.json'], { 'data.json': content });
    expect(stderr).toContain(message);
    expect(code).toBe(2);
  });
});
