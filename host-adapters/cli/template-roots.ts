import { createEngine, definePlugin, type EngineOptions } from '../../core/index.js';
import { Templates } from '../../plugins/services/index.js';

/** The folders of the service that `<include>` would get, however the config and the flags provide it. */
export async function templateRootsOf({ providers, container }: EngineOptions): Promise<readonly string[]> {
  let roots: readonly string[] = [];
  const probe = definePlugin({
    inject: { templates: Templates },
    render({ services }) {
      roots = services.templates.roots ?? [];
    },
  });
  const engine = createEngine({ providers, container, plugins: { probe }, onDiagnostic() {} });
  await engine.render('<probe/>');
  return roots;
}
