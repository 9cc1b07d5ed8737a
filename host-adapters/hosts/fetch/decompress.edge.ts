import { hasZlibWrapper } from '../../shared/response-rules.js';

/** Undefined for a coding that the runtime's `DecompressionStream` lacks. */
export function decompress(
  body: ReadableStream<Uint8Array>,
  coding: string,
  start: Uint8Array,
): ReadableStream<Uint8Array> | undefined {
  const format = coding === 'br' ? 'brotli' : coding === 'deflate' && !hasZlibWrapper(start) ? 'deflate-raw' : coding;
  try {
    // Looked up by name, since Next's build warns of a global that its own edge runtime lacks.
    const Decompressor = Reflect.get(globalThis, 'DecompressionStream') as new (format: string) => TransformStream;
    return body.pipeThrough(new Decompressor(format));
  } catch {
    return undefined;
  }
}
