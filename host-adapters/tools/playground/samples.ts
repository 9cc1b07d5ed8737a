import { AsyncLocalStorage } from 'node:async_hooks';
import type { DependencyContainer } from 'tsyringe';
import type { EngineOptions, Provider } from '../../../core/index.js';
import { Http, type HttpInit, Templates } from '../../../plugins/services/index.js';
import card from './samples/card.html?raw';
import feed from './samples/feed.xml?raw';
import page from './samples/page.html?raw';

const FEED_URL = 'https://example.com/feed.xml';
const CARD = 'card.html';
/** The sample template's name in diagnostics, which distinguishes it from a project's own card.html. */
export const CARD_NAME = `${CARD} (sample)`;

/** The page, template, URL and data that the built-in tags' examples need. */
export const SAMPLES = {
  page,
  card,
  url: 'https://example.com/search?q=linen',
  data: {
    user: { name: 'Ada' },
    plan: 'gold',
    weather: { today: 'Light rain' },
    posts: [{ title: 'Choosing a first loom' }, { title: 'Linen, wet and dry' }],
  },
};

/** The text of the sample template, as edited in the browser that requested the current render. */
export const editedCard = new AsyncLocalStorage<string>();

class SampleHttp extends Http {
  readonly #own: Http;

  constructor(own: Http) {
    super({ allowHosts: own.allowHosts, maxBytes: own.maxBytes });
    this.#own = own;
  }

  override async fetch(url: string | URL, init?: HttpInit): Promise<Response> {
    if (String(url) !== FEED_URL) return this.#own.fetch(url, init);
    return new Response(feed, { headers: { 'content-type': 'application/rss+xml' } });
  }
}

function sampleTemplates(own: Templates): Pick<Templates, 'load'> {
  const orSample = async () => {
    try {
      return await own.load(CARD);
    } catch {
      return { name: CARD_NAME, source: editedCard.getStore() ?? card };
    }
  };
  return { load: (src) => (src === CARD ? orSample() : own.load(src)) };
}

/** Returns the project's providers, with `Http` and `Templates` wrapped to serve the sample feed and template too. */
export function providersWithSamples({ providers = [], container }: EngineOptions): Provider[] {
  function wrap<Service>(
    all: readonly Provider[],
    token: new () => Service,
    add: (own: Service) => object,
  ): Provider[] {
    const inner = Symbol(token.name);
    const isInContainer = container?.isRegistered(token, true);
    return [
      isInContainer
        ? { token: inner, useValue: container?.resolve(token) }
        : { token: inner, useFactory: () => new token() },
      ...all.map((provider) => (provider.token === token ? { ...provider, token: inner } : provider)),
      { token, useFactory: (services: DependencyContainer) => add(services.resolve<Service>(inner)) },
    ];
  }
  return wrap(
    wrap(providers, Http, (own) => new SampleHttp(own)),
    Templates,
    sampleTemplates,
  );
}
