import type { Plugin, Tag } from '../../../core/index.js';
import { shapeOf } from '../../../core/internal.js';

type Render = (tag: Tag) => unknown;

const originals = new WeakMap<object, unknown>();

/** Whether a function's output is a plugin. A body or a template also has `render`, but is not an object literal. */
function isPlugin(output: unknown): boolean {
  if (shapeOf(output) !== 'definition') return shapeOf(output) !== undefined;
  const value = output as object;
  const isLiteral = Object.getPrototypeOf(value) === Object.prototype && !Object.hasOwn(value, 'toString');
  return isLiteral && ['render', 'methods', 'action'].some((key) => key in value);
}

const renameAdvice = (name: string) =>
  `the file's name with _, and call it in your config: plugins: { ${JSON.stringify(name)}: factory(options) }.`;

/** Returns advice for a function that may be a factory. Only a call to the function can show whether it is one. */
export function factoryHint(file: string, name: string): string {
  return `If ${file} exports a factory, which is a function that returns a plugin, start ${renameAdvice(name)}`;
}

/**
 * Wraps a function plugin, so that its tag fails with an explanation if the function turns out to be a factory. The
 * function itself is not modified, because a config may import it too.
 */
export function withFactoryCheck(plugin: Plugin, file: string, name: string): Plugin {
  if (shapeOf(plugin) !== 'function') return plugin;
  const checked = (output: unknown) => {
    if (!isPlugin(output)) return output;
    throw new Error(`${file} exports a factory: a function that returns a plugin. Start ${renameAdvice(name)}`);
  };
  const render: Render = (tag) => {
    try {
      const output = (plugin as Render)(tag);
      return output instanceof Promise ? output.then(checked) : checked(output);
    } catch (cause) {
      // A factory treats the tag as its options, and then throws when it reads an option that is missing.
      if (!(cause instanceof TypeError && cause.message.includes('undefined'))) throw cause;
      throw new TypeError(`${cause.message}. ${factoryHint(file, name)}`, { cause });
    }
  };
  originals.set(render, plugin);
  return render as Plugin;
}

/** Returns the function that `withFactoryCheck` wrapped, or the plugin itself if it is not a wrapper. */
export const unwrapped = (plugin: Plugin): unknown => originals.get(plugin) ?? plugin;
