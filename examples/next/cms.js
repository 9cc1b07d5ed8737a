// Stands in for a CMS: it has a page, a feed, and fields for a headless front end. Its content holds tags.
import { createServer } from 'node:http';

const news = '<rssreader url="/feed.xml" posts="2">';
const fields = {
  home: `<h1>Canal Street Garden</h1><p><hello name="neighbour"></p>${news}`,
  news: `<h1>News</h1>
<p>Seedlings promised so far: [counter start=3]</p>
<p>[rssreader url="/feed.xml" posts=2]</p>
<p>See <a href="/weather">when to plant them</a>.</p>`,
  weather: '<h1>Weather</h1><p>Tomorrow: [forecast day=tomorrow]</p><p>Back to <a href="/news">the seedlings</a>.</p>',
  about: '<h1>About us</h1><p><hello name="again"></p><webform name="contact"></webform>',
};
const blog = `<!doctype html><html lang="en"><head><title>Blog</title></head>
<body><h1>The CMS's own page</h1><p><hello name="reader"></p>${news}<p><a href="/">Home</a></p></body></html>`;
const feed = `<rss version="2.0"><channel><title>News</title>
<item><title>The beans are up</title><description>Both rows came through the cold week.</description></item>
<item><title>Leeks to give away</title><description>There are forty seedlings by the shed.</description></item>
</channel></rss>`;

const routes = new Map([
  ['/blog/', ['text/html', blog]],
  ['/feed.xml', ['application/rss+xml', feed]],
  ['/fields', ['application/json', JSON.stringify(fields)]],
]);

const server = createServer((req, res) => {
  const [path] = req.url.split('?');
  if (path === '/blog') return res.writeHead(301, { location: '/blog/' }).end();
  if (path === '/forecast') return setTimeout(() => res.end('mild, with showers'), 2000);
  const [type, body] = routes.get(path) ?? ['text/html', 'Not found'];
  res.writeHead(routes.has(path) ? 200 : 404, { 'content-type': `${type}; charset=utf-8` }).end(body);
});
server.listen(Number(process.env.PORT ?? 4000), '127.0.0.1', () => {
  console.log(`The CMS is at http://127.0.0.1:${server.address().port}`);
});
