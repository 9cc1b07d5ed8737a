import { messageOf } from '../../../../core/common/message-of.js';
import { forgetImports, importedPaths } from '../../loader/import-file.js';
import type { ProjectFlags } from '../flags/project-flags.js';
import { complain } from '../printing/terminal.js';
import { CONFIG_NAMES } from '../project/config.js';
import { closeProject, loadProject, type Project } from '../project/project.js';
import { Watcher } from './watcher.js';

/** How long the work that began on a replaced engine has to finish. */
const RETIREMENT_MILLISECONDS = 60_000;

/** The files and folders that a project is made from. Without `project`, those that a failed load has reached. */
export function watchedPathsOf(flags: ProjectFlags, project?: Project): { files: string[]; folders: string[] } {
  const { files, folders } = importedPaths();
  return {
    files: [...files, ...(flags.config ? [flags.config] : CONFIG_NAMES), ...(flags.data ? [flags.data] : [])],
    folders: [...folders, ...flags.plugins, ...(project?.templateRoots ?? [])],
  };
}

/**
 * For `--watch`: loads the project anew when its config, plugins, data, templates or a file that they import change,
 * and hands it to `onReload`. A load that fails is reported, and the last good project stays. A replaced project is
 * closed. Gives a function that stops watching and closes the current project. `except` is a folder to ignore.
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
      forgetImports();
      const former = current;
      current = await loadProject(flags);
      setTimeout(closeProject, RETIREMENT_MILLISECONDS, former).unref();
      watcher.refresh();
      await onReload(current);
    } catch (error) {
      watcher.refresh();
      complain(messageOf(error));
    }
  });
  return async () => {
    await watcher.close();
    await closeProject(current);
  };
}
