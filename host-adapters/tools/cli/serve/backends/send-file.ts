import type { Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { mediaTypeOf } from '../../../../../core/common/media-types.js';
import { isPage } from '../../../../shared/disk/files.js';
import { listOf } from '../../../../shared/fields.js';
import { HTML_TYPE } from '../../../../shared/response-rules.js';

/** The number of bytes that the engine searches for a `<meta>` charset. */
const HEAD_BYTES = 16 * 1024;
/** A page up to this size is loaded in one read, because each read waits for a turn of a possibly busy event loop. */
const WHOLE_BYTES = 1024 * 1024;
const DECLARES_ENCODING = /^(?:\xff\xfe|\xfe\xff)|<meta[^>]{0,200}charset\s*=/i;

type ByteRange = { start?: number; end?: number };

/** Sends a file from disk. Files other than pages support conditional and range requests. */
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
    const byteRange = start ? {} : describeFile(req, res, stats);
    if (!byteRange || req.method === 'HEAD') res.end();
    else if (start?.isWhole) res.end(start.bytes);
    // The rejection is ignored: either the visitor has left, or a read failed and `pipeline` closed the connection.
    else await pipeline(file.createReadStream({ start: 0, ...byteRange }), res).catch(() => {});
  } finally {
    await file.close();
  }
}

async function readStart(file: FileHandle, size: number): Promise<{ bytes: Buffer; isWhole: boolean }> {
  // The spare room in the buffer reveals whether the file has grown since its size was read.
  const buffer = Buffer.alloc(HEAD_BYTES + (size <= WHOLE_BYTES ? size : 0));
  const { bytesRead } = await file.read({ buffer, position: 0 });
  return { bytes: buffer.subarray(0, bytesRead), isWhole: bytesRead === size && bytesRead < buffer.length };
}

/**
 * Returns a page's Content-Type. A charset in the header would override the page's own `<meta>`, so it is sent only if
 * the page declares no encoding. The engine then assumes UTF-8, and the browser must do the same.
 */
function pageType(start: Buffer): string {
  return DECLARES_ENCODING.test(start.toString('latin1', 0, HEAD_BYTES)) ? 'text/html' : HTML_TYPE;
}

/** Sets the status and headers for a file that is not a page, and returns the byte range to send, if any. */
function describeFile(
  { headers }: IncomingMessage,
  res: ServerResponse,
  { size, mtime }: Stats,
): ByteRange | undefined {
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
