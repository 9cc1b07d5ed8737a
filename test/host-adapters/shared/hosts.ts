import { getRequestListener } from '@hono/node-server';
import compression from 'compression';
import express from 'express';
import { Hono } from 'hono';
import { createProxyMiddleware } from 'http-proxy-middleware';
import { createEngine } from 'tagloom';
import { smartTags } from 'tagloom/express';
import { withSmartTags } from 'tagloom/fetch';
import { cmsProxy } from 'tagloom/next';
import { onTestFinished, vi } from 'vitest';
import { readSecret } from '../../../host-adapters/shared/companion.js';
import { HostedEngine } from '../../../host-adapters/shared/hosted-engine.js';
import { toWebStream } from '../../../host-adapters/shared/node/web-stream.js';
import { Upstream } from '../../../host-adapters/shared/upstream.js';
import { proxyBackend } from '../../../host-adapters/tools/cli/serve/backends/proxy.js';
import { siteListener } from '../../../host-adapters/tools/cli/serve/listener.js';
import { open } from '../../support/http-client.js';
import { serve } from '../../support/server.js';

const onNode = (handler) => getRequestListener(handler, { overrideGlobalObjects: false });

/** The CMS's answer with its bytes as they were sent, which `fetch` would decompress. */
async function rawFetch(origin, { url, method, headers, signal }) {
  const { pathname, search } = new URL(url);
  const answer = await open(origin, pathname + search, { method, headers: Object.fromEntries(headers), signal });
  const fields = Object.entries(answer.headersDistinct).flatMap(([name, values]) => values.map((each) => [name, each]));
  const body = [204, 304].includes(answer.statusCode) ? null : toWebStream(answer, () => answer.destroy());
  return new Response(body, { status: answer.statusCode, headers: fields });
}

/** Each makes a request listener that shows a CMS, given as its `handler` and the `url` that this runs at. */
const HOSTS = {
  'node:http'(engine, options, { handler }) {
    const middleware = smartTags(engine, options);
    return (req, res) => middleware(req, res, () => handler(req, res));
  },
  'Express with compression': (engine, options, { handler }) =>
    express().use(compression(), smartTags(engine, options), handler),
  'http-proxy-middleware': (engine, options, { url }) =>
    express().use(smartTags(engine, options), createProxyMiddleware({ target: url })),
  Hono(engine, options, { url }) {
    const app = new Hono().all('*', ({ req }) => rawFetch(url, req.raw));
    return onNode(withSmartTags(engine, app.fetch, options));
  },
  cmsProxy: (engine, options, { url }) => onNode(cmsProxy(engine, { ...options, upstream: url })),
  serve(engine, options, { url }) {
    const hosted = new HostedEngine(engine, options, { defaultOrigin: url, secret: readSecret() });
    return siteListener(hosted, proxyBackend(hosted, { upstream: new Upstream('upstream', url), timeout: 60_000 }));
  },
};

export const HOST_NAMES = Object.keys(HOSTS);

/** Starts a CMS that runs `handler`, and a host in front of it. `engineOptions` add to a `<hi/>` tag. */
export async function startHost(name, handler, options = {}, engineOptions = {}) {
  const plugins = { hi: () => 'Hello', ...engineOptions.plugins };
  const engine = createEngine({ ...engineOptions, plugins });
  const cms = await serve(handler);
  return { ...(await serve(HOSTS[name](engine, options, { handler, url: cms.url }))), cms };
}

/** A CMS that always gives this answer. */
export function answering(body, headers = {}, status = 200) {
  return (_req, res) => res.writeHead(status, { 'content-type': 'text/html', ...headers }).end(body);
}

/** A request's header, whichever host gave the request. */
export const headerOf = (request, name) => request.headers.get?.(name) ?? request.headers[name];

/** Gathers what goes to `console.error` while the test runs. */
export function stderr() {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.join('\n');
}
