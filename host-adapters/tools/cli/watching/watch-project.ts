import { messageOf } from '../../../../core/common/message-of.js';
import { importedPaths, invalidateImports } from '../../loader/import-file.js';
import type { ProjectFlags } from '../flags/project-flags.js';
import { printError } from '../printing/terminal.js';
import { CONFIG_NAMES } from '../project/config.js';
import { closeProject, loadProject, type Project } from '../project/project.js';
import { Watcher } from './watcher.js';

/** How long a replaced engine stays open, so that the work in progress can finish. */
const CLOSE_DELAY_MILLISECONDS = 60_000;

/**
 * Returns the files and folders that a project is loaded from. After a failed load there is no `project`, and the
 * result covers the paths that the load reached.
 */
export function watchedPathsOf(flags: ProjectFlags, project?: Project): { files: string[]; folders: string[] } {
  const { files, folders } = importedPaths();
  return {
    files: [...files, ...(flags.config ? [flags.config] : CONFIG_NAMES), ...(flags.data ? [flags.data] : [])],
    folders: [...folders, ...flags.plugins, ...(project?.templateRoots ?? [])],
  };
}

/**
 * Reloads the project for `--watch` when its config, plugins, data, templates or their imports change, and passes it to
 * `onReload`. A failed load is reported, and the last good project stays in use. A replaced project is closed. Returns
 * a function that stops watching and closes the current project. `except` is a folder to ignore.
 */
export function watchProject(
  flags: ProjectFlags,
  first: Project,
  onReload: (project: Project) => unknown,
  except?: string,
): () => Promise<void> {
  let current = first;
  const paths = () => ({ ...watchedPathsOf(flags, current), except });
  const watcher = new Watcher(paths, async () => {
    try {
      invalidateImports();
      const former = current;
      current = await loadProject(flags);
      setTimeout(closeProject, CLOSE_DELAY_MILLISECONDS, former).unref();
      watcher.refresh();
      await onReload(current);
    } catch (error) {
      watcher.refresh();
      printError(messageOf(error));
    }
  });
  return async () => {
    await watcher.close();
    await closeProject(current);
  };
}
