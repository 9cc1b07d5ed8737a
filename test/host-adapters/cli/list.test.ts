import { describe, expect, it } from 'vitest';
import { getLanguageService, newHTMLDataProvider, TextDocument } from 'vscode-html-languageservice';
import { folder, tagloom } from '../../support/command.js';

const card = `export default {
  description: 'Shows a <figure>.',
  example: '<card size="big">',
  body: 'none',
  attrs: {
    size: { type: 'string', oneOf: ['big', 'small'], required: true, description: 'How large.' },
    count: { type: 'integer', min: 1, max: 9, default: 2, aliases: ['n'] },
    flat: { type: 'boolean' },
  },
  methods: { back: { description: 'Its back.', render: () => '' } },
  render: () => '',
};`;
const list = (...args) => tagloom(['list', '--plugins', 'p', ...args], { cwd: folder({ 'p/card.js': card }) });

describe('tagloom list', () => {
  it('shows a tag with its attributes, example and methods', async () => {
    expect((await list('CARD')).stdout).toContain(`card
  Shows a <figure>. Takes no body.
  Example: <card size="big">
    size   How large. (string, required, one of big | small)
    count  (integer, 1 to 9, default 2, also written n)
    flat   (boolean)

card:back
  Its back.`);
  });

  it('gives the built-in tags too, as JSON', async () => {
    const tags = JSON.parse((await list('--json')).stdout);
    expect(tags.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['card', 'rssreader', 'if', 'embedframe', 'query']),
    );
    expect(tags.find(({ name }) => name === 'card')).toMatchObject({ body: 'none', attrs: { count: { max: 9 } } });
  });

  it.each([
    [['cart'], 'Did you mean "card"?'],
    [['--json', '--html-data'], 'Choose one'],
    [['--json=yes'], 'takes no value'],
  ])('refuses %j', async (args, message) => {
    expect(await list(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });

  it("--html-data gives VS Code's language service completion and hover help", async () => {
    const provider = newHTMLDataProvider('tagloom', JSON.parse((await list('--html-data')).stdout));
    const service = getLanguageService({ customDataProviders: [provider] });
    const at = (marked) => {
      const document = TextDocument.create('file:///a.html', 'html', 1, marked.replace('|', ''));
      return [document, document.positionAt(marked.indexOf('|')), service.parseHTMLDocument(document)];
    };
    const offers = (marked) => service.doComplete(...at(marked)).items;
    const labels = (marked) => offers(marked).map(({ label }) => label);

    expect(labels('<|')).toEqual(expect.arrayContaining(['card', 'card:back', 'rssreader', 'else']));
    expect(labels('<card size="|">')).toEqual(['big', 'small']);
    expect(offers('<card |>').map(({ textEdit }) => textEdit.newText)).toEqual(
      expect.arrayContaining(['size="$1"', 'flat']),
    );
    expect(service.doHover(...at('<ca|rd>')).contents.value).toMatch(/^Shows a \\<figure\\>.*html\n<card size="big">/s);
    expect(service.doHover(...at('<card si|ze="big">')).contents.value).toContain('How large.');
    expect(service.doTagComplete(...at('<card>|'))).toBeNull();
    expect(service.doTagComplete(...at('<if>|'))).toBe('$0</if>');
  });
});
