import { expect, it } from 'vitest';
import { setUp } from '../support/engine.js';

const poll = {
  inject: { word: 'word' },
  render: (tag) => tag.actionPath,
  async action(request, { path, services, clientAddress, render }) {
    const sent = await request.text();
    return new Response(await render('{{ said }} <solo>', { said: [path, services.word, clientAddress, sent].join() }));
  },
};
class Broken {
  action() {
    throw new Error('internal detail');
  }
}
const options = { plugins: { poll, broken: Broken }, providers: [{ token: 'word', useValue: 'W' }] };
const post = (path) => new Request(`http://site.test${path}`, { method: 'POST', body: '<solo>' });

it('routes a request to the action that its path names', async () => {
  const response = await setUp(options).engine.handle(post('/_tagloom/poll/a%2Fb?c'), { clientAddress: '::1' });
  expect(await response.text()).toBe('/a%2Fb,W,::1,&lt;solo&gt; ⟨solo⟩');
});

it.each(['/', '/_tagloom/', '/_tagloom/echo', '/_tagloom/polls', '/x/_tagloom/poll', '/_tagloom/constructor'])(
  'leaves %s alone',
  async (path) => {
    const request = post(path);
    expect(await setUp(options).engine.handle(request)).toBeUndefined();
    expect(request.bodyUsed).toBe(false);
  },
);

it('takes another prefix', async () => {
  const { engine } = setUp({ ...options, actionPrefix: '/api/tags/' });
  expect(await engine.render('<poll/>')).toBe('/api/tags/poll');
  expect((await engine.handle(post('/api/tags/poll'))).status).toBe(200);
});

it('answers 500 for an action that throws, and tells only the log why', async () => {
  const { engine, diagnostics } = setUp(options);
  const response = await engine.handle(post('/_tagloom/broken'));
  expect([response.status, await response.text()]).toEqual([500, 'Internal Server Error']);
  expect(diagnostics).toMatchObject([{ code: 'action-error', message: expect.stringContaining('internal detail') }]);
});

it('logs nothing for an action that fails because its visitor left', async () => {
  const { engine, diagnostics } = setUp(options);
  await engine.handle(new Request('http://site.test/_tagloom/broken', { signal: AbortSignal.abort() }));
  expect(diagnostics).toEqual([]);
});
