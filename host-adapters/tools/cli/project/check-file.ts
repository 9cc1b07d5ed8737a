import { dirname, relative } from 'node:path';
import { createEngine, type Diagnostic } from '../../../../core/index.js';
import { decodeFile } from '../../../../plugins/services/decode.js';
import { isWithin } from '../../../shared/disk/files.js';
import { importedPaths } from '../../loader/import-file.js';
import type { Project } from './project.js';

/** Returns a function that checks a file according to its role in the project: plugin markup, template or page. */
export function fileChecker({ engine, options, templateRoots }: Project, charset: string | undefined) {
  const pluginFolders = importedPaths().folders;
  // The `angle` syntax is always enabled in a plugin's markup.
  const forPlugins = createEngine({ ...options, syntaxes: [...(options.syntaxes ?? []), 'angle'], onDiagnostic() {} });

  return (file: string, bytes: Uint8Array): Diagnostic[] => {
    const isPlugin = pluginFolders.some((folder) => relative(folder, dirname(file)) === '');
    if (isPlugin) return forPlugins.check(decodeFile(bytes, file), { template: true });
    const isTemplate = templateRoots.some((root) => isWithin(root, file));
    return isTemplate ? engine.check(decodeFile(bytes, file), { template: true }) : engine.check(bytes, { charset });
  };
}
