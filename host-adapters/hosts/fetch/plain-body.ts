import { decompress } from './decompress.js';

const ENOUGH_BYTES = 32;
const SAMPLE_BYTES = 512;

/**
 * Returns a page's decompressed bytes, or undefined if the coding is unsupported. `fetch` decompresses a body but keeps
 * its Content-Encoding, so only the bytes show whether the body is still compressed.
 */
export async function plainBody(
  body: ReadableStream<Uint8Array>,
  coding: string,
): Promise<ReadableStream<Uint8Array> | undefined> {
  const reader = body.getReader();
  const chunks: Uint8Array[] = [];
  const start: number[] = [];
  while (start.length < ENOUGH_BYTES && !startsAsMarkup(start)) {
    const { done, value } = await reader.read();
    if (done) break;
    chunks.push(value);
    start.push(...value.subarray(0, SAMPLE_BYTES));
  }
  const whole = new ReadableStream<Uint8Array>({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
    },
    async pull(controller) {
      const { done, value } = await reader.read();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
  const sample = Uint8Array.from(start);
  const plain = startsAsMarkup(start) || isText(sample) ? whole : decompress(whole, coding, sample);
  if (!plain) await whole.cancel();
  return plain;
}

/** Whether the bytes start with a byte-order mark, or with a tag after any white space. */
function startsAsMarkup(start: number[]): boolean {
  return /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff|[\t\n\r ]*<[!?a-z][\t\n\r -~]{3})/i.test(String.fromCharCode(...start));
}

/**
 * Text has no unusual control characters, whereas about one compressed byte in ten is one. A short sample could lack
 * them by chance, so it must also be UTF-8 or mostly ASCII.
 */
function isText(sample: Uint8Array): boolean {
  if (sample.some((byte) => byte < 9 || (byte > 13 && byte < 32 && byte !== 27))) return false;
  const isUtf8 = !new TextDecoder().decode(sample, { stream: true }).includes('\ufffd');
  return isUtf8 || sample.length >= SAMPLE_BYTES / 2 || sample.filter((byte) => byte > 127).length < sample.length / 8;
}
