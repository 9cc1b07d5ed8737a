import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import compression from 'compression';
import express from 'express';
import { createEngine } from 'tagloom';
import { smartTags, viewEngine } from 'tagloom/express';
import { rssreader, templateTags } from 'tagloom/plugins';
import { Http } from 'tagloom/services';

const app = express();
const server = createServer(app).listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
await once(server, 'listening');
const host = `127.0.0.1:${server.address().port}`;

const engine = createEngine({
  plugins: { rssreader, ...templateTags, year: () => new Date().getFullYear() },
  // The feed is this app's own, and tags may not fetch from a private address unless it is listed.
  providers: [{ token: Http, useValue: new Http({ allowHosts: [host] }) }],
});

const statusPages = {
  404: `<!doctype html><html lang="en"><title>{{ statusText }}</title><link rel="stylesheet" href="/style.css">
<h1>{{ status }}: no such page</h1><p><a href="/">Back to the garden</a></p>`,
};

app.use(compression());
app.use(smartTags(engine, { origin: `http://${host}`, statusPages }));
app.use(express.static(join(import.meta.dirname, 'public')));

app.engine('html', viewEngine(engine));
app.set('view engine', 'html');
app.set('views', join(import.meta.dirname, 'views'));
app.get('/search', (req, res) => {
  const term = String(req.query.q ?? '');
  const plants = ['Bean', 'Beetroot', 'Leek'].filter((name) => name.toLowerCase().includes(term.toLowerCase()));
  res.render('search', { term, plants });
});

console.log(`Open http://${host}`);
