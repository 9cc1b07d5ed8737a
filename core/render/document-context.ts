import { Names } from '../expression/names.js';
import type { Data } from '../registry/plugin-types.js';
import type { Parsed } from '../scan/parser.js';
import type { Token } from '../scan/tokens/token.js';
import { reportWarnings } from '../scan/tokens/token-diagnostics.js';
import type { Diagnostic } from '../source/diagnostics.js';
import { addNotes } from './preview.js';
import type { Scope } from './scope.js';
import type { RenderOptions } from './settings/render-options.js';
import type { Runtime } from './settings/runtime.js';
import { Task } from './tasks/task.js';

/** Stands in for an origin that no one has stated. By RFC 6761 it never resolves. */
export const NO_ORIGIN = 'http://origin.invalid';

/** What the calls of one document share. Aborting it aborts them all. */
export class DocumentContext extends Task {
  readonly runtime: Runtime;
  readonly options: RenderOptions;
  readonly data: Data;
  #unshown: readonly Token[] = [];
  #kept: WeakMap<object, unknown> | undefined;

  constructor(runtime: Runtime, options: RenderOptions, data = options.data ?? {}) {
    super(undefined);
    this.runtime = runtime;
    this.options = options;
    this.data = data as Data;
  }

  /** A new one each time, since a URL can be changed. */
  get url(): URL | undefined {
    const { url } = this.options;
    // Joined, not resolved: a path such as //example.com must not name a host.
    if (typeof url === 'string' && url.startsWith('/')) return new URL(NO_ORIGIN + url);
    return url !== undefined && URL.canParse(url) ? new URL(url) : undefined;
  }

  get locale(): string {
    return this.options.locale ?? this.runtime.locale;
  }

  get timeZone(): string {
    return this.options.timeZone ?? this.runtime.timeZone;
  }

  get scope(): Scope {
    return { document: this, task: this, root: undefined, depth: 0, names: new Names(this.data, undefined, 'page') };
  }

  /** Makes a value once per document and key. */
  keep<Value>(key: object, make: () => Value): Value {
    this.#kept ??= new WeakMap();
    if (!this.#kept.has(key)) this.#kept.set(key, make());
    return this.#kept.get(key) as Value;
  }

  /** Passes on what the parser found in a stretch of the page. */
  heed(parsed: Parsed): void {
    reportWarnings(parsed.warnings, this);
    if (this.options.preview) this.#unshown = addNotes(parsed, this.#unshown.concat(parsed.warnings));
  }

  report(diagnostic: Diagnostic): void {
    const { url, onDiagnostic = this.runtime.onDiagnostic } = this.options;
    if (url !== undefined) diagnostic.url = String(url).replace(/^([a-z]+:\/\/)[^/?#]*@/i, '$1');
    try {
      onDiagnostic(diagnostic);
    } catch (error) {
      // A broken logger is no reason to break the page.
      console.error('tagloom: onDiagnostic threw', error);
    }
  }
}
