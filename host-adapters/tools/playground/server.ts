import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { messageOf } from '../../../core/common/message-of.js';
import { assetsOf } from '../../../core/internal.js';
import { ASSETS } from './assets.js';
import { renderDraft } from './render-draft.js';
import { HttpError, readDraft, readForm, refuseOtherHosts, refuseOtherOrigins } from './requests.js';
import type { PlaygroundProject } from './workbench.js';

const POLICY = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** The playground's server. The caller makes it listen. */
export class Playground {
  readonly server = createServer((request, response) => {
    this.#route(request, response).catch((error) => {
      request.resume();
      send(response, error instanceof HttpError ? error.status : 500, 'text/plain', messageOf(error));
    });
  });
  readonly #tabs = new Set<ServerResponse>();
  #workbench: PlaygroundProject;

  constructor(workbench: PlaygroundProject) {
    this.#workbench = workbench;
  }

  /** Switches to a reloaded project and notifies the open tabs, which then abort their requests to the old one. */
  async replace(workbench: PlaygroundProject): Promise<void> {
    const previous = this.#workbench;
    this.#workbench = workbench;
    for (const tab of this.#tabs) this.#sendVersion(tab);
    await previous.engine.close();
  }

  close(): Promise<void> {
    this.server.close().closeAllConnections();
    return this.#workbench.engine.close();
  }

  async #route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    refuseOtherHosts(request);
    const { prefix, folders, files } = assetsOf(this.#workbench.engine);
    const pluginFile =
      request.method === 'GET' && files.find(({ path }) => prefix + path === request.url?.split('?')[0]);
    if (pluginFile) {
      // The preview's origin is opaque, so plugins' assets skip the origin check. That is safe because a site serves
      // them publicly, and no plugin runs for them.
      const headers = { 'access-control-allow-origin': '*', 'content-security-policy': 'sandbox' };
      response.writeHead(200, { ...headers, 'content-type': pluginFile.type }).end(pluginFile.bytes);
      return;
    }
    refuseOtherOrigins(request);
    const reply = (value: object) => send(response, 200, 'application/json', JSON.stringify(value));
    switch (`${request.method} ${request.url}`) {
      case 'GET /api/project':
        return reply({ ...this.#workbench.describe(), version: this.#workbench.version });
      case 'POST /api/write':
        return reply(this.#workbench.write(await readForm(request)));
      case 'POST /api/render': {
        const disconnect = new AbortController();
        response.on('close', () => disconnect.abort());
        const draft = await readDraft(request);
        return reply(await renderDraft(this.#workbench.engine, draft, disconnect.signal));
      }
      case 'GET /api/events':
        this.#tabs.add(response.on('close', () => this.#tabs.delete(response)));
        return this.#sendVersion(response.writeHead(200, { 'content-type': 'text/event-stream' }));
    }
    const asset = request.method === 'GET' || request.method === 'HEAD' ? ASSETS.get(request.url ?? '') : undefined;
    if (!asset) throw new HttpError(404, 'The playground is at /.');
    const pluginFiles = folders.map((folder) => `http://${request.headers.host}${folder}/`).join(' ');
    send(response, 200, asset.type, asset.text, asset.policy?.(pluginFiles));
  }

  #sendVersion(tab: ServerResponse): void {
    tab.write(`retry: 1000\ndata: ${this.#workbench.version}\n\n`);
  }
}

function send(response: ServerResponse, status: number, type: string, text: string, policy = POLICY): void {
  response.writeHead(status, {
    'content-type': `${type}; charset=utf-8`,
    'content-security-policy': policy,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  });
  response.end(text);
}
