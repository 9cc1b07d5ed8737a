import { dirname, relative } from 'node:path';
import { createEngine, type Diagnostic } from '../../../../core/index.js';
import { decodeFile } from '../../../../plugins/services/decode.js';
import { isWithin } from '../../../shared/disk/files.js';
import { importedPaths } from '../../loader/import-file.js';
import type { Project } from './project.js';

/** Gives a function that checks a file as what it is to the project: a plugin's markup, a template or a page. */
export function fileChecker({ engine, options, templateRoots }: Project, charset: string | undefined) {
  const pluginFolders = importedPaths().folders;
  // In a plugin's markup, `angle` always works.
  const forPlugins = createEngine({ ...options, syntaxes: [...(options.syntaxes ?? []), 'angle'], onDiagnostic() {} });

  return (file: string, bytes: Uint8Array): Diagnostic[] => {
    const isPlugin = pluginFolders.some((folder) => relative(folder, dirname(file)) === '');
    if (isPlugin) return forPlugins.check(decodeFile(bytes, file), { template: true });
    const isTemplate = templateRoots.some((root) => isWithin(root, file));
    return isTemplate ? engine.check(decodeFile(bytes, file), { template: true }) : engine.check(bytes, { charset });
  };
}
