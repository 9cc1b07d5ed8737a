import type { Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { isPage } from '../../shared/disk/files.js';
import { listOf } from '../../shared/fields.js';
import { HTML_TYPE } from '../../shared/response-rules.js';
import { mediaTypeOf } from './media-types.js';

/** As far as the engine looks for a `<meta>`. */
const HEAD_BYTES = 16 * 1024;
const NAMES_ITS_ENCODING = /^(?:\xff\xfe|\xfe\xff)|<meta[^>]{0,200}charset\s*=/i;

type Extent = { start?: number; end?: number };

export async function sendFile(
  req: IncomingMessage,
  res: ServerResponse,
  { path, stats }: { path: string; stats: Stats },
): Promise<void> {
  const file = await open(path);
  try {
    res.setHeader('content-type', isPage(path) ? await pageType(file) : mediaTypeOf(path));
    res.setHeader('cache-control', 'no-cache').setHeader('x-content-type-options', 'nosniff');
    const extent = isPage(path) ? {} : describeFile(req, res, stats);
    if (!extent || req.method === 'HEAD') res.end();
    // It rejects when the visitor leaves, and cuts the connection itself when the disk fails.
    else await pipeline(file.createReadStream({ start: 0, ...extent }), res).catch(() => {});
  } finally {
    await file.close();
  }
}

/** A header would overrule the page's own `<meta>`. With neither, the engine takes UTF-8, and a browser must too. */
async function pageType(file: FileHandle): Promise<string> {
  const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(HEAD_BYTES), position: 0 });
  return NAMES_ITS_ENCODING.test(buffer.toString('latin1', 0, bytesRead)) ? 'text/html' : HTML_TYPE;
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
