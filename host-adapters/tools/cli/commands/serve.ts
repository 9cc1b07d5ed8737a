import { messageOf } from '../../../../core/internal.js';
import { folderSource } from '../../../hosts/serve/folder.js';
import { siteListener } from '../../../hosts/serve/listener.js';
import { proxySource } from '../../../hosts/serve/proxy.js';
import { listen } from '../../../hosts/serve/server.js';
import { readText, shownPath } from '../../../shared/disk/files.js';
import { HostedEngine } from '../../../shared/hosted-engine.js';
import type { EngineOnNode } from '../../../shared/node/visit.js';
import { readOrigin } from '../../../shared/options.js';
import { UPSTREAM_TIMEOUT, Upstream } from '../../../shared/upstream.js';
import { defineCommand, UsageError } from '../flags/command.js';
import { type ProjectFlags, projectFlags } from '../flags/project-flags.js';
import { note, print, untilStopped } from '../printing/terminal.js';
import { CONFIG_NAMES } from '../project/config.js';
import { type Project, withProject } from '../project/project.js';

export default defineCommand({
  args: '[DIR]',
  help: `Renders pages as visitors ask for them: those of a folder, or with --upstream, those of a CMS.
On SIGINT or SIGTERM it finishes the responses under way, and exits.`,
  flags: {
    upstream: { value: 'URL', description: 'The CMS to stand in front of' },
    port: { value: 'N', description: 'The port to listen on (default 8080; 0 takes a free one)' },
    host: { value: 'HOST', description: 'The address to listen on (default 127.0.0.1)' },
    origin: { value: 'URL', description: "The site's public address, for relative URLs in tags" },
    'trust-proxy': { value: 'N', description: 'Believe the X-Forwarded-* of this many proxies in front' },
    'preserve-host': { description: "Send the upstream the visitor's Host, in place of its own" },
    timeout: { value: 'SECONDS', description: 'How long the upstream may keep silent (default 60)' },
    'status-page': { value: 'STATUS=FILE', repeatable: true, description: 'A template for errors: 404=lost.html' },
    ...projectFlags,
  },
  async run([folder], flags) {
    if ((folder === undefined) === (flags.upstream === undefined))
      throw new UsageError('Give either a folder or --upstream URL.');
    if (folder !== undefined && /^https?:\/\//i.test(folder)) throw new UsageError('Put --upstream before a URL.');
    const { host = '127.0.0.1' } = flags;
    if (!host.trim()) throw new UsageError('--host is empty. Write 0.0.0.0 to listen on every address.');
    const port = readNumber('--port', flags.port, 0, 65_535) ?? 8080;
    const timeout = 1000 * (readNumber('--timeout', flags.timeout, 1, 86_400) ?? UPSTREAM_TIMEOUT / 1000);
    const upstream = folder === undefined ? new Upstream('--upstream', flags.upstream) : undefined;
    const statusFiles = flags['status-page'].map(readStatusFlag);
    const options = {
      origin: flags.origin === undefined ? undefined : readOrigin(flags.origin),
      trustProxy: readNumber('--trust-proxy', flags['trust-proxy'], 0, 100),
      statusPages: Object.fromEntries(statusFiles.map(([status, file]) => [status, readText(file)])),
    };

    return withProject(flags, async (project) => {
      const { engine, data } = project;
      const secrets = [...projectFiles(project, flags), ...statusFiles.map(([, file]) => file)];
      const stopped = untilStopped();
      const server = await listen(host, port, (url) => {
        const hosted: EngineOnNode = new HostedEngine(
          engine,
          { ...options, data },
          { defaultOrigin: upstream?.url.origin ?? url },
        );
        hosted.statusPages.compileAll();
        const preserveHost = flags['preserve-host'];
        return siteListener(
          hosted,
          upstream ? proxySource(hosted, { upstream, timeout, preserveHost }) : folderSource(folder, secrets),
        );
      }).catch((error) => Promise.reject(error.syscall ? listenError(error, host, port) : error));
      // A plugin's stray promise must not take the site down.
      process.on('unhandledRejection', (error) => note(`tagloom: unhandled rejection: ${messageOf(error)}`));
      print(`Serving ${upstream?.url.href ?? shownPath(folder)} at ${server.url}`);
      await stopped;
      const drained = server.drain();
      note('Finishing the responses under way. Signal again to stop at once.');
      await drained;
      return 0;
    });
  },
});

/** What a served folder must not show: the project's own files, and what its forms have received. */
function projectFiles({ engine, options }: Project, flags: ProjectFlags): string[] {
  const stores = (options.providers ?? []).map((provider) => Object(Reflect.get(provider, 'useValue')).directory);
  if (engine.tags.some((tag) => tag.actionPath)) stores.push('submissions');
  const paths = [flags.config, flags.data, ...CONFIG_NAMES, ...flags.plugins, ...flags.templates, ...stores];
  return paths.filter((path) => typeof path === 'string');
}

function readNumber(flag: string, text: string | undefined, min: number, max: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text.trim()) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new UsageError(`${flag} "${text}" is not a whole number from ${min} to ${max}.`);
}

function readStatusFlag(text: string): [status: string, file: string] {
  const match = /^([45](?:\d\d|xx))=(.+)$/is.exec(text);
  if (match) return [match[1], match[2]];
  throw new UsageError(`--status-page "${text}" is not a status and a file. Write 404=lost.html or 5xx=sorry.html.`);
}

function listenError(error: NodeJS.ErrnoException, host: string, port: number): Error {
  if (error.code === 'EADDRINUSE') return new Error(`Port ${port} is in use. Choose another with --port.`);
  return new Error(`Can't listen on ${host} at port ${port} (${error.code}). Check --host and --port.`);
}
