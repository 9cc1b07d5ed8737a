import { messageOf } from '../common/message-of.js';
import { isStandardElement } from '../scan/elements/elements.js';
import { VERBATIM } from '../scan/reading/grammar.js';
import type { SyntaxRules } from '../scan/tokens/syntax.js';
import type { Callable } from './callable.js';
import type { Injector } from './injector.js';
import { normalize } from './normalize.js';
import type { Plugin } from './plugin-types.js';
import { isName } from './traits.js';

/** Checks every plugin, and returns the plugins by lower-case name. */
export function register(
  plugins: Readonly<Record<string, Plugin | false>>,
  syntaxes: readonly SyntaxRules[],
  injector: Injector,
): Map<string, Callable> {
  if (typeof plugins !== 'object' || plugins === null || Array.isArray(plugins)) {
    throw new TypeError('plugins must map tag names to plugins, as in { plugins: { hello } }.');
  }
  const registry = new Map<string, Callable>();
  for (const [given, plugin] of Object.entries(plugins)) {
    if (plugin === false) continue;
    const name = given.toLowerCase();
    try {
      checkName(given, registry, syntaxes);
      registry.set(name, normalize(name, plugin, injector));
    } catch (cause) {
      throw new TypeError(`Plugin "${given}": ${messageOf(cause)}`, { cause });
    }
  }
  return registry;
}

function checkName(given: string, taken: ReadonlyMap<string, Callable>, syntaxes: readonly SyntaxRules[]): void {
  const name = given.toLowerCase();
  if (!isName(given)) {
    throw new TypeError(
      'A name is up to 64 ASCII letters, digits, _ and inner -, and starts with a letter. Rename it.',
    );
  }
  if (taken.has(name)) throw new TypeError('Names ignore case, and another plugin has this one. Rename one.');
  if (name === VERBATIM) throw new TypeError('That tag is built in. Choose another name.');
  if (isStandardElement(name) && syntaxes.every((syntax) => syntax.name === 'angle')) {
    throw new TypeError(
      `<${name}> is a standard element, so it would never run. Name it "my-${name}", or turn on another syntax such as 'bracket'.`,
    );
  }
}
