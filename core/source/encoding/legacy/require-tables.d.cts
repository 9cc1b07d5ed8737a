import type * as Labels from '@exodus/bytes/encoding-lite.js';
import type * as MultiByte from '@exodus/bytes/multi-byte.js';
import type * as SingleByte from '@exodus/bytes/single-byte.js';

export function loadTables(): Pick<typeof Labels, 'normalizeEncoding'> & typeof MultiByte & typeof SingleByte;
