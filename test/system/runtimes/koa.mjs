import { createServer } from 'node:http';
import Koa from 'koa';
import { smartTags } from 'tagloom/express';
import { engineFor, pageIn } from './site.mjs';

const engine = engineFor(process.env.SECURE_HOST);
const app = new Koa().use((context) => {
  context.type = 'html';
  context.body = pageIn(context.url);
});

const tags = smartTags(engine);
const handle = app.callback();
const server = createServer((req, res) =>
  tags(req, res, (error) => (error ? res.writeHead(500).end() : handle(req, res))),
);

server.listen(0, '127.0.0.1', () => console.log(server.address().port));
