// What this package's own adapters use beyond the public API.
export { formatDiagnostic, messageOf } from './diagnostics.js';
export { listenerOf, type OpenPipeline, openPipeline } from './engine.js';
export type { PipelineHost } from './output/pipeline.js';
export { isName } from './registry/traits.js';
export { NO_ORIGIN } from './render/document-context.js';
export { encodingNamed } from './scan/encoding/codec.js';
export { isStandardElement } from './scan/html/elements.js';
export { refuseUnknownKeys, suggest } from './suggest.js';
