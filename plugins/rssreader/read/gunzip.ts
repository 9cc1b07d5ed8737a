/** Unpacks a body that is gzip although no header says so, as `feed.xml.gz` is. Other bytes come back as they are. */
export async function gunzipped(bytes: Uint8Array<ArrayBuffer>, maxBytes: number): Promise<Uint8Array> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  // Next.js warns of the bare name in a build for its edge runtime, which lacks it.
  const { DecompressionStream: Unpacker } = globalThis;
  if (!Unpacker) throw new Error('it is a gzip file, which this runtime cannot unpack');
  // Small pieces, because a runtime may inflate each one whole before it hands over any of it.
  let at = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      controller.enqueue(bytes.subarray(at, at + 4096));
      at += 4096;
      if (at >= bytes.length) controller.close();
    },
  });
  const reader = pieces.pipeThrough(new Unpacker('gzip')).getReader();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= maxBytes; ) {
    const { done, value } = await reader.read().catch((cause) => {
      throw new Error('it is a damaged gzip file', { cause });
    });
    if (done) return new Uint8Array(await new Blob(parts).arrayBuffer());
    parts.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw new Error(`it unpacks to over ${maxBytes} bytes, the maxBytes option of Http`);
}
