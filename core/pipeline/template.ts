import { suggest } from '../common/suggest.js';
import { Names } from '../expression/names.js';
import { Markup, type MarkupLike } from '../markup/markup.js';
import { PLACE, type Placeable } from '../markup/values.js';
import { Provenance } from '../output/provenance.js';
import { StringGatherer } from '../output/writers/string-gatherer.js';
import { callableOf } from '../registry/callable.js';
import { DocumentContext } from '../render/document-context.js';
import { type Scope, withNames } from '../render/scope.js';
import type { RenderOptions } from '../render/settings/render-options.js';
import type { Runtime } from '../render/settings/runtime.js';
import { renderSpan } from '../render/span.js';
import { compileSource } from '../render/template/compile.js';
import type { Span } from '../scan/tokens/token.js';
import { bodiesOf, walk } from '../scan/tokens/walk.js';
import { Failure } from '../source/diagnostics.js';
import { runToEnd } from './whole.js';

/** A compiled source. It is also a value: a slot may hold it, and a plugin may return it. */
export interface Template {
  render(data?: object, options?: RenderOptions): Promise<string>;
  /** The same template, with these names filled in. */
  with(data: object): Template;
  /** A template that renders this one once for each row. */
  map(rows: Iterable<object>): Template;
  /** The body of `<fragment name="…">`, as a template of its own. */
  fragment(name: string): Template;
}

export function compile(runtime: Runtime, source: string, name = 'template'): Template {
  if (typeof source !== 'string') throw new TypeError('A template is a string. Decode the bytes of a file first.');
  const span = compileSource(source, name, runtime, { report: runtime.onDiagnostic });
  return new CompiledTemplate(runtime, span, {}, [undefined]);
}

class CompiledTemplate implements Template, Placeable {
  readonly #runtime: Runtime;
  readonly #span: Span;
  readonly #data: object;
  readonly #rows: readonly (object | undefined)[];

  constructor(runtime: Runtime, span: Span, data: object, rows: readonly (object | undefined)[]) {
    this.#runtime = runtime;
    this.#span = span;
    this.#data = data;
    this.#rows = rows;
  }

  async render(data?: object, options: RenderOptions = {}): Promise<string> {
    const document = new DocumentContext(this.#runtime, options, merged(options.data, this.#data, data));
    const { scope } = document;
    const writer = new StringGatherer();
    await runToEnd(document, writer, (dispatcher) => {
      for (const row of this.#rows)
        dispatcher.push(this.#span, row ? withNames(scope, new Names(row, scope.names)) : scope);
      return false;
    });
    return writer.output;
  }

  with(data: object): Template {
    return new CompiledTemplate(this.#runtime, this.#span, merged(this.#data, data), this.#rows);
  }

  map(rows: Iterable<object>): Template {
    const list = [...rows];
    const wrong = list.findIndex((row) => typeof row !== 'object' || row === null);
    if (wrong >= 0) throw new TypeError(`Row ${wrong + 1} is not an object. Give map rows such as { name: 'Ada' }.`);
    return new CompiledTemplate(this.#runtime, this.#span, this.#data, list);
  }

  fragment(name: string): Template {
    const bodies = new Map<string, Span>();
    walk(this.#span, {
      node(node) {
        const { fragment, ignoresBody } = callableOf(node)?.parts.intrinsic ?? {};
        if (fragment && node.kind === 'open' && node.body && !bodies.has(node.attrs.name))
          bodies.set(node.attrs.name, node.body);
        return ignoresBody ? [] : bodiesOf(node);
      },
    });
    const body = bodies.get(name);
    if (body) return new CompiledTemplate(this.#runtime, body, this.#data, this.#rows);
    throw new TypeError(
      `${this.#span.source.origin.name} has no fragment "${name}". ${suggest(name, [...bodies.keys()])}`,
    );
  }

  /** A template that is used as a value renders in the enclosing document. Its own data shadows the enclosing names. */
  [PLACE](given: unknown): MarkupLike {
    if (!given) return Markup.later(this.#renderAlone());
    const { document, task, call, root, depth, names } = given as Scope;
    const { limits } = document.runtime;
    if (depth >= limits.depth)
      throw new Failure('limit', `Templates are nested deeper than limits.depth (${limits.depth}).`);
    const own = new Names(this.#data, names);
    const output = new Markup();
    for (const row of this.#rows) {
      const scope = { document, task, call, root, depth: depth + 1, names: row ? new Names(row, own) : own };
      output.add(renderSpan(this.#span, scope));
    }
    return output.simplified;
  }

  /**
   * Inside `html` there is no enclosing document, so the template renders alone and attaches its tags' freshness to its
   * output.
   */
  async #renderAlone(): Promise<MarkupLike> {
    let provenance: Provenance | undefined;
    const limit = (seconds: number, labels: ReadonlySet<string> | undefined) => {
      provenance = (provenance ?? new Provenance()).limit(seconds, labels);
    };
    const text = await this.render(undefined, { freshness: { limit } });
    return new Markup().add(text).inherit(provenance);
  }

  toString(): never {
    throw new TypeError('A template is not text. Await template.render() first.');
  }
}

/** Merges data objects. Getters are copied without being called, so that a value is computed only if it is used. */
function merged(...layers: (object | undefined)[]): object {
  const given = layers.filter(
    (layer): layer is object => layer !== undefined && layer !== null && Object.keys(layer).length > 0,
  );
  if (given.length <= 1) return given[0] ?? layers.at(-1) ?? {};
  return Object.defineProperties({}, Object.assign({}, ...given.map(Object.getOwnPropertyDescriptors)));
}
