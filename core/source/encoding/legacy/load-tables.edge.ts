import { normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
import { createMultibyteDecoder, createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { createSinglebyteDecoder, createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';

export const loadTables = () => ({
  normalizeEncoding,
  createMultibyteDecoder,
  createMultibyteEncoder,
  createSinglebyteDecoder,
  createSinglebyteEncoder,
});
