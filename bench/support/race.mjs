export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Median milliseconds of each function. They take turns, so that a busy moment slows them all. */
export async function race(contenders, { rounds = 9, slice = 250 } = {}) {
  const times = Object.keys(contenders).map(() => []);
  const warmUp = 1;
  for (let round = -warmUp; round < rounds; round++) {
    for (const [index, run] of Object.values(contenders).entries()) {
      const start = performance.now();
      let count = 0;
      do {
        await run();
        count++;
      } while (performance.now() - start < slice);
      if (round >= 0) times[index].push((performance.now() - start) / count);
    }
  }
  return Object.fromEntries(Object.keys(contenders).map((name, index) => [name, median(times[index])]));
}

export function printRace(title, times, peer) {
  console.log(`\n${title}`);
  for (const [name, time] of Object.entries(times)) {
    const ratio = (times[peer] / time).toFixed(2);
    console.log(`  ${name.padEnd(44)} ${time.toFixed(2).padStart(9)} ms ${ratio.padStart(7)} × ${peer}`);
  }
}

export function inChunks(bytes, size) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  return chunks;
}

/** Writes the chunks to a pair of streams while reading from it. */
export async function streamThrough({ readable, writable }, chunks, onChunk) {
  const writing = (async () => {
    const writer = writable.getWriter();
    for (const chunk of chunks) await writer.write(chunk);
    await writer.close();
  })();
  const reader = readable.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) onChunk(next.value);
  await writing;
}

export function streamOf(chunks) {
  return new ReadableStream({
    start(stream) {
      for (const chunk of chunks) stream.enqueue(chunk);
      stream.close();
    },
  });
}

export async function readAll(stream) {
  const parts = [];
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) parts.push(next.value);
  return parts;
}

export const pipeThrough = (pair, chunks) => readAll(streamOf(chunks).pipeThrough(pair));
