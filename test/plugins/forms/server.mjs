// The built package on node:http, for tests that kill or starve its process. Usage: server.mjs DIRECTORY
import { createServer } from 'node:http';
import { createEngine } from 'tagloom';
import { smartTags } from 'tagloom/express';
import { Submissions, webform } from 'tagloom/forms';

const fields = { name: { type: 'string' }, cv: { type: 'file', multiple: true } };
const engine = createEngine({
  plugins: { webform: webform({ apply: { fields, rateLimit: false } }) },
  providers: [{ token: Submissions, useValue: new Submissions({ directory: process.argv[2] }) }],
});
const tags = smartTags(engine);
const server = createServer((req, res) => tags(req, res, () => res.writeHead(404).end()));
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/_tagloom/webform/apply`));
