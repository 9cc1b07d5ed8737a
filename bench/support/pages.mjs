import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const namesOf = (count) => Array.from({ length: count }, (_, index) => `widget${index}`);
export const NAMES = namesOf(10);

const tag = (index) => `<${NAMES[index % 10]} id="${index}"></${NAMES[index % 10]}>`;

/** The .html files of a folder, as bytes. */
export function readPages(folder) {
  if (folder) {
    return readdirSync(folder).flatMap((name) => (name.endsWith('.html') ? [readFileSync(join(folder, name))] : []));
  }
  console.log('No folder given, so these are generated pages. Real ones tell more.');
  const block =
    '<div class="card"><a href="/a?b=1" title="More">Read</a><p>Some <em>plain</em> words of an article.</p></div>\n';
  return Array.from({ length: 20 }, (_, index) =>
    Buffer.from(`<meta charset="utf-8"><main>${block.repeat(500 + index * 100)}</main>`),
  );
}

/** Puts a tag after every third paragraph. */
export function withTags(page) {
  let count = 0;
  return Buffer.from(
    page.toString('latin1').replace(/<\/p>/gi, (end) => (++count % 3 ? end : end + tag(count))),
    'latin1',
  );
}

export function densePage() {
  return Buffer.from(
    Array.from({ length: 20_000 }, (_, at) => `<p>Some words ${tag(at)} around a tag.</p>\n`).join(''),
  );
}
