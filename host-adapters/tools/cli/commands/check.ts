import { statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { messageOf } from '../../../../core/common/message-of.js';
import type { Diagnostic } from '../../../../core/index.js';
import { checkIncludes, formatDiagnostic } from '../../../../core/internal.js';
import { attempt, isPage, isWithin, readBytes } from '../../../shared/disk/files.js';
import { walk } from '../../../shared/disk/walk.js';
import { defineCommand } from '../flags/command.js';
import { charsetFlag, readCharset } from '../flags/page-flags.js';
import { projectFlags } from '../flags/project-flags.js';
import { count, note, print, printError } from '../printing/terminal.js';
import { fileChecker } from '../project/check-file.js';
import { fetchSource, isUrl, shownUrl } from '../project/fetch-source.js';
import { type Project, withProject } from '../project/project.js';

export default defineCommand({
  args: 'FILES…',
  help: `Reports what is wrong with the tags in pages and templates, without running any.
A folder stands for its .html and .htm files, and - for standard input. A URL is fetched: name the CMS, not the proxy
in front of it. Exits 1 on an error.`,
  flags: { json: { description: 'Print the problems as a JSON array' }, ...charsetFlag, ...projectFlags },
  async run(names, flags) {
    const charset = readCharset(flags.charset);
    return withProject(flags, async (project) => {
      const problemsIn = sourceChecker(project, charset);
      const found: (Diagnostic & { file: string })[] = [];
      let checked = 0;
      let isIncomplete = false;
      const unreadable = (error: unknown) => {
        isIncomplete = true;
        printError(messageOf(error));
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
      // The exit code is set before printing, so that it applies even if the reader closes the pipe early.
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

/** Returns a function that checks a file, a URL or standard input. */
function sourceChecker(project: Project, charset: string | undefined): (name: string) => Promise<Diagnostic[]> {
  const { engine, templateRoots } = project;
  const checkFile = fileChecker(project, charset);
  return async (name) => {
    const fetched = isUrl(name) ? await fetchSource(engine, name) : undefined;
    const isFile = !fetched && name !== '-';
    const bytes = fetched?.bytes ?? (isFile ? readBytes(name) : await buffer(process.stdin));
    const within = isFile && templateRoots.some((root) => isWithin(root, name)) ? false : undefined;
    const options = { charset: charset ?? fetched?.charset, seal: fetched?.seal, within } as const;
    const problems = isFile ? checkFile(name, bytes) : engine.check(bytes, options);
    const missing = await checkIncludes(engine, bytes, options);
    return [...problems, ...missing].sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
  };
}

async function filesIn(name: string): Promise<string[]> {
  if (name === '-' || isUrl(name) || !attempt('read', name, () => statSync(name)).isDirectory()) return [name];
  const pages: string[] = [];
  const skip = (path: string) => /(^|\/)node_modules$/.test(path);
  for await (const path of walk(name, { skip, warn() {} })) if (isPage(path)) pages.push(join(name, path));
  if (pages.length === 0) throw new Error(`${name} holds no .html or .htm file. Name other files one by one.`);
  return pages.sort();
}
