import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function readPages(folder) {
  if (folder) {
    const names = readdirSync(folder).filter((name) => name.endsWith('.html'));
    return names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  }
  console.log('No folder given, so these are generated pages. Real ones tell more.');
  const block = '<div class="card"><a href="/a?b=1">Read</a><p>Some <em>plain</em> words of an article.</p></div>\n';
  return Array.from({ length: 20 }, (_, index) => [`page ${index}`, block.repeat(200 + index * 50)]);
}

/** What is in the `<body>` of each page in a folder, with `tag(index)` after every third paragraph. */
export function readBodies(folder, tag) {
  return readPages(folder).map(([name, page]) => {
    let count = 0;
    const body = page.replace(/^.*?<body\b[^>]*>/is, '').replace(/<\/body>(?!.*<\/body>).*$/is, '');
    return { name, body: body.replace(/<\/p>/gi, (end) => (++count % 3 ? end : end + tag(count / 3))) };
  });
}
