import type { DependencyContainer } from 'tsyringe';
import type { Filter } from '../../expression/filters/index.js';
import type { Limits } from '../../limits.js';
import type { Html } from '../../markup/markup.js';
import type { Provider } from '../../registry/injector.js';
import type { Output, Plugin, Rendered, Tag } from '../../registry/plugin-types.js';
import type { Syntax } from '../../scan/tokens/syntax.js';
import type { Diagnostic, TagError } from '../../source/diagnostics.js';

export interface EngineOptions {
  /** Tag name -> plugin. `false` leaves that name out. */
  plugins?: Readonly<Record<string, Plugin | false>>;
  syntaxes?: readonly Syntax[];
  /** Selectors that restrict smart tags to the elements that they match. */
  within?: string | readonly string[];
  providers?: readonly Provider[];
  /** Your own tsyringe container. The engine works in a child of it. */
  container?: DependencyContainer;
  /** Milliseconds for one call. */
  timeout?: number;
  /** Wraps every call. `next()` runs the call and its nested tags. The return value becomes the tag's output. */
  around?(tag: Tag<Record<string, unknown>>, next: () => Promise<Html>): Rendered;
  /** The replacement for a failed tag. */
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

/** Gives a config file its types. */
export function defineConfig(options: EngineOptions): EngineOptions {
  return options;
}
