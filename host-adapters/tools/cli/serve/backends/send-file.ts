import type { Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { mediaTypeOf } from '../../../../../core/common/media-types.js';
import { isPage } from '../../../../shared/disk/files.js';
import { listOf } from '../../../../shared/fields.js';
import { HTML_TYPE } from '../../../../shared/response-rules.js';

/** As far as the engine looks for a `<meta>`. */
const HEAD_BYTES = 16 * 1024;
/** A page up to this size takes one read. Each read waits for a turn of the event loop, which may be busy. */
const WHOLE_BYTES = 1024 * 1024;
const NAMES_ITS_ENCODING = /^(?:\xff\xfe|\xfe\xff)|<meta[^>]{0,200}charset\s*=/i;

type Extent = { start?: number; end?: number };

export async function sendFile(
  req: IncomingMessage,
  res: ServerResponse,
  { path, stats }: { path: string; stats: Stats },
): Promise<void> {
  const file = await open(path);
  try {
    const start = isPage(path) ? await readStart(file, stats.size) : undefined;
    res.setHeader('content-type', start ? pageType(start.bytes) : mediaTypeOf(path));
    res.setHeader('cache-control', 'no-cache').setHeader('x-content-type-options', 'nosniff');
    const extent = start ? {} : describeFile(req, res, stats);
    if (!extent || req.method === 'HEAD') res.end();
    else if (start?.isWhole) res.end(start.bytes);
    // It rejects when the visitor leaves, and cuts the connection itself when the disk fails.
    else await pipeline(file.createReadStream({ start: 0, ...extent }), res).catch(() => {});
  } finally {
    await file.close();
  }
}

async function readStart(file: FileHandle, size: number): Promise<{ bytes: Buffer; isWhole: boolean }> {
  // The room to spare shows whether the file has grown since it was measured.
  const buffer = Buffer.alloc(HEAD_BYTES + (size <= WHOLE_BYTES ? size : 0));
  const { bytesRead } = await file.read({ buffer, position: 0 });
  return { bytes: buffer.subarray(0, bytesRead), isWhole: bytesRead === size && bytesRead < buffer.length };
}

/** A header would overrule the page's own `<meta>`. With neither, the engine takes UTF-8, and a browser must too. */
function pageType(start: Buffer): string {
  return NAMES_ITS_ENCODING.test(start.toString('latin1', 0, HEAD_BYTES)) ? 'text/html' : HTML_TYPE;
}

/** Sets the status and headers for a file that is no page, and gives the bytes to send, if any. */
function describeFile({ headers }: IncomingMessage, res: ServerResponse, { size, mtime }: Stats): Extent | undefined {
  const etag = `"${size.toString(36)}-${mtime.getTime().toString(36)}"`;
  res.setHeader('etag', etag).setHeader('accept-ranges', 'bytes');
  if (listOf(headers['if-none-match']).some((tag) => tag.replace(/^W\//, '') === etag)) {
    res.statusCode = 304;
    return undefined;
  }
  const range = (headers['if-range'] ?? etag) === etag && /^bytes=(?!-$)(\d*)-(\d*)$/.exec(headers.range ?? '');
  const [, from = '0', to = ''] = range || [];
  const start = from ? Number(from) : Math.max(0, size - Number(to));
  const end = from && to ? Math.min(Number(to), size - 1) : size - 1;
  const length = Math.max(0, end - start + 1);
  if (range) {
    res.statusCode = length ? 206 : 416;
    res.setHeader('content-range', `bytes ${length ? `${start}-${end}` : '*'}/${size}`);
  }
  res.setHeader('content-length', length);
  return length ? { start, end } : undefined;
}
