import { createEngine } from 'tagloom';
import { fromComponent } from 'tagloom/next';
import { rssreader } from 'tagloom/plugins';
import { Http } from 'tagloom/services';
import { Counter } from '../../components/counter';
import { CMS_URL } from '../../lib/cms';

export const engine = createEngine({
  syntaxes: ['bracket'],
  plugins: {
    rssreader,
    counter: fromComponent(Counter, { body: 'none', attrs: { start: { type: 'integer', default: 0 } } }),
  },
  // Tags may not fetch from a private address unless it is listed, and the CMS may have one.
  providers: [{ token: Http, useValue: new Http({ allowHosts: [new URL(CMS_URL).host] }) }],
});
