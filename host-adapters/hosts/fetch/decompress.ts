import { pipeline, Readable } from 'node:stream';
import type { ReadableStream as NodeWebStream } from 'node:stream/web';
import { decoderFor } from '../../shared/node/codings.js';
import { toWebStream } from '../../shared/node/web-stream.js';

/** Undefined for a coding that can't be read. `start` is how the body begins. */
export function decompress(
  body: ReadableStream<Uint8Array>,
  coding: string,
  start: Uint8Array,
): ReadableStream<Uint8Array> | undefined {
  const decoder = decoderFor(coding)?.(start);
  if (!decoder) return undefined;
  // An error destroys the decoder, which is how the reader hears of it.
  pipeline(Readable.fromWeb(body as NodeWebStream), decoder, () => {});
  return toWebStream(decoder, () => decoder.destroy());
}
