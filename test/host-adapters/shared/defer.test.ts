import { createEngine, definePlugin } from 'tagloom';
import { withSmartTags } from 'tagloom/fetch';
import { expect, it } from 'vitest';

it('gives a crawler the finished page', async () => {
  const slow = definePlugin({
    placeholder: () => 'Loading',
    render: () => new Promise((done) => setTimeout(done, 150, 'Done')),
  });
  const page = () => new Response('<body><slow/></body>', { headers: { 'content-type': 'text/html' } });
  const defer = (request) => !/bot|crawl|spider/i.test(request.headers.get('user-agent')) && 100;
  const handler = withSmartTags(createEngine({ plugins: { slow } }), page, { defer });
  const read = async (agent) =>
    (await handler(new Request('http://site.test', { headers: { 'user-agent': agent } }))).text();
  expect(await read('Examplebot/1.0')).toBe('<body>Done</body>');
});
