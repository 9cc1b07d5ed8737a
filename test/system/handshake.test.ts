import dns from 'node:dns';
import { setTimeout } from 'node:timers/promises';
import { Http } from 'tagloom/services';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { stalledServer } from '../support/stalled-server.js';

afterEach(() => void vi.restoreAllMocks());

it.each([
  ['before', ['127.0.0.1', '127.0.0.2']],
  ['after', ['127.0.0.2', '127.0.0.1']],
])('reaches an address with a slow handshake that stands %s a dead one', async (_, addresses) => {
  const slow = await stalledServer('127.0.0.1', 0);
  await stalledServer('127.0.0.2', slow.port);
  const found = addresses.map((address) => ({ address, family: 4 }));
  vi.spyOn(dns, 'lookup').mockImplementation((_name, _options, done) => process.nextTick(done, null, found));
  const http = new Http({ allowHosts: ['far.example.test'], timeout: 20_000 });
  onTestFinished(() => http.dispose());
  const answer = http.fetch(`http://far.example.test:${slow.port}/`);
  await setTimeout(800);
  slow.wake();
  expect(await (await answer).text()).toBe('127.0.0.1');
});
