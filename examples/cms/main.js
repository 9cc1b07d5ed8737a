// Fetches a page from a small CMS, streams it through the engine, and prints it.
import { pipeline } from 'node:stream/promises';
import { createEngine } from 'tagloom';
import { rssreader } from 'tagloom/plugins';
import { Http } from 'tagloom/services';
import { startCms } from './cms.js';
import { Basket, greeting } from './plugins.js';

const cms = await startCms();

const engine = createEngine({
  plugins: { rssreader, greeting, basket: Basket },
  // A tag may fetch only public addresses unless told otherwise, and this feed is on loopback.
  providers: [{ token: Http, useValue: new Http({ allowHosts: [cms.url.host] }) }],
  onError: 'throw',
});

try {
  const response = await fetch(cms.url);
  await pipeline(response.body.pipeThrough(engine.stream({ url: cms.url })), process.stdout);
} finally {
  await engine.close();
  cms.close();
}
