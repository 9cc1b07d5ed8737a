import type { Plugin, Tag } from '../../../core/index.js';
import { shapeOf } from '../../../core/internal.js';

type Render = (tag: Tag) => unknown;

const originals = new WeakMap<object, unknown>();

/** A body or a template has `render` too, but is no object literal. */
function isPlugin(output: unknown): boolean {
  if (shapeOf(output) !== 'definition') return shapeOf(output) !== undefined;
  const value = output as object;
  const isLiteral = Object.getPrototypeOf(value) === Object.prototype && !Object.hasOwn(value, 'toString');
  return isLiteral && ['render', 'methods', 'action'].some((key) => key in value);
}

const mendFor = (name: string) =>
  `the file's name with _, and call it in your config: plugins: { ${JSON.stringify(name)}: factory(options) }.`;

/** Returns advice for a function that may be a factory. Only what it returns when it is called can prove that. */
export function factoryHint(file: string, name: string): string {
  return `If ${file} exports a factory, which is a function that returns a plugin, start ${mendFor(name)}`;
}

/** Wraps a function plugin, so that its tag explains it if it turns out to be a factory. A config may import it too. */
export function explainingFactories(plugin: Plugin, file: string, name: string): Plugin {
  if (shapeOf(plugin) !== 'function') return plugin;
  const checked = (output: unknown) => {
    if (!isPlugin(output)) return output;
    throw new Error(`${file} exports a factory: a function that returns a plugin. Start ${mendFor(name)}`);
  };
  const render: Render = (tag) => {
    try {
      const output = (plugin as Render)(tag);
      return output instanceof Promise ? output.then(checked) : checked(output);
    } catch (cause) {
      // A factory takes the tag for its options, and then fails on those that it lacks.
      if (!(cause instanceof TypeError && cause.message.includes('undefined'))) throw cause;
      throw new TypeError(`${cause.message}. ${factoryHint(file, name)}`, { cause });
    }
  };
  originals.set(render, plugin);
  return render as Plugin;
}

export const unwrapped = (plugin: Plugin): unknown => originals.get(plugin) ?? plugin;
