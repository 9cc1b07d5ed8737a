// Stands in for a CMS: it knows nothing of Tagloom, and serves a page just as its editor wrote it.
import { once } from 'node:events';
import { createServer } from 'node:http';

const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>The Honey Shop</title>
<h1><greeting name="Ada"></h1>

<h2>News</h2>
<p><rssreader url="/feed.xml" posts="2" words="6"></p>

<h2>Your basket</h2>
<ul>
  <li><basket item="honey" count="2">
  <li><basket item="candle">
</ul>
<p>Total: <basket:total></p>
</html>
`;

const feed = `<?xml version="1.0" encoding="utf-8"?>
<rss version="2.0"><channel>
  <title>The Honey Shop</title>
  <item>
    <title>Heather honey is back</title>
    <link>https://example.com/news/heather</link>
    <pubDate>Mon, 02 Sep 2024 09:00:00 GMT</pubDate>
    <description>The hives came down from the moor this week, heavier than ever.</description>
  </item>
  <item>
    <title>Wax &amp; wicks</title>
    <link>https://example.com/news/candles</link>
    <pubDate>Mon, 12 Aug 2024 09:00:00 GMT</pubDate>
    <description>Our candles now come in pairs.</description>
  </item>
  <item>
    <title>We are open</title>
    <link>https://example.com/news/open</link>
  </item>
</channel></rss>
`;

const routes = new Map([
  ['/', { type: 'text/html; charset=utf-8', body: page }],
  ['/feed.xml', { type: 'application/rss+xml', body: feed }],
]);

export async function startCms() {
  const server = createServer((request, response) => {
    const route = routes.get(request.url);
    if (route) response.writeHead(200, { 'content-type': route.type }).end(route.body);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: new URL(`http://127.0.0.1:${server.address().port}/`), close: () => server.close() };
}
