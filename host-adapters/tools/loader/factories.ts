import type { Plugin, Tag } from '../../../core/index.js';

type Callable = (tag: Tag) => unknown;

const originals = new WeakMap<object, unknown>();

const sourceOf = (plugin: unknown) => Function.prototype.toString.call(plugin);

const isPlainFunction = (plugin: unknown): plugin is Callable =>
  typeof plugin === 'function' && !/^class\b/.test(sourceOf(plugin)) && typeof plugin.prototype?.render !== 'function';

/** A body or a template has `render` too, but is no object literal. */
function isPlugin(value: unknown): boolean {
  if (typeof value === 'function') return true;
  const isLiteral = typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
  return isLiteral && !Object.hasOwn(value, 'toString') && ['render', 'methods', 'action'].some((key) => key in value);
}

/** Whether its source shows that it makes a plugin. Others show it only when they are called. */
export const looksLikeFactory = (plugin: unknown): boolean =>
  isPlainFunction(plugin) &&
  /(?:=>|\breturn)\s*(?:\(0, )?(?:\w+\.)?(?:definePlugin|fromTemplate)\)?\(/.test(sourceOf(plugin));

export function factoryMessage(file: string, name: string): string {
  return `${file} exports a factory: a function that returns a plugin. Start the file's name with _, and call it in your config: plugins: { ${JSON.stringify(name)}: factory(options) }.`;
}

/** The plugin, which if it is a factory says so when its tag runs. It isn't refused, since a config may import it too. */
export function explainingFactories(plugin: Plugin, message: string): Plugin {
  if (!isPlainFunction(plugin)) return plugin;
  const checked = (output: unknown) => {
    if (isPlugin(output)) throw new TypeError(message);
    return output;
  };
  const render: Callable = (tag) => {
    try {
      const output = plugin(tag);
      return output instanceof Promise ? output.then(checked) : checked(output);
    } catch (cause) {
      // It has taken the tag for its options.
      throw looksLikeFactory(plugin) ? new TypeError(message, { cause }) : cause;
    }
  };
  originals.set(render, plugin);
  return render as Plugin;
}

export const unwrapped = (plugin: Plugin): unknown => originals.get(plugin) ?? plugin;
