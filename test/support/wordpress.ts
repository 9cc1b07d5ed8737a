import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { writeFiles } from './command.js';
import { startUntil } from './process.js';

/** Where Debian's package puts it. */
const SOURCE = '/usr/share/wordpress';
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

const config = (socket) => `<?php
define('DB_NAME', 'wordpress'); define('DB_USER', 'root'); define('DB_PASSWORD', '');
define('DB_HOST', 'localhost:${socket}'); define('DB_CHARSET', 'utf8mb4');
define('WP_HOME', 'http://' . ($_SERVER['HTTP_HOST'] ?? 'localhost')); define('WP_SITEURL', WP_HOME);
define('WP_HTTP_BLOCK_EXTERNAL', true); define('DISABLE_WP_CRON', true);
define('WP_DEBUG', true); define('WP_DEBUG_DISPLAY', false); define('WP_DEBUG_LOG', true);
$table_prefix = 'wp_';
require ABSPATH . 'wp-settings.php';
`;

const OFFLINE = `<?php
add_filter('pre_http_request', fn () => new WP_Error('offline', 'This site is offline.'));
add_filter('pre_wp_mail', '__return_true');
add_filter('pre_option_show_avatars', '__return_zero');
`;

/** Installs a WordPress with its own MariaDB, and serves it on loopback under any host name. The caller calls `stop()`. */
export async function startWordPress() {
  if (!existsSync(SOURCE))
    throw new Error('WordPress is missing. See docs/contributing.md for the packages to install.');
  const home = mkdtempSync(join(tmpdir(), 'tagloom-wp-'));
  const root = join(home, 'site');
  const socket = join(home, 'db.sock');
  const programs = [];
  const stop = async () => {
    await Promise.all(programs.map((program) => program.stop()));
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  };
  /** Runs PHP within WordPress. It gets `$input`, and what it returns comes back. */
  const php = (code, input = null, before = '') => {
    const script = `${before} require '${root}/wp-load.php';
      echo json_encode((function ($input) { ${code} })(json_decode(file_get_contents('php://stdin'), true)));`;
    return JSON.parse(execFileSync('php', ['-r', script], { input: JSON.stringify(input), maxBuffer: 2 ** 26 }));
  };

  try {
    execFileSync('cp', ['-rL', SOURCE, root], { stdio: 'ignore' });
    writeFiles(root, { 'wp-config.php': config(socket), 'wp-content/mu-plugins/offline.php': OFFLINE });
    const database = [
      '--no-defaults',
      `--datadir=${home}/db`,
      `--user=${userInfo().username}`,
      '--innodb-log-file-size=8M',
    ];
    execFileSync('mariadb-install-db', [...database, '--auth-root-authentication-method=normal', '--skip-test-db'], {
      env,
      stdio: 'ignore',
    });
    const flags = [`--socket=${socket}`, '--skip-networking', '--innodb-flush-log-at-trx-commit=0'];
    programs.push(await startUntil(/ready for connections/, 'mariadbd', [...database, ...flags], { env }));
    execFileSync('mariadb', ['--no-defaults', `--socket=${socket}`, '-uroot', '-e', 'create database wordpress']);
    php(
      `require ABSPATH . 'wp-admin/includes/upgrade.php';
      wp_install('Garden Club', 'admin', 'admin@example.com', true, '', 'admin');`,
      null,
      "define('WP_INSTALLING', true);",
    );
    php(`$GLOBALS['wp_rewrite']->set_permalink_structure('/%postname%/'); delete_option('rewrite_rules');`);
    const serving = ['-d', 'opcache.enable_cli=1', '-S', '127.0.0.1:0', '-t', root];
    const server = await startUntil(/\((http:\S+)\) started/, 'php', serving, { env });
    programs.push(server);
    return { url: server.match[1], root, php, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
