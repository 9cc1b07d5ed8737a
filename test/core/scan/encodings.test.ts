import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';
import { describe, expect, it } from 'vitest';
import { inChunks, setUp, throughStream } from '../../support/engine.js';

const single = (name) => (text) => Buffer.from(createSinglebyteEncoder(name)(text));
const multi = (name) => (text) => Buffer.from(createMultibyteEncoder(name)(text));
const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
const latin = single('windows-1252');

const { engine } = setUp({
  syntaxes: ['angle', 'bracket', 'brace'],
  plugins: { smile: { body: 'none', render: () => 'é🙂' } },
});

async function expectBytes(page, expected, options = undefined) {
  expect(Buffer.from(await engine.render(page, options))).toEqual(expected);
  for (const size of [1, 3, 600]) expect(await throughStream(engine, inChunks(page, size), options)).toEqual(expected);
}

describe('a page comes back in its own encoding', () => {
  it.each([
    ['windows-1252', latin, '€ <say text=“Käse €”/><smile>', '€ Käse €é&#128578;'],
    ['koi8-r', single('koi8-r'), 'да [say text="нет"/]<smile>', 'да нет&#233;&#128578;'],
    // The second bytes of ー, ゾ and ボ are [, ] and {.
    [
      'shift_jis',
      multi('shift_jis'),
      'ーsmile] ボsmile} [say text=ゾ表 /][say text=“あ い”/]',
      'ーsmile] ボsmile} ゾ表あ い',
    ],
    ['gbk', multi('gbk'), '乕smile] [say text=乚中 /]<smile>', '乕smile] 乚中é&#128578;'],
    ['gb18030', multi('gb18030'), '🙂[smile]', '🙂é🙂'],
    ['big5', multi('big5'), '加smile] [say text=包 /]', '加smile] 包'],
    ['euc-kr', multi('euc-kr'), '한<say text="글"/>', '한글'],
    ['iso-2022-jp', multi('iso-2022-jp'), '次 <say text="次"/> 字', '次 次 字'],
  ])('%s, from the option or from <meta>', async (charset, encode, page, expected) => {
    await expectBytes(encode(page), encode(expected), { charset });
    const meta = `<meta http-equiv="Content-Type" content="text/html; charset=${charset}">`;
    await expectBytes(encode(meta + page), encode(meta + expected));
  });

  it.each([
    ['utf-16le', utf16le],
    ['utf-16be', utf16be],
  ])('%s, even with a lone surrogate and an odd byte', async (charset, encode) => {
    const [page, expected] = ['🙂\ud800<bold>日<say text="本🙂"/></bold>\ud83d', '🙂\ud800<b>日本🙂</b>\ud83d'].map(
      encode,
    );
    const odd = Buffer.of(0x41);
    await expectBytes(Buffer.concat([page, odd]), Buffer.concat([expected, odd]), { charset });
    await expectBytes(Buffer.concat([encode('\ufeff'), page]), Buffer.concat([encode('\ufeff'), expected]), {
      charset: 'latin1',
    });
  });
});

describe('which encoding counts', () => {
  const filler = `<script>${'x'.repeat(2000)}</script>`;
  it.each([
    ['a <meta> after the first tag', '<smile><meta charset=latin1>', true],
    ['a late <meta> in the head', `<head>${filler}<meta charset="windows-1252"><smile>`, true],
    ['not a late <meta> in the body', `<body>${filler}<meta charset="windows-1252"><smile>`, false],
    ['not a <meta> in a comment', '<!-- <meta charset=latin1> --><smile>', false],
    ['not a <meta> that claims UTF-16', '<meta charset=utf-16><smile>', false],
    ['not an unknown label', '<meta charset=klingon><smile>', false],
  ])('%s', async (_, page, isLatin) => {
    const expected = isLatin
      ? latin(page.replace('<smile>', 'é&#128578;'))
      : Buffer.from(page.replace('<smile>', 'é🙂'));
    await expectBytes(Buffer.from(page), expected);
  });

  it('a byte-order mark beats the option, which beats <meta>', async () => {
    await expectBytes(Buffer.from('\ufeff<smile>'), Buffer.from('\ufeffé🙂'), { charset: 'latin1' });
    await expectBytes(Buffer.from('<meta charset=latin1><smile>'), Buffer.from('<meta charset=latin1>é🙂'), {
      charset: '"UTF-8"',
    });
  });

  it('a mislabelled page keeps its bytes, in bodies too', async () => {
    await expectBytes(latin('Käse <bold>Öl</bold>'), latin('Käse <b>Öl</b>'), { charset: 'utf-8' });
  });

  it('a string keeps its lone surrogates and ignores <meta>', async () => {
    expect(await engine.render('<meta charset=latin1>\ud800🙂<smile>\udc00')).toBe(
      '<meta charset=latin1>\ud800🙂é🙂\udc00',
    );
  });
});

describe('positions count characters', () => {
  it.each([
    ['\ufeff<boom/>', Buffer.from, 1, 1],
    ['a\r\nb\rc\n🙂é<boom/>', Buffer.from, 4, 3],
    [`${'é'.repeat(3000)}<boom/>`, Buffer.from, 1, 3001],
    ['\ufeffa\n🙂<boom/>', utf16le, 2, 2],
    ['<meta charset=sjis>\n日本<boom/>', multi('shift_jis'), 2, 3],
  ])('%#', async (page, encode, line, column) => {
    const seen = [];
    const options = { onDiagnostic: (diagnostic) => seen.push(diagnostic), countsLines: true };
    await engine.render(encode(page), options);
    await throughStream(engine, inChunks(encode(page), 3), options);
    expect(seen).toMatchObject([
      { line, column },
      { line, column },
    ]);
  });
});
