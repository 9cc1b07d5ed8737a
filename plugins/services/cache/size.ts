/** Roughly the bytes that a value holds. */
export function sizeOf(value: unknown): number {
  const seen = new Set<object>();
  const waiting = [value];
  let size = 0;
  while (waiting.length > 0) {
    const part = waiting.pop();
    size += typeof part === 'string' ? 16 + 2 * part.length : 16;
    if (typeof part !== 'object' || part === null || seen.has(part)) continue;
    seen.add(part);
    if (ArrayBuffer.isView(part) || part instanceof ArrayBuffer) size += part.byteLength;
    else
      for (const inner of part instanceof Map || part instanceof Set ? part : Object.values(part)) waiting.push(inner);
  }
  return size;
}
