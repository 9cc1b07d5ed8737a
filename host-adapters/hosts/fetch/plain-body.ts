import { decompress } from './decompress.js';

const ENOUGH_BYTES = 32;
const SAMPLE_BYTES = 512;

/**
 * A page's bytes without their compression, or undefined if that can't be read. `fetch` decompresses a body but keeps
 * its Content-Encoding, so only the bytes tell whether it is still compressed.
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

/** A byte-order mark, or a tag after any blanks. */
function startsAsMarkup(start: number[]): boolean {
  return /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff|[\t\n\r ]*<[!?a-z][\t\n\r -~]{3})/i.test(String.fromCharCode(...start));
}

/** One compressed byte in ten is a control character. A short sample must also be UTF-8, or mostly ASCII. */
function isText(sample: Uint8Array): boolean {
  if (sample.some((byte) => byte < 9 || (byte > 13 && byte < 32 && byte !== 27))) return false;
  const isUtf8 = !new TextDecoder().decode(sample, { stream: true }).includes('\ufffd');
  return isUtf8 || sample.length >= SAMPLE_BYTES / 2 || sample.filter((byte) => byte > 127).length < sample.length / 8;
}
