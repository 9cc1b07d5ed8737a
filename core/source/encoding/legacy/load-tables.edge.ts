import { normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
import { createMultibyteDecoder, createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { createSinglebyteDecoder, createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';

/** Returns the legacy encoders and decoders. Edge runtimes import them statically. */
export const loadTables = () => ({
  normalizeEncoding,
  createMultibyteDecoder,
  createMultibyteEncoder,
  createSinglebyteDecoder,
  createSinglebyteEncoder,
});
