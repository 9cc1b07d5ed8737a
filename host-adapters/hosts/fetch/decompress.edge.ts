import { hasZlibWrapper } from '../../shared/response-rules.js';

/** Decompresses a body. Returns undefined for a coding that the runtime's `DecompressionStream` lacks. */
export function decompress(
  body: ReadableStream<Uint8Array>,
  coding: string,
  start: Uint8Array,
): ReadableStream<Uint8Array> | undefined {
  const format = coding === 'br' ? 'brotli' : coding === 'deflate' && !hasZlibWrapper(start) ? 'deflate-raw' : coding;
  try {
    // Next's edge runtime lacks this global.
    const { DecompressionStream: Decompressor } = globalThis;
    return body.pipeThrough(new Decompressor(format as CompressionFormat) as TransformStream);
  } catch {
    return undefined;
  }
}
