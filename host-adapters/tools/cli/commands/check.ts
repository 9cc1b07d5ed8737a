import { statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Diagnostic } from '../../../../core/index.js';
import { formatDiagnostic, messageOf } from '../../../../core/internal.js';
import { attempt, isPage, readBytes } from '../../../shared/disk/files.js';
import { walk } from '../../../shared/disk/walk.js';
import { defineCommand } from '../flags/command.js';
import { charsetFlag, readCharset } from '../flags/page-flags.js';
import { projectFlags } from '../flags/project-flags.js';
import { complain, count, note, print } from '../printing/terminal.js';
import { fileChecker } from '../project/check-file.js';
import { fetchSource, isUrl, shownUrl } from '../project/fetch-source.js';
import { withProject } from '../project/project.js';

export default defineCommand({
  args: 'FILES…',
  help: `Reports what is wrong with the tags in pages and templates, without running any.
A folder stands for its .html and .htm files, and - for standard input. A URL is fetched: name the CMS, not the proxy
in front of it. Exits 1 on an error.`,
  flags: { json: { description: 'Print the problems as a JSON array' }, ...charsetFlag, ...projectFlags },
  async run(names, flags) {
    const charset = readCharset(flags.charset);
    return withProject(flags, async (project) => {
      const check = fileChecker(project, charset);
      const problemsIn = async (file: string) => {
        if (file === '-') return project.engine.check(await buffer(process.stdin), { charset });
        if (!isUrl(file)) return check(file, readBytes(file));
        const { bytes, seal, ...source } = await fetchSource(project.engine, file);
        return project.engine.check(bytes, {
          charset: charset ?? source.charset,
          seal,
        });
      };
      const found: (Diagnostic & { file: string })[] = [];
      let checked = 0;
      let isIncomplete = false;
      const unreadable = (error: unknown) => {
        isIncomplete = true;
        complain(messageOf(error));
        return [];
      };
      const checkFile = async (file: string) => {
        const shown = file === '-' ? 'stdin' : shownUrl(file);
        for (const diagnostic of await problemsIn(file)) found.push({ file: shown, ...diagnostic });
        checked++;
      };
      const files = new Set<string>();
      for (const name of names) for (const file of await filesIn(name).catch(unreadable)) files.add(file);
      for (const file of files) await checkFile(file).catch(unreadable);

      const errors = found.filter(({ severity }) => severity === 'error').length;
      const code = isIncomplete ? 2 : errors ? 1 : 0;
      // It holds even if the reader leaves early.
      process.exitCode = code;
      if (flags.json) print(JSON.stringify(found, ['file', 'line', 'column', 'severity', 'code', 'tag', 'message'], 2));
      else {
        for (const problem of found) print(formatDiagnostic(problem, problem.file));
        note(
          `Checked ${count(checked, 'file')}: ${count(errors, 'error')}, ${count(found.length - errors, 'warning')}.`,
        );
      }
      return code;
    });
  },
});

async function filesIn(name: string): Promise<string[]> {
  if (name === '-' || isUrl(name) || !attempt('read', name, () => statSync(name)).isDirectory()) return [name];
  const pages: string[] = [];
  const skip = (path: string) => /(^|\/)node_modules$/.test(path);
  for await (const path of walk(name, { skip, warn() {} })) if (isPage(path)) pages.push(join(name, path));
  if (pages.length === 0) throw new Error(`${name} holds no .html or .htm file. Name other files one by one.`);
  return pages.sort();
}
