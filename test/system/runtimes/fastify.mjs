import Fastify from 'fastify';
import { smartTags } from 'tagloom/express';
import { engineFor, pageIn } from './site.mjs';

const engine = engineFor(process.env.SECURE_HOST);
const app = Fastify();

const tags = smartTags(engine);
app.addHook('onRequest', (request, reply, done) => tags(request.raw, reply.raw, done));

app.get('/', (request, reply) => reply.type('text/html; charset=utf-8').send(pageIn(request.url)));
await app.listen({ host: '127.0.0.1', port: 0 });
console.log(app.server.address().port);
