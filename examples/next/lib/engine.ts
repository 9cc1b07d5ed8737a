import { createEngine, definePlugin, html } from 'tagloom';
import { webform } from 'tagloom/forms';
import { rssreader } from 'tagloom/plugins';
import { Http } from 'tagloom/services';
import { CMS_URL } from './cms';

const hello = definePlugin({
  body: 'none',
  attrs: { name: { type: 'string', default: 'world' } },
  render: ({ attrs }) => html`<b>Hello, ${attrs.name}</b>`,
});

export const engine = createEngine({
  plugins: {
    hello,
    rssreader,
    webform: webform({ contact: { fields: { message: { type: 'text', required: true }, photo: { type: 'file' } } } }),
  },
  // The feed is the CMS's own, and tags may not fetch from a private address unless it is listed.
  providers: [{ token: Http, useValue: new Http({ allowHosts: [new URL(CMS_URL).host] }) }],
});
