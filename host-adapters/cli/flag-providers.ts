import type { EngineOptions, Provider } from '../../core/index.js';
import { Guard } from '../../plugins/services/http/guard.js';
import { Http, type HttpInit, Templates } from '../../plugins/services/index.js';
import { requireFolder } from '../static/files.js';
import type { ProjectFlags } from './project-flags.js';

/** The config's providers, with what `--allow-host` and `--templates` add. */
export function providersWithFlags(config: EngineOptions, flags: ProjectFlags): readonly Provider[] {
  const given = config.providers ?? [];
  // The engine says what is wrong with it.
  if (!Array.isArray(given)) return given;
  const providers = flags['allow-host'].length ? allowing(flags['allow-host'], given, config.container) : given;
  if (flags.templates.length === 0) return providers;
  for (const folder of flags.templates) requireFolder(folder);
  const others = providers.filter((provider) => provider?.token !== Templates);
  return [...others, { token: Templates, useValue: new Templates({ roots: flags.templates }) }];
}

function allowing(hosts: string[], providers: readonly Provider[], container: EngineOptions['container']): Provider[] {
  const guard = new Guard(hosts);
  const configured = Symbol('the Http of the config');
  const isProvided = providers.some((provider) => provider?.token === Http);
  return [
    ...providers.map((provider) => (provider?.token === Http ? { ...provider, token: configured } : provider)),
    {
      token: Http,
      useFactory(services) {
        if (isProvided) return new WidenedHttp(services.resolve<Http>(configured), guard);
        if (container?.isRegistered(Http, true)) return new WidenedHttp(container.resolve(Http), guard);
        return new Http({ allowHosts: hosts });
      },
    },
  ];
}

/** Fetches the hosts that the flag adds, and leaves every other request to the config's own `Http`. */
class WidenedHttp extends Http {
  readonly #configured: Http;
  readonly #added: Guard;

  constructor(configured: Http, added: Guard) {
    super({ allowHosts: [...(configured.allowHosts ?? []), ...added.allowHosts], maxBytes: configured.maxBytes });
    this.#configured = configured;
    this.#added = added;
  }

  override fetch(url: string | URL, init?: HttpInit): Promise<Response> {
    const isAdded = URL.canParse(String(url)) && this.#added.allows(new URL(url));
    return isAdded ? super.fetch(url, init) : this.#configured.fetch(url, init);
  }
}
