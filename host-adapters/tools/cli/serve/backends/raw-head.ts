/**
 * Serializes the head of an HTTP message that Node's API can't write. `headers` holds alternating names and values that
 * Node has already parsed.
 */
export function rawHead(firstLine: string, headers: readonly string[], keeps: (name: string) => boolean): Buffer {
  let head = `${firstLine}\r\n`;
  for (let at = 0; at < headers.length; at += 2) {
    if (keeps(headers[at].toLowerCase())) head += `${headers[at]}: ${headers[at + 1]}\r\n`;
  }
  return Buffer.from(`${head}\r\n`, 'latin1');
}
