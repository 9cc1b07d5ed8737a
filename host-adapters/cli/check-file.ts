import { dirname, relative, resolve, sep } from 'node:path';
import { createEngine, type Diagnostic, definePlugin, type EngineOptions } from '../../core/index.js';
import { Templates } from '../../plugins/services/index.js';
import { decodeFile } from '../../plugins/services/templates/decode-file.js';
import { isWithin } from '../static/files.js';
import { importedPaths } from '../static/modules/import-file.js';
import type { Project } from './project.js';
import type { ProjectFlags } from './project-flags.js';

/** Gives a function that checks a file as what it is to the project: a plugin's markup, a template or a page. */
export async function fileChecker({ engine, options }: Project, flags: ProjectFlags, charset: string | undefined) {
  const templates = await templatesOf(options);
  const pluginFolders = importedPaths().folders;
  // In a plugin's markup, `angle` always works.
  const forPlugins = createEngine({ ...options, syntaxes: [...(options.syntaxes ?? []), 'angle'], onDiagnostic() {} });

  return async (file: string, bytes: Uint8Array): Promise<Diagnostic[]> => {
    const isPlugin = pluginFolders.some((folder) => relative(folder, dirname(file)) === '');
    if (isPlugin) return forPlugins.check(decodeFile(bytes, file), { template: true });
    const isTemplate = flags.templates.some((root) => isWithin(root, file)) || (await serves(templates, file, bytes));
    return isTemplate ? engine.check(decodeFile(bytes, file), { template: true }) : engine.check(bytes, { charset });
  };
}

/** The service as `<include>` would get it, however the config provides it. */
async function templatesOf({ providers, container }: EngineOptions): Promise<Templates | undefined> {
  let service: Templates | undefined;
  const probe = definePlugin({
    inject: { templates: Templates },
    render({ services }) {
      service = services.templates;
    },
  });
  await createEngine({ providers, container, plugins: { probe }, onError: 'throw', onDiagnostic() {} }).render(
    '<probe/>',
  );
  return service;
}

/** A service keeps its folders to itself, so it is asked for each ending of the path: `a.html`, `cards/a.html`, … */
async function serves(templates: Templates | undefined, file: string, bytes: Uint8Array): Promise<boolean> {
  const segments = resolve(file).split(sep);
  for (let from = segments.length - 1; from > 0; from--) {
    try {
      if ((await templates?.load(segments.slice(from).join('/')))?.source === decodeFile(bytes, file)) return true;
    } catch {
      // It has no such file.
    }
  }
  return false;
}
