import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const namesOf = (count) => Array.from({ length: count }, (_, index) => `widget${index}`);
export const NAMES = namesOf(10);

const tag = (index) => `<${NAMES[index % 10]} id="${index}"></${NAMES[index % 10]}>`;

/** The .html files of a folder, each as its `name` and `bytes`. */
export function readPages(folder) {
  if (folder) {
    const names = readdirSync(folder).filter((name) => name.endsWith('.html'));
    return names.map((name) => ({ name, bytes: readFileSync(join(folder, name)) }));
  }
  console.log('No folder given, so these are generated pages. Real ones tell more.');
  const block =
    '<div class="card"><a href="/a?b=1" title="More">Read</a><p>Some <em>plain</em> words of an article.</p></div>\n';
  return Array.from({ length: 20 }, (_, index) => ({
    name: `page ${index}`,
    bytes: Buffer.from(`<meta charset="utf-8"><main>${block.repeat(500 + index * 100)}</main>`),
  }));
}

function afterEveryThirdParagraph(text, make) {
  let count = 0;
  return text.replace(/<\/p>/gi, (end) => (++count % 3 ? end : end + make(count)));
}

export function withTags(page) {
  return Buffer.from(afterEveryThirdParagraph(page.toString('latin1'), tag), 'latin1');
}

/** What is in the `<body>` of each page in a folder, with the tags that `make` gives. */
export function readBodies(folder, make) {
  return readPages(folder).map(({ name, bytes }) => {
    const body = String(bytes)
      .replace(/^.*?<body\b[^>]*>/is, '')
      .replace(/<\/body>(?!.*<\/body>).*$/is, '');
    return { name, body: afterEveryThirdParagraph(body, make) };
  });
}

export function densePage() {
  return Buffer.from(
    Array.from({ length: 20_000 }, (_, at) => `<p>Some words ${tag(at)} around a tag.</p>\n`).join(''),
  );
}
