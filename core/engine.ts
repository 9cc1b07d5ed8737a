import { type HandleOptions, handle } from './actions.js';
import { check } from './inspect/check.js';
import { type FoundTag, find } from './inspect/find.js';
import { strip } from './inspect/strip.js';
import { verify } from './inspect/verify.js';
import { type OpenPipeline, Pipeline, type PipelineHost } from './pipeline/pipeline.js';
import type { Template } from './pipeline/template.js';
import { compile } from './pipeline/template.js';
import { type ByteStreamPair, webStream } from './pipeline/web-stream.js';
import { readWhole, renderWhole } from './pipeline/whole.js';
import { type SiteAssets, siteAssets } from './registry/assets.js';
import type { TagShape } from './registry/catalogue.js';
import { catalogue, shapes, type TagInfo } from './registry/catalogue.js';
import type { Tokens } from './registry/plugin-types.js';
import type { EngineOptions } from './render/settings/engine-options.js';
import type { ReadOptions, RenderOptions } from './render/settings/render-options.js';
import { Runtime } from './render/settings/runtime.js';
import type { Diagnostic } from './source/diagnostics.js';
import { compileTemplatePlugins } from './tags/from-template.js';

/** Registered by name, so that an adapter finds it even if a bundler has given it another copy of this module. */
const INTERNALS = Symbol.for('tagloom.internals');

interface Internals {
  openPipeline(options: RenderOptions, host: PipelineHost): Pipeline;
  onDiagnostic: EngineOptions['onDiagnostic'];
  report(diagnostic: Diagnostic): void;
  assets(): SiteAssets;
  checkIncludes(page: string | Uint8Array, options: ReadOptions): Promise<Diagnostic[]>;
  traits(): TagShape[];
  hasFreshness: boolean;
  resolve(token: Tokens[string]): unknown;
}

export interface Engine {
  /** Every tag and method that it knows. */
  readonly tags: readonly TagInfo[];
  /** Replaces the tags in a page. Bytes come back in the page's own encoding. */
  render(page: string, options?: RenderOptions): Promise<string>;
  render(page: Uint8Array, options?: RenderOptions): Promise<Uint8Array<ArrayBuffer>>;
  /** For `pipeThrough`. Output leaves as soon as all before it is finished. */
  stream(options?: RenderOptions): ByteStreamPair;
  /** Parses a template once. `name` is for messages. */
  compile(source: string, options?: { name?: string }): Template;
  /** What is wrong with a page's tags, or with a template's. Runs no plugin. */
  check(page: string | Uint8Array, options?: ReadOptions & { template?: boolean }): Diagnostic[];
  /** The tags in a page, nested ones too. Runs no plugin. */
  find(page: string | Uint8Array, options?: ReadOptions): FoundTag[];
  /** The page without its tags and their bodies, for excerpts. Runs no plugin. */
  strip(page: string, options?: ReadOptions): string;
  strip(page: Uint8Array, options?: ReadOptions): Uint8Array<ArrayBuffer>;
  /** Gives a request to the action that its path names, or answers it with an asset. Undefined for any other path. */
  handle(request: Request, options?: HandleOptions): Promise<Response | undefined>;
  /** Disposes the services that the engine made. */
  close(): Promise<void>;
}

/** Checks the options and every plugin, and throws for the first that is wrong. */
export function createEngine(engineOptions: EngineOptions = {}): Engine {
  const runtime = new Runtime(engineOptions);
  compileTemplatePlugins(runtime);
  const engine = {
    tags: catalogue(runtime.plugins, runtime.actionPrefix),
    render: ((page: string | Uint8Array, options = {}) => renderWhole(runtime, page, options)) as Engine['render'],
    stream: (options = {}) => webStream(runtime, options),
    compile: (source, options) => compile(runtime, source, options?.name),
    check: (page, options = {}) => check(readWhole(runtime, page, options).parser.read(), runtime, options),
    find: (page, options = {}) => find(readWhole(runtime, page, options).parser.read()),
    strip: ((page: string | Uint8Array, options: ReadOptions = {}) => {
      const { parser, writer, result } = readWhole(runtime, page, options);
      strip(parser.read(), writer);
      return result();
    }) as Engine['strip'],
    handle: (request, options = {}) => handle(runtime, request, options),
    close: () => runtime.injector.close(),
  } satisfies Engine;
  const internals: Internals = {
    openPipeline: (options, host) => new Pipeline(runtime, options, host),
    onDiagnostic: engineOptions.onDiagnostic,
    report: runtime.onDiagnostic,
    assets: () =>
      siteAssets(
        runtime.actionPrefix,
        [...runtime.plugins.values()].flatMap(({ assets }) => assets ?? []),
      ),
    checkIncludes: (page, options) => verify(readWhole(runtime, page, options).parser.read()),
    traits: () => shapes(runtime.plugins),
    hasFreshness: runtime.hasFreshness,
    resolve: (token) => runtime.injector.resolve(token),
  };
  return Object.assign(engine, { [INTERNALS]: internals });
}

function internalsOf(engine: Engine): Internals {
  const internals = (engine as { [INTERNALS]?: Internals })[INTERNALS];
  if (!internals) throw new TypeError('That is not an engine. Pass what createEngine() returns.');
  return internals;
}

/** For this package's Node adapters: `engine.stream()` without the cost of web streams. */
export function openPipeline(engine: Engine, options: RenderOptions, host: PipelineHost): OpenPipeline {
  return internalsOf(engine).openPipeline(options, host);
}

/** The `onDiagnostic` that the engine was given, if any. */
export function listenerOf(engine: Engine): EngineOptions['onDiagnostic'] {
  return internalsOf(engine).onDiagnostic;
}

/** The engine's `onDiagnostic`, or else the default one. */
export function reporterOf(engine: Engine): (diagnostic: Diagnostic) => void {
  return internalsOf(engine).report;
}

/** The service that a plugin of this engine would be given. */
export function serviceOf<Service>(engine: Engine, token: new (...args: never[]) => Service): Service {
  return internalsOf(engine).resolve(token) as Service;
}

/** What a CMS must know of each tag and method, to find and pair them as the engine would. */
export function traitsOf(engine: Engine): TagShape[] {
  return internalsOf(engine).traits();
}

/** Whether one of its plugins may shorten a page's life. */
export function hasFreshness(engine: Engine): boolean {
  return internalsOf(engine).hasFreshness;
}

/** The files of all its plugins, which `handle` serves. */
export function assetsOf(engine: Engine): SiteAssets {
  return internalsOf(engine).assets();
}

/** The includes whose files can't be read, which `check` can't know without waiting. */
export function checkIncludes(
  engine: Engine,
  page: string | Uint8Array,
  options: ReadOptions = {},
): Promise<Diagnostic[]> {
  return internalsOf(engine).checkIncludes(page, options);
}
