/** Sends a page through a stream, in chunks whose sizes repeat. */
export async function streamed(engine, page, chunkSizes, options) {
  const bytes = Buffer.from(page);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + chunkSizes[chunks.length % chunkSizes.length]));
  }
  const parts = [];
  for await (const part of ReadableStream.from(chunks).pipeThrough(engine.stream(options))) parts.push(part);
  return String(Buffer.concat(parts));
}

/** A node of parse5 and all beneath it. */
export const nodesOf = (node) => [node, ...((node.content ?? node).childNodes?.flatMap(nodesOf) ?? [])];
