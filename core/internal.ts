// What this package's own adapters use beyond the public API.

export {
  assetsOf,
  checkIncludes,
  hasFreshness,
  listenerOf,
  type OpenPipeline,
  openPipeline,
  reporterOf,
  serviceOf,
  traitsOf,
} from './engine.js';
export { isThenable } from './markup/values.js';
export { FAILED_SECONDS } from './output/provenance.js';
export type { PipelineHost } from './pipeline/pipeline.js';
export type { AttrSpecs, AttrValues, CheckedAttrs } from './registry/attr-types.js';
export type { TagShape } from './registry/catalogue.js';
export type { PluginTraits, Services, Tokens } from './registry/plugin-types.js';
export { isName } from './registry/traits.js';
export { NO_ORIGIN } from './render/document-context.js';
export type { FreshnessListener } from './render/settings/render-options.js';
export { finishApart, hostOf } from './render/tag-view.js';
export { CLOSES_P, elementsWith, isStandardElement, RAW_TEXT } from './scan/elements/elements.js';
export { parseSelectors } from './scan/elements/selectors.js';
export { type SyntaxRules, syntaxRules } from './scan/tokens/syntax.js';
export { formatDiagnostic, messageOf } from './source/diagnostics.js';
export { encodingNamed } from './source/encoding/codec.js';
export { mediaTypeOf } from './source/media-types.js';
export { randomName } from './source/random-name.js';
export { refuseUnknownKeys, suggest } from './source/suggest.js';
