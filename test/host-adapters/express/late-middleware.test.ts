import { setImmediate as nextTurn } from 'node:timers/promises';
import express5 from 'express';
import session from 'express-session';
import express4 from 'express4';
import { createEngine } from 'tagloom';
import { smartTags } from 'tagloom/express';
import { describe, expect, it } from 'vitest';
import { ask, gate, open, reading } from '../../support/http-client.js';
import { serve } from '../../support/server.js';
import { stderr } from '../shared/hosts.js';

const sessions = () => session({ secret: 'for this test', resave: false, saveUninitialized: false });
const count = (req) => {
  req.session.visits = (req.session.visits ?? 0) + 1;
  return { visits: req.session.visits };
};
const countLater = (req) => nextTurn().then(() => count(req));

describe.each([
  ['Express 4', express4],
  ['Express 5', express5],
])('%s', (_name, express) => {
  it.each([
    ['send', count, (res) => res.send('<visits/>')],
    ['send, with async data', countLater, (res) => res.send('<visits/>')],
    ['end', count, (res) => res.type('html').end('<visits/>')],
    ['write', count, (res) => res.type('html').write('<visits/>', () => res.end())],
  ])('saves what data changes in a session that is mounted later: %s', async (_how, data, answer) => {
    const engine = createEngine({ plugins: { visits: (tag) => tag.data.visits } });
    const { url } = await serve(express().use(smartTags(engine, { data }), sessions(), (_req, res) => answer(res)));
    const first = await ask(url);
    const headers = { cookie: first.headers['set-cookie'][0].split(';')[0] };
    const later = [await ask(url, '/', { headers }), await ask(url, '/', { headers })];
    expect([first, ...later].map(({ text }) => text)).toEqual(['1', '2', '3']);
  });

  it('with a later session, asks data for pages alone, and once if it throws', async () => {
    stderr();
    let calls = 0;
    const data = () => JSON.parse(`{${++calls}`);
    const app = express().use(smartTags(createEngine(), { data }), sessions());
    app.get('/api', (_req, res) => res.json({})).get('/', (_req, res) => res.send('<p>'));
    const { url } = await serve(app);
    expect([(await ask(url, '/api')).status, calls]).toEqual([200, 0]);
    expect([(await ask(url)).status, calls]).toEqual([500, 1]);
  });

  it.each([
    ['no error handler', {}, []],
    ['async data and a session', { data: countLater }, []],
    ['a handler that answers again', { data: countLater }, [(_error, _req, res, _next) => res.status(500).send('no')]],
  ])('finishes a page after next(error), with %s', async (_what, options, handlers) => {
    stderr();
    const slow = gate();
    const engine = createEngine({ plugins: { slow: () => slow.opened } });
    const app = express().use(smartTags(engine, options), ...(options.data ? [readOnlySession] : []));
    app.get('/', (_req, res, next) => {
      res.send('<p>a</p><slow/>.');
      next(new Error('the audit log is down'));
    });
    for (const handler of handlers) app.use(handler);
    const { url, requests } = await serve(app);
    const response = await open(url, '/', { headers: { connection: 'keep-alive' } });
    const page = reading(response);
    await page.until('</p>');
    slow.open('done');
    expect([response.statusCode, await page.rest()]).toEqual([200, '<p>a</p>done.']);
    await requests[0].closed;
  });

  it('still lets the server close a connection whose page is pending', async () => {
    const engine = createEngine({ plugins: { never: () => gate().opened }, timeout: 60_000 });
    const { url, server } = await serve(express().use(smartTags(engine), (_req, res) => res.send('<p>a</p><never/>')));
    const page = reading(await open(url));
    await page.until('</p>');
    server.closeAllConnections();
    await expect(page.rest()).rejects.toThrow('aborted');
  });
});

/** Patches `end` as a session does, but passes it on at once: a store's delay would lose the page without us too. */
function readOnlySession(req, res, next) {
  const { end } = res;
  req.session = {};
  res.end = (...args) => end.apply(res, args);
  next();
}
