import { once } from 'node:events';
import { createServer } from 'node:http';

const card = (number) => `<article class="post post-${number}" id="post-${number}">
<h2 class="entry-title"><a href="/2024/05/post-${number}/" rel="bookmark">Notes from week ${number}</a></h2>
<img src="/uploads/${number}.jpg" alt="A bed of leeks" width="640" height="480" loading="lazy">
<p>The café’s gardeners met on Sunday, and <em>most of the beds</em> are now dug over. Bring gloves next time, since
the brambles by the <a href="/map/#canal">canal gate</a> have come back, and the shed holds only two pairs.</p>
<ul class="tags"><li><a href="/tag/beds/">beds</a></li><li><a href="/tag/tools/">tools</a></li></ul></article>\n`;

/** A page of 150 kB with three feeds, which are fetched from the origin `feeds`. */
export function makePage(feeds) {
  const cards = Array.from({ length: Math.round(50_000 / Buffer.byteLength(card(10))) }, (_, at) => card(at)).join('');
  const body = [1, 2, 3].map((feed) => `${cards}<rssreader url="${feeds}/${feed}">`).join('');
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Notes</title></head><body>${body}</body></html>`;
}

/** Starts a server that answers any path with a feed, and gives its origin. */
export async function startFeeds() {
  const item = `<item><title>News</title><link>/news</link><description>${'A word or two. '.repeat(20)}</description></item>`;
  const feedServer = createServer((_req, res) =>
    res.end(`<rss version="2.0"><channel>${item.repeat(10)}</channel></rss>`),
  );
  await once(feedServer.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${feedServer.address().port}`;
}
