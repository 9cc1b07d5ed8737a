import type { DependencyContainer } from 'tsyringe';
import type { Diagnostic, TagError } from './diagnostics.js';
import type { Provider } from './registry/injector.js';
import type { Output, Plugin } from './registry/plugin-types.js';
import type { Syntax } from './scan/syntax.js';
import type { Filter } from './template/template-types.js';

export interface Limits {
  /** The length of one opener. */
  tagBytes: number;
  /** How far a closer is looked for. */
  bodyBytes: number;
  /** Tags within tags. */
  depth: number;
  /** Calls beneath one top-level tag. */
  calls: number;
  /** Top-level calls running at once in one document. */
  concurrency: number;
  /** The output of one tag. */
  outputBytes: number;
  /** Output that waits behind a `<subscribe>`, and content published to it. */
  subscribeBytes: number;
}

export interface EngineOptions {
  /** Tag name -> plugin. */
  plugins?: Readonly<Record<string, Plugin>>;
  syntaxes?: readonly Syntax[];
  /** Selectors: tags count only inside the elements that they match. */
  within?: string | readonly string[];
  providers?: readonly Provider[];
  /** Your own tsyringe container. The engine works in a child of it. */
  container?: DependencyContainer;
  /** Milliseconds for one call. */
  timeout?: number;
  /** What stands in for a failed tag. */
  onError?: 'comment' | 'omit' | 'keep' | 'throw' | ((error: TagError) => Output);
  onDiagnostic?(diagnostic: Diagnostic): void;
  limits?: Partial<Limits>;
  /** Name -> a filter for template slots. */
  filters?: Readonly<Record<string, Filter>>;
  /** For the `date`, `number` and `timeago` filters. */
  locale?: string;
  timeZone?: string;
  /** The path under which plugins receive requests. */
  actionPrefix?: string;
}

export interface RenderOptions {
  data?: object;
  /** The page's address. */
  url?: string | URL;
  /** Shown to `private` plugins alone. */
  request?: Request;
  /** The output is for all visitors, so `private` tags fail. */
  shared?: boolean;
  /** The encoding of bytes that have no byte-order mark. */
  charset?: string;
  signal?: AbortSignal;
  /** The page's CSP nonce. */
  nonce?: string;
  /** Takes the place of the engine's. */
  onDiagnostic?(diagnostic: Diagnostic): void;
  locale?: string;
  timeZone?: string;
  /** @internal A stream counts lines, for its diagnostics. */
  countsLines?: boolean;
  /** @internal Told of each call when it ends. */
  onCall?(call: { tag: string; line?: number; column?: number; milliseconds: number; failed: boolean }): void;
}

/** Gives a config file its types. */
export function defineConfig(options: EngineOptions): EngineOptions {
  return options;
}
