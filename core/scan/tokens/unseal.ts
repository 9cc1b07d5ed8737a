import { utf8 } from '../../source/encoding/codec.js';

export function fromHex(hex: string): Uint8Array {
  return Uint8Array.from({ length: hex.length >> 1 }, (_, at) => Number.parseInt(hex.slice(at * 2, at * 2 + 2), 16));
}

/**
 * Restores the sealed tags in markup to what was typed. Each is escaped, since nothing has checked the markup in it.
 */
export function unseal(markup: string): string {
  return markup.replace(
    /\[tl-[\da-f]{32}-([\da-f]*)\]/g,
    (_, hex) => `[${utf8.decode(fromHex(hex)).replace(/["'<>]/g, (char) => ENTITIES[char])}]`,
  );
}

const ENTITIES: Record<string, string> = { '"': '&quot;', "'": '&#39;', '<': '&lt;', '>': '&gt;' };
