import { HTMLRewriter } from 'html-rewriter-wasm';
import { Parser } from 'htmlparser2';
import posthtml from 'posthtml';

// Each replaces <NAME id="7"></NAME> with <b data-tag>7</b>.
const replacement = (id) => `<b data-tag>${id.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</b>`;

export async function lolHtml(names, chunks) {
  const parts = [];
  const rewriter = new HTMLRewriter((chunk) => parts.push(chunk));
  const element = (found) => void found.replace(replacement(found.getAttribute('id')), { html: true });
  for (const name of names) rewriter.on(name, { element });
  for (const chunk of chunks) await rewriter.write(chunk);
  await rewriter.end();
  rewriter.free();
  return parts;
}

export function htmlparser2(names, bytes) {
  const page = bytes.toString();
  let output = '';
  let from = 0;
  const parser = new Parser({
    onopentag(name, attributes) {
      if (names.includes(name)) output += page.slice(from, parser.startIndex) + replacement(attributes.id);
    },
    onclosetag(name) {
      if (names.includes(name)) from = parser.endIndex + 1;
    },
  });
  parser.end(page);
  return Buffer.from(output + page.slice(from));
}

export function postHtml(names, bytes) {
  const replace = (tree) => tree.walk((node) => (names.includes(node.tag) ? replacement(node.attrs.id) : node));
  return Buffer.from(posthtml([replace]).process(bytes.toString(), { sync: true }).html);
}
