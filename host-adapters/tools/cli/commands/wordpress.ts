import { Console } from 'node:console';
import { readSecret } from '../../../shared/companion.js';
import { wordpressPlugin } from '../../wordpress/plugin.js';
import { defineCommand } from '../flags/command.js';
import { projectFlags } from '../flags/project-flags.js';
import { print } from '../printing/terminal.js';
import { withProject } from '../project/project.js';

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
    // What a config logs would land in the PHP file, and so at the top of every page.
    globalThis.console = new Console(process.stderr);
    print(await withProject(flags, ({ engine }) => wordpressPlugin(engine, secret)));
    return 0;
  },
});
