import { HTMLRewriter } from 'html-rewriter-wasm';
import { Parser } from 'htmlparser2';
import posthtml from 'posthtml';
import { readAll, streamOf } from './race.mjs';

// Each replaces <NAME id="7"></NAME> with <b data-tag>7</b>.
const replacement = (id) => `<b data-tag>${id.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</b>`;

export const LOL_HTML = globalThis.HTMLRewriter ? "Bun's HTMLRewriter" : 'html-rewriter-wasm';

const element = (found) => void found.replace(replacement(found.getAttribute('id')), { html: true });

/** Gives the output in parts. With `scopes`, only tags inside those selectors count. */
export async function lolHtml(names, chunks, scopes = [''], isStream = false) {
  const parts = [];
  const native = globalThis.HTMLRewriter && new globalThis.HTMLRewriter();
  const rewriter = native ?? new HTMLRewriter((chunk) => parts.push(chunk));
  for (const name of names) rewriter.on(scopes.map((scope) => `${scope} ${name}`.trim()).join(), { element });
  if (native && isStream) return readAll(native.transform(new Response(streamOf(chunks))).body);
  if (native)
    return [
      new Uint8Array(
        await native.transform(new Response(chunks.length > 1 ? streamOf(chunks) : chunks[0])).arrayBuffer(),
      ),
    ];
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
