import { type Attrs, definePlugin, type Tag } from '../../core/index.js';
import { Cache, Http } from '../services/index.js';
import { defaultList } from './list.js';
import { itemsAt } from './load.js';
import { type Item, MAX_ITEMS } from './read/item.js';
import { styleOf } from './style.js';
import { summarised } from './summary.js';

const feedAttrs = {
  url: { type: 'url', required: true, description: 'The feed, or a web page that names one.' },
  posts: { type: 'integer', default: 5, min: 1, max: MAX_ITEMS, description: 'How many items to show.' },
  words: { type: 'integer', default: 25, min: 0, description: 'How many words of each description to show.' },
  endwith: { type: 'string', default: '…', description: 'Ends a description that was cut.' },
  skip: {
    type: 'integer',
    default: 0,
    min: 0,
    aliases: ['skipfirst'],
    description: 'Leading words of each description to drop.',
  },
  ttl: { type: 'number', default: 300, min: 0, description: 'Seconds for which the feed is not fetched again.' },
} as const;

type FeedTag = Tag<Attrs<typeof feedAttrs>, { http: Http; cache: Cache }>;

function feedUrl({ attrs, url: page }: FeedTag): URL {
  // An adapter that doesn't know the site's address makes one up under .invalid.
  const base = page?.hostname.endsWith('.invalid') ? undefined : page;
  if (URL.canParse(attrs.url, base)) return new URL(attrs.url, base);
  throw new Error(
    "url is relative, and the page's own URL is unknown. Write it in full (https://…), or give the page's URL as the url option of render, or the origin option of the adapter",
  );
}

async function itemsFor(tag: FeedTag): Promise<Item[]> {
  const { attrs } = tag;
  const items = await itemsAt(feedUrl(tag), attrs.ttl * 1000, tag.signal, tag.services);
  return items.slice(0, attrs.posts).map((item) => summarised(item, attrs));
}

const each = {
  description: 'Renders its body as a template for each item of a feed.',
  example:
    '<rssreader:each url="https://example.com/feed.xml"><a href="{{? item.link }}">{{? item.title }}</a></rssreader:each>',
  body: 'required',
  slots: true,
  attrs: feedAttrs,
  async render(tag: FeedTag) {
    const items = await itemsFor(tag);
    return Promise.all(
      items.map((item, key) => {
        const loop = {
          index: key + 1,
          key,
          first: key === 0,
          last: key === items.length - 1,
          odd: key % 2 === 0,
          even: key % 2 === 1,
        };
        return tag.body?.render({ item, loop });
      }),
    );
  },
} as const;

/** Shows the items of an RSS, Atom or JSON feed. */
export const rssreader = definePlugin({
  description: 'Shows the items of an RSS, Atom or JSON feed.',
  example: '<rssreader url="https://example.com/feed.xml" posts="3">',
  body: 'none',
  display: 'block',
  attrs: {
    ...feedAttrs,
    style: {
      type: 'string',
      literal: true,
      description: 'Markup for each item, with %title%, %link%, %description%, %date%, %author% and %image%.',
    },
  },
  inject: { http: Http, cache: Cache },
  methods: { each },
  async render(tag) {
    const style = tag.attrs.style ? styleOf(tag.attrs.style) : undefined;
    if (style?.dropped.length)
      tag.warn(
        `leaves ${style.dropped.slice(0, 10).join(', ')} out of style. Use a class, or <rssreader:each> for any markup.`,
      );
    const items = await itemsFor(tag);
    return style ? items.map(style.render) : defaultList(items);
  },
});
