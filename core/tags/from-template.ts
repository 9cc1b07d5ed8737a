import type { AttrSpecs } from '../registry/attr-types.js';
import type { Callable } from '../registry/callable.js';
import type { AssetFiles, DefinedPlugin, PluginTraits } from '../registry/plugin-types.js';
import { withNames } from '../render/scope.js';
import type { Runtime } from '../render/settings/runtime.js';
import { renderSpan } from '../render/span.js';
import { compileSource } from '../render/template/compile.js';
import { Grammar } from '../scan/reading/grammar.js';
import { syntaxRules } from '../scan/tokens/syntax.js';
import type { Span } from '../scan/tokens/token.js';
import { attributeNames, intrinsicTag } from './intrinsic.js';

const compiled = new WeakMap<Callable, Span>();

/**
 * Makes a plugin from markup. Its slots see the tag's attributes, and the tag's body as `content`. `name` is used in
 * messages.
 */
export function fromTemplate(
  source: string,
  options: PluginTraits & {
    attrs?: AttrSpecs;
    assets?: AssetFiles;
    freshness?: DefinedPlugin['freshness'];
    name?: string;
  } = {},
): DefinedPlugin {
  if (typeof source !== 'string') throw new TypeError('fromTemplate takes a string. Decode the bytes of a file first.');
  const { name, ...definition } = options;
  return intrinsicTag({ keepsValues: true, template: { source, name } }, definition, (call, tag) => {
    const span = compiled.get(call.callable) as Span;
    return renderSpan(span, withNames(call, attributeNames(tag.attrs, tag.body, undefined)));
  });
}

/** Compiles every `fromTemplate` plugin when the engine is made, so that a syntax error shows at once. */
export function compileTemplatePlugins(runtime: Runtime): void {
  let grammar: Grammar | undefined;
  for (const plugin of runtime.plugins.values()) {
    const { template } = plugin.parts.intrinsic;
    if (!template) continue;
    // A plugin's author can't know which syntaxes a site turns on, so `angle` always works.
    grammar ??= new Grammar(
      [...new Set([...runtime.grammar.syntaxes, ...syntaxRules(['angle'])])],
      runtime.plugins,
      runtime.limits.tagBytes,
    );
    const name = template.name ?? plugin.name;
    compiled.set(plugin, compileSource(template.source, name, runtime, { report: runtime.onDiagnostic }, grammar));
  }
}
