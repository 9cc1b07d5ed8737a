import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Playground } from '../../playground/server.js';
import { PlaygroundProject } from '../../playground/workbench.js';
import { defineCommand, UsageError } from '../flags/command.js';
import { projectFlags } from '../flags/project-flags.js';
import { note, print, untilStopped } from '../printing/terminal.js';
import { closeProject, loadProject } from '../project/project.js';
import { watchProject } from '../watching/watch-project.js';

const DEFAULT_PORT = 4680;
const { within: _, ...sharedFlags } = projectFlags;

export default defineCommand({
  help: `Serves a page for trying tags: a catalogue, a form that writes each tag, an editor and a live preview.
It listens on 127.0.0.1 alone, and needs no network.`,
  flags: {
    port: { value: 'NUMBER', description: `The port (default ${DEFAULT_PORT}, or a free one if that is taken)` },
    watch: { description: 'Reload when a plugin, a template or the config changes' },
    ...sharedFlags,
  },
  async run(_args, given) {
    const flags = { ...given, within: [] };
    if (flags.port !== undefined && !(/^\d+$/.test(flags.port) && Number(flags.port) < 65536)) {
      throw new UsageError(`--port "${flags.port}" is not a port. Give a number up to 65535, or 0 for any free one.`);
    }
    const project = await loadProject(flags);
    const playground = new Playground(new PlaygroundProject(project));
    const port = await listen(playground.server, Number(flags.port ?? DEFAULT_PORT)).catch((error) => {
      if (flags.port === undefined) return listen(playground.server, 0);
      throw new Error(`Can't listen on port ${flags.port} (${error.code}). Choose another with --port.`);
    });
    const stopped = untilStopped();
    const release = flags.watch
      ? watchProject(flags, project, (reloaded) =>
          playground.replace(new PlaygroundProject(reloaded)).then(() => note('Reloaded.')),
        )
      : () => closeProject(project);
    print(`The playground is at http://127.0.0.1:${port}/\nPress Ctrl+C to stop it.`);
    await stopped;
    await Promise.all([playground.close(), release()]);
    return 0;
  },
});

async function listen(server: Server, port: number): Promise<number> {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}
