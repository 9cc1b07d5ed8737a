const EXTENSIONS: Readonly<Record<string, string>> = {
  'text/css; charset=utf-8': 'css',
  'text/csv; charset=utf-8': 'csv',
  'text/calendar; charset=utf-8': 'ics',
  'text/javascript; charset=utf-8': 'js mjs',
  'text/plain; charset=utf-8': 'txt md',
  'text/vtt': 'vtt',
  'application/atom+xml': 'atom',
  'application/json': 'json map',
  'application/manifest+json': 'webmanifest',
  'application/pdf': 'pdf',
  'application/rss+xml': 'rss',
  'application/wasm': 'wasm',
  'application/xml': 'xml xsl rdf',
  'application/zip': 'zip',
  'audio/mp4': 'm4a',
  'audio/mpeg': 'mp3',
  'audio/ogg': 'ogg opus',
  'audio/wav': 'wav',
  'font/otf': 'otf',
  'font/ttf': 'ttf',
  'font/woff': 'woff',
  'font/woff2': 'woff2',
  'image/avif': 'avif',
  'image/gif': 'gif',
  'image/jpeg': 'jpg jpeg',
  'image/png': 'png',
  'image/svg+xml': 'svg',
  'image/webp': 'webp',
  'image/x-icon': 'ico',
  'video/mp4': 'mp4 m4v',
  'video/webm': 'webm',
};

const TYPES = new Map<string, string>(
  Object.entries(EXTENSIONS).flatMap(([type, names]) => names.split(' ').map((name) => [`.${name}`, type] as const)),
);

/** Returns the media type of a file that is not a page, judging by its extension. */
export function mediaTypeOf(path: string): string {
  return TYPES.get(path.slice(path.lastIndexOf('.')).toLowerCase()) ?? 'application/octet-stream';
}
