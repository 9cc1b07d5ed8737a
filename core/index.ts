export type { Diagnostic, TagError } from './diagnostics.js';
export { createEngine, type Engine } from './engine.js';
export { html, json, once, raw } from './html/html.js';
export type { Html } from './html/markup.js';
export type { FoundTag } from './inspect/find.js';
export { defineConfig, type EngineOptions, type RenderOptions } from './options.js';
export type { AttrSpec, Attrs } from './registry/attr-types.js';
export type { TagInfo } from './registry/catalogue.js';
export type { Provider } from './registry/injector.js';
export {
  type ActionContext,
  type Body,
  type DefinedPlugin,
  definePlugin,
  type Output,
  type Plugin,
  type Section,
  type Tag,
} from './registry/plugin-types.js';
export { readAttr } from './registry/read-attr.js';
export { inject, injectable } from './registry/tsyringe.js';
export type { Syntax } from './scan/syntax.js';
export { fromTemplate } from './template/from-template.js';
export type { Template } from './template/template-types.js';
