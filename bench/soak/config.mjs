// The engine that all servers run: plugins that misbehave, and an action that reports the process's vital signs.
import { readdirSync } from 'node:fs';
import { ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { queryObjects } from 'node:v8';
import KeyvRedis from '@keyv/redis';
import { rssreader } from 'tagloom/plugins';
import { Cache, Http } from 'tagloom/services';

// Both are printed, since a worker may be gone by the time that the soak asks.
process.on('unhandledRejection', (error) => console.error(`unhandled rejection: ${error?.stack ?? error}`));

const codes = new Set();
function onDiagnostic({ code }) {
  if (!codes.has(code)) console.error(`met ${code}`);
  codes.add(code);
}

/** Keeps the visitor's name across a wait, so an instance shared between documents would show. */
class Visitor {
  static private = true;
  static body = 'none';
  #name;

  async render({ request, data }) {
    this.#name ??= request.headers.get('cookie');
    await sleep(Math.random() * 3);
    return `${this.#name} ${data.cookie ?? this.#name}`;
  }

  async action(request) {
    if (request.headers.has('x-refuse')) return new Response('Too large', { status: 413 });
    return new Response(`${request.headers.get('cookie')} ${(await request.arrayBuffer()).byteLength}`);
  }
}

/** Each count follows a full garbage collection, and includes timers that don't hold the process open. */
function vitals() {
  const timer = setTimeout(() => {});
  const live = (kind) => queryObjects(kind, { format: 'count' });
  const counts = { sockets: live(Socket), timers: live(timer.constructor), responses: live(ServerResponse) };
  const { heapUsed, external, rss } = process.memoryUsage();
  const mib = (bytes) => Number((bytes / 2 ** 20).toFixed(1));
  const signs = { 'heap MiB': mib(heapUsed + external), 'RSS MiB': mib(rss), files: readdirSync('/dev/fd').length };
  return Response.json({ ...signs, ...counts });
}

export default {
  plugins: {
    rssreader,
    visitor: Visitor,
    throws() {
      throw new Error('at once');
    },
    late: { timeout: 10, render: () => sleep(30).then(() => Promise.reject(new Error('after its deadline'))) },
    hangs: { timeout: 40, render: () => new Promise(() => {}) },
    deferred: {
      private: true,
      placeholder: () => 'Soon',
      render: ({ request }) => sleep(60, `Late for ${request.headers.get('cookie').slice(8)}.`),
    },
    stuck: { timeout: 60, placeholder: () => 'Soon', render: () => new Promise(() => {}) },
    vitals: { action: vitals },
  },
  providers: [
    { token: Http, useValue: new Http({ allowHosts: ['127.0.0.1'] }) },
    { token: Cache, useValue: new Cache({ store: new KeyvRedis(process.env.SOAK_REDIS), onDiagnostic }) },
  ],
  onDiagnostic,
};
