import type { Html } from '../../../core/index.js';
// biome-ignore lint/style/noRestrictedImports: this is the one way for Html to leave the process, and no public one
import * as portable from '../../../core/markup/portable.js';
import { walk } from './contents.js';

/** The tags in a value's `Html` give the value this expiry and these labels. */
export interface Validity {
  /** The time is in milliseconds since 1970. */
  expires: number;
  labels: string[];
}

/**
 * Waits for all `Html` in a value, and detaches it from its page. Returns undefined if the value is for one visitor or
 * one page, and so can't be cached.
 */
export async function finishHtml(value: unknown): Promise<Validity | undefined> {
  const found: Html[] = [];
  let holdsMarker = false;
  walk(value, (part) => {
    if (portable.isBody(part))
      throw new TypeError("A body belongs to one page, so it can't be cached. Cache body.render().");
    holdsMarker ||= typeof part === 'string' && portable.holdsOwnMarker(part);
    return portable.isHtml(part) && found.push(part) > 0;
  });
  const areDetached = await Promise.all(found.map(portable.detach));
  return holdsMarker || areDetached.includes(false) ? undefined : validityOf(found);
}

function validityOf(found: readonly Html[]): Validity {
  const each = found.map(portable.validityOf);
  return {
    expires: each.reduce((first, { expires = first }) => Math.min(first, expires), Number.POSITIVE_INFINITY),
    labels: [...new Set(each.flatMap(({ labels = [] }) => labels))],
  };
}

/**
 * Serialises a value as JSON in which each `Html` is an object with one random key, `htmlKey`. The key is made after
 * the value, so nothing else in the value can have it, and data never passes for markup. `aliases` replace the labels.
 */
export function stringify(
  value: unknown,
  aliases: ReadonlyMap<string, string>,
): { json: string | undefined; htmlKey: string | undefined; hasValidity: boolean } {
  let htmlKey: string | undefined;
  let hasValidity = false;
  const json = JSON.stringify(value, function (this: Record<string, unknown>, name, converted) {
    const part = portable.isHtml(this[name]) ? this[name] : converted;
    if (!portable.isHtml(part)) return part;
    htmlKey ??= crypto.randomUUID();
    const html = portable.toPortable(part);
    hasValidity ||= html.expires !== undefined || html.labels !== undefined;
    return { [htmlKey]: { ...html, labels: html.labels?.flatMap((label) => aliases.get(label) ?? []) } };
  });
  return { json, htmlKey, hasValidity };
}

/** Undoes `stringify`, for the `value` of an entry. */
export function parseValue(entry: string, htmlKey: string): Validity & { value: unknown } {
  const found: Html[] = [];
  const { value } = JSON.parse(entry, (_, part: unknown) => {
    if (!(part instanceof Object && Object.hasOwn(part, htmlKey))) return part;
    found.push(portable.fromPortable(Reflect.get(part, htmlKey)));
    return found.at(-1);
  });
  return { value, ...validityOf(found) };
}
