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
  ['Мир', '\xcc\xe8\xf0', 'win-1251', 'iso-8859-1'],
  ['Мир', '\xcc\xe8\xf0', 'windows-1251', 'utf-8'],
  ['Мир', '\xed\xc9\xd2', 'windows-1251', 'koi8-r'],
  ['Мир', utf8('Мир'), 'windows-1251', ''],
  ['Käse', 'K\xe4se', 'ISO-8859-1', ''],
  ['Käse', 'K\xe4se', '', ''],
  ['Käse', 'K\xe4se', 'utf-8', 'utf-8'],
  ['Käse', utf8('Käse'), 'utf-16', 'iso-8859-1'],
  ['äöü €', '\xe4\xf6\xfc \x80', 'latin1', ''],
  ['Käse’s Süße', `K\xe4se${utf8('’')}s S\xfc\xdfe`, '', ''],
  ['Привет\ufffd', `${utf8('Привет')}\xd0`, '', ''],
  ['Zoë Nütö-Beçfé', `Zo\xeb ${utf8('Nütö-Beçfé')}`, 'utf-8', ''],
  ['日本', '\x93\xfa\x96\x7b', 'Shift_JIS', ''],
  ['日本', '\x1b$BF|K\\\x1b(B', 'ISO-2022-JP', ''],
  ['中文', '\xd6\xd0\xce\xc4', 'gb2312', ''],
])('reads %s from %j, declared as %j and served as %j', async (title, bytes, declared, served) => {
  expect(await titleOf(feedOf(bytes, declared), served)).toBe(title);
});

const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
const savedAs = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-32LE': utf32,
  'UTF-32BE': (text) => utf32(text).swap32(),
};

it.each(Object.keys(savedAs))('reads %s with and without a byte-order mark, whatever its labels say', async (name) => {
  const title = 'Grüße 世界 😀';
  const xml = `<?xml version="1.0" encoding="iso-8859-1"?>${rss(`<title>${title}</title>`)}`;
  for (const text of [xml, JSON.stringify({ items: [{ title }] })]) {
    for (const mark of ['', '\ufeff']) expect(await titleOf(savedAs[name](mark + text), 'utf-8')).toBe(title);
  }
});

it.each(['\xcc\xe8\xf0 \xe8 \xf2\xf0\xf3\xe4', '\xd6\xd0\xce\xc4'])(
  'will not guess an unnamed encoding for %j',
  async (bytes) => {
    await expect(titleOf(feedOf(bytes))).rejects.toThrow('it is not UTF-8, and names no other encoding');
  },
);
