import { pipeline, Readable } from 'node:stream';
import type { ReadableStream as NodeWebStream } from 'node:stream/web';
import { decoderFor } from '../../shared/node/codings.js';
import { toWebStream } from '../../shared/node/web-stream.js';

/** Decompresses a body whose first bytes are `start`. Returns undefined for an unsupported coding. */
export function decompress(
  body: ReadableStream<Uint8Array>,
  coding: string,
  start: Uint8Array,
): ReadableStream<Uint8Array> | undefined {
  const decoder = decoderFor(coding)?.(start);
  if (!decoder) return undefined;
  // An error destroys the decoder, which passes the error on to the reader.
  pipeline(Readable.fromWeb(body as NodeWebStream), decoder, () => {});
  return toWebStream(decoder, () => decoder.destroy());
}
