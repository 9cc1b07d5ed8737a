import { gzipSync } from 'node:zlib';

const FILLER = '<p>The beds by the <a href="/map">canal gate</a> are dug over.</p>\n'.repeat(100);
const FEED = '<rss version="2.0"><channel><item><title>Fresh news</title></item></channel></rss>';

/** Answers `/page?tags=…`, with `gzip` or `cut` in the query to vary it, and `/file`. */
export function cms(req, res) {
  const { pathname, searchParams } = new URL(req.url, 'http://cms');
  if (pathname === '/file') return res.writeHead(200, { 'content-type': 'text/css' }).end(FILLER);
  const page = `<body><visitor>${FILLER}${searchParams.get('tags')}${FILLER}<visitor></body></html>`;
  res.setHeader('content-type', 'text/html').setHeader('cache-control', 'public, max-age=60');
  if (searchParams.has('gzip')) return res.setHeader('content-encoding', 'gzip').end(gzipSync(page));
  res.write(page.slice(0, 5000));
  setImmediate(() => (searchParams.has('cut') ? res.destroy() : res.end(page.slice(5000))));
}

const MOODS = [
  (res) => res.end(FEED),
  (res) => res.writeHead(500).end(),
  (res) => res.end(FEED),
  (res) => res.destroy(),
  (res) => res.end('\0 no feed'),
  (res) => res.end(FEED),
  (res) => res.write(FEED.slice(0, 30)),
];

/** Answers `/NUMBER`. Each feed changes its mood every second, out of step with the others. */
export function flappingFeeds(req, res) {
  MOODS[(Math.floor(performance.now() / 1000) + Number(req.url.slice(1))) % MOODS.length](res);
}
