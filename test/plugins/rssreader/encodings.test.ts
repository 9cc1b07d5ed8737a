import { expect, it } from 'vitest';
import { itemsOf, rss } from './support.js';

/** A feed whose title is these bytes, written one character a byte. */
const feedOf = (title, declared = '') =>
  Buffer.from(
    `${declared && `<?xml version="1.0" encoding='${declared}'?>`}${rss(`<title>${title}</title>`)}`,
    'latin1',
  );
const utf8 = (text) => Buffer.from(text).toString('latin1');
const titleOf = async (body, charset = '') =>
  (await itemsOf(body, { type: `text/xml${charset && `; charset=${charset}`}` }))[0].title;

it.each([
  ['Мир', '\xcc\xe8\xf0', 'windows-1251', ''],
  ['Мир', '\xcc\xe8\xf0', '', '"windows-1251"'],
  ['Мир', '\xed\xc9\xd2', 'windows-1251', 'koi8-r'],
  ['Мир', '\xcc\xe8\xf0', 'windows-1251', 'no-such-charset'],
  ['Мир', utf8('Мир'), 'windows-1251', 'utf-8'],
  ['Käse', 'K\xe4se', 'ISO-8859-1', ''],
  ['Käse', 'K\xe4se', '', ''],
  ['Käse', utf8('Käse'), 'utf-16', ''],
  ['äöü €', '\xe4\xf6\xfc \x80', 'latin1', ''],
  ['Привет\ufffd', `${utf8('Привет')}\xd0`, 'utf-8', ''],
  ['日本', '\x93\xfa\x96\x7b', 'Shift_JIS', ''],
  ['日本', '\x1b$BF|K\\\x1b(B', 'ISO-2022-JP', ''],
  ['中文', '\xd6\xd0\xce\xc4', 'gb2312', ''],
])('reads %s from %j, declared as %j and served as %j', async (title, bytes, declared, served) => {
  expect(await titleOf(feedOf(bytes, declared), served)).toBe(title);
});

const savedAs = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

it.each(Object.keys(savedAs))('reads %s by its byte-order mark, whatever its labels say', async (name) => {
  const title = 'Grüße 世界 😀';
  const xml = `<?xml version="1.0" encoding="iso-8859-1"?>${rss(`<title>${title}</title>`)}`;
  for (const text of [xml, JSON.stringify({ items: [{ title }] })]) {
    expect(await titleOf(savedAs[name](`\ufeff${text}`), 'koi8-r')).toBe(title);
  }
});

it('takes no declaration from the markup that a JSON Feed quotes', async () => {
  const items = [{ content_html: "<meta charset='koi8-r'>", title: 'Käse' }];
  expect(await titleOf(Buffer.from(JSON.stringify({ items })))).toBe('Käse');
});

it.each(['\xcc\xe8\xf0 \xe8 \xf2\xf0\xf3\xe4', '\xd6\xd0\xce\xc4'])(
  'will not guess an unnamed encoding for %j',
  async (bytes) => {
    await expect(titleOf(feedOf(bytes))).rejects.toThrow('it is not UTF-8, and names no other encoding');
  },
);
