import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import { listOf } from '../shared/fields.js';

const { BROTLI_OPERATION_FLUSH, BROTLI_PARAM_LGWIN, BROTLI_PARAM_QUALITY, Z_SYNC_FLUSH } = zlib.constants;
const chunkSize = 64 * 1024;

export const DECODERS = new Map<string, (first: Uint8Array) => Transform>([
  ['gzip', () => zlib.createGunzip({ chunkSize })],
  ['br', () => zlib.createBrotliDecompress({ chunkSize })],
  // Some servers leave out the zlib wrapper, and browsers take both forms.
  [
    'deflate',
    (first: Uint8Array) => ((first[0] & 0x0f) === 8 ? zlib.createInflate : zlib.createInflateRaw)({ chunkSize }),
  ],
]);

/** Each flushes after every chunk, so that a page's head doesn't wait for a slow tag. */
export const ENCODERS = {
  br: () =>
    zlib.createBrotliCompress({
      flush: BROTLI_OPERATION_FLUSH,
      params: { [BROTLI_PARAM_QUALITY]: 4, [BROTLI_PARAM_LGWIN]: 18 },
    }),
  gzip: () => zlib.createGzip({ flush: Z_SYNC_FLUSH }),
};

export function chooseCoding(acceptEncoding: string | null | undefined): keyof typeof ENCODERS | undefined {
  const accepted = listOf(acceptEncoding?.toLowerCase()).map((item) => item.split(/\s*;\s*q=/));
  const weight = (coding: string) => {
    const item = accepted.find(([name]) => name === coding);
    return item ? Number(item[1] ?? 1) || 0 : 0;
  };
  const best = weight('br') >= weight('gzip') ? 'br' : 'gzip';
  return weight(best) > 0 ? best : undefined;
}
