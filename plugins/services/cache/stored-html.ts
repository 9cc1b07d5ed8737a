import type { Html } from '../../../core/index.js';
// biome-ignore lint/style/noRestrictedImports: this is the one way for Html to leave the process, and no public one
import { detach, fromPortable, isBody, isHtml, toPortable } from '../../../core/markup/portable.js';
import { walk } from './contents.js';

/** Waits for all `Html` in a value, and frees it of its page. */
export async function finishHtml(value: unknown): Promise<void> {
  const found: Html[] = [];
  walk(value, (part) => {
    if (isBody(part)) throw new TypeError("A body belongs to one page, so it can't be cached. Cache body.render().");
    return isHtml(part) && found.push(part) > 0;
  });
  await Promise.all(found.map(detach));
}

/**
 * JSON in which each `Html` is an object with one random key, `htmlKey`. That is made after the value, so nothing
 * else in the value can have it, and data never passes for markup.
 */
export function stringify(value: unknown): { json: string | undefined; htmlKey: string | undefined } {
  let htmlKey: string | undefined;
  const json = JSON.stringify(value, function (this: Record<string, unknown>, name, converted) {
    const part = isHtml(this[name]) ? this[name] : converted;
    if (!isHtml(part)) return part;
    htmlKey ??= crypto.randomUUID();
    return { [htmlKey]: toPortable(part) };
  });
  return { json, htmlKey };
}

/** The reviver for `JSON.parse` that undoes `stringify`. */
export const reviverOf = (htmlKey: string) => (_: string, part: unknown) =>
  part instanceof Object && Object.hasOwn(part, htmlKey) ? fromPortable(Reflect.get(part, htmlKey)) : part;
