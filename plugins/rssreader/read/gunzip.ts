/** Decompresses a body that is gzip though no header says so, such as `feed.xml.gz`. Other bytes are returned as is. */
export async function gunzipped(bytes: Uint8Array<ArrayBuffer>, maxBytes: number): Promise<Uint8Array> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  // Next.js warns of the bare global's name in a build for its edge runtime, which lacks that global.
  const { DecompressionStream: Decompressor } = globalThis;
  if (!Decompressor) throw new Error('it is a gzip file, which this runtime cannot unpack');
  // The chunks are small, because a runtime may inflate a whole chunk before it hands over any output.
  let at = 0;
  const chunks = new ReadableStream<BufferSource>({
    pull(controller) {
      controller.enqueue(bytes.subarray(at, at + 4096));
      at += 4096;
      if (at >= bytes.length) controller.close();
    },
  });
  const reader = chunks.pipeThrough(new Decompressor('gzip')).getReader();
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
