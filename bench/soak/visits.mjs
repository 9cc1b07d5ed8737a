import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';

const FEEDS = 21;
const UPLOAD = Buffer.alloc(200_000);

/** The addresses of the servers that have shown a feed. A feed may fail on any one page, but not on all. */
export const showedFeeds = new Set();

/** `visit` is `{ url, agent, number, turn, feeds }`. Each visitor's cookie is a name that no other has. */
function send({ url, agent, number, turn }, path, { headers, ...options } = {}) {
  const all = { cookie: `visitor-${number}`, 'accept-encoding': turn % 3 ? 'identity' : 'gzip', ...headers };
  const outgoing = request(url + path, { agent, headers: all, ...options }).on('error', () => {});
  return outgoing.setTimeout(60_000, () => outgoing.destroy(new Error('No answer for a minute')));
}

async function read(outgoing) {
  const [response] = await once(outgoing, 'response');
  const { statusCode: status, headers } = response;
  const bytes = await buffer(response);
  return { status, headers, text: String(headers['content-encoding'] ? gunzipSync(bytes) : bytes) };
}

const pagePath = (tags, more = '') => `/page?tags=${encodeURIComponent(tags)}${more}`;
const feedTag = ({ feeds, turn }) => `<rssreader url="${feeds}/${turn % FEEDS}" ttl="0.5">`;

async function page(visit, tags, expected, more) {
  const { status, headers, text } = await read(send(visit, pagePath(tags, more)).end());
  assert.deepEqual([status, headers['cache-control'].split(',')[0]], [200, 'private']);
  assert.deepEqual(text.match(/visitor-\d+/g), Array(4).fill(`visitor-${visit.number}`), "another visitor's data");
  assert.ok(expected.test(text) && text.endsWith('</html>') && !text.includes(tags), 'a wrong page');
  if (text.includes('Fresh news')) showedFeeds.add(visit.url);
}

const failing = (name) => (visit) => page(visit, `<${name}/>`, new RegExp(`<!-- tagloom: ${name} failed -->`));
const withFeed = (more) => (visit) => page(visit, feedTag(visit), /Fresh news|rssreader failed/, more);
const upload = (visit, headers) =>
  send(visit, '/_tagloom/visitor', { method: 'POST', headers: { 'content-length': UPLOAD.length, ...headers } });

/** Name -> how many in a hundred, and the visit, which rejects if the server did wrong. */
const VISITS = {
  feed: [26, withFeed()],
  deferred: [8, (visit) => page(visit, '<deferred/>', new RegExp(`Late for ${visit.number}\\.`))],
  // On a busy machine, its deadline may pass before it can be deferred.
  'deferred, and hangs': [
    4,
    (visit) => page(visit, '<stuck/>', /^(?!.*Soon).*stuck failed|for="[^"]*">[^>]*stuck failed/s),
  ],
  'feed in a gzip page': [10, withFeed('&gzip')],
  'plugin throws': [10, failing('throws')],
  'plugin rejects late': [8, failing('late')],
  'plugin hangs': [8, failing('hangs')],
  file: [8, async (visit) => assert.equal((await read(send(visit, '/file').end())).status, 200)],
  upload: [
    4,
    async (visit) => assert.equal((await read(upload(visit).end(UPLOAD))).text, `visitor-${visit.number} 200000`),
  ],
  'refused upload': [
    2,
    async (visit) => assert.equal((await read(upload(visit, { 'x-refuse': '1' }).end(UPLOAD))).status, 413),
  ],
  'CMS breaks off': [2, (visit) => assert.rejects(read(send(visit, pagePath('<hangs/>', '&cut')).end()))],
  'leaves at once': [
    4,
    async (visit) => {
      const outgoing = send(visit, pagePath(`<hangs/>${feedTag(visit)}`)).end();
      await sleep(visit.number % 7);
      outgoing.destroy();
    },
  ],
  'leaves midway': [
    4,
    async (visit) => {
      const [response] = await once(
        send(visit, pagePath(`<stuck/><hangs/><late/>${feedTag(visit)}`)).end(),
        'response',
      );
      response.destroy();
    },
  ],
  'leaves an upload': [
    2,
    async (visit) => {
      const outgoing = upload(visit);
      outgoing.write(UPLOAD.subarray(0, 50_000));
      await sleep(5);
      outgoing.destroy();
    },
  ],
};

const DECK = Object.entries(VISITS).flatMap(([name, [share, run]]) => Array(share).fill({ name, run }));

/** Deals the kinds out in a fixed, mixed order. */
export const visitFor = (number) => DECK[(number * 37) % DECK.length];
