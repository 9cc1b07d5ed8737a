import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { readSecret } from '../../../shared/companion.js';
import { wordpressPlugin } from '../../wordpress/plugin.js';
import { defineCommand } from '../flags/command.js';
import { projectFlags } from '../flags/project-flags.js';
import { print } from '../printing/terminal.js';
import { withProject } from '../project/project.js';

const CHILD_VARIABLE = 'TAGLOOM_WORDPRESS_CHILD';
const PLUGIN_PIPE = 3;

export default defineCommand({
  args: '',
  help: `Prints the plugin that lets WordPress hand this project's tags on to "tagloom serve" or cmsProxy.
Save it as wp-content/mu-plugins/tagloom.php. It needs the TAGLOOM_SECRET that the proxy will have.`,
  flags: projectFlags,
  async run(_args, flags) {
    const secret = readSecret();
    if (!secret) {
      throw new Error(
        'TAGLOOM_SECRET is not set. Make one with "export TAGLOOM_SECRET=$(openssl rand -hex 32)", and give the proxy the same.',
      );
    }
    if (process.env[CHILD_VARIABLE] === undefined) return printFromChild();
    writeFileSync(PLUGIN_PIPE, await withProject(flags, ({ engine }) => wordpressPlugin(engine, secret)));
    return 0;
  },
});

/**
 * Runs the command again in a child process whose standard output goes to standard error, because anything that the
 * config logs would otherwise end up in the PHP file. The child returns the plugin through a separate pipe.
 */
function printFromChild(): number {
  const { status, output } = spawnSync(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    env: { ...process.env, [CHILD_VARIABLE]: '1' },
    stdio: ['inherit', process.stderr, 'inherit', 'pipe'],
    encoding: 'utf8',
  });
  if (status === 0) print(output[PLUGIN_PIPE] ?? '');
  return status ?? 2;
}
