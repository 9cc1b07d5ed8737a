import { expect, it } from 'vitest';
import { gate, inChunks, settle, setUp, throughStream } from '../../support/engine.js';

const text = async (reader) => String(Buffer.from((await reader.read()).value));

function open(plugins = {}, options = {}) {
  const { plugin, calls } = gate();
  const { readable, writable } = setUp({ plugins: { wait: plugin, ...plugins } }).engine.stream(options);
  return { calls, reader: readable.getReader(), writer: writable.getWriter() };
}

/** Writes until the stream pushes back, and gives the number of chunks that it took. */
async function fill(writer, chunk) {
  for (let taken = 0; taken < 1000; taken++) {
    const isTaken = await Promise.race([
      writer.write(chunk).then(
        () => true,
        () => false,
      ),
      settle(),
    ]);
    if (!isTaken) return taken;
  }
  return Number.POSITIVE_INFINITY;
}

it('sends all that precedes the first unfinished call at once', async () => {
  const { calls, reader, writer } = open();
  writer.write(Buffer.from('<head></head><wait>b<wait>c'));
  expect(await text(reader)).toBe('<head></head>');
  calls[0].resolve('A');
  expect(await text(reader)).toBe('Ab');
  calls[1].resolve('B');
  expect(await text(reader)).toBe('Bc');
  await writer.close();
  expect((await reader.read()).done).toBe(true);
});

it('holds back only from an opener that may have a body', async () => {
  const { reader, writer } = open({}, { charset: 'utf-8' });
  writer.write(Buffer.from('<p>é<args a></p><bold>b'));
  expect(await text(reader)).toBe('<p>é⟨args a⟩</p>');
  writer.write(Buffer.from('</bold>'));
  expect(await text(reader)).toBe('<b>b</b>');
});

it('slows the input for a reader that stops, and goes on when it reads', async () => {
  const { reader, writer } = open();
  const taken = await fill(writer, Buffer.alloc(65_536, 'x'));
  expect(taken).toBeLessThan(5);
  writer.close();
  let total = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) total += next.value.length;
  expect(total).toBe((taken + 1) * 65_536);
});

it('slows the input behind a slow call', async () => {
  const { reader, writer } = open();
  reader.read().catch(() => {});
  await writer.write(Buffer.from('<wait>'));
  expect(await fill(writer, Buffer.alloc(65_536, 'x'))).toBeLessThan(20);
  await reader.cancel();
});

it('starts no more calls than a stopped reader has room for', async () => {
  let count = 0;
  const { writer } = open({ huge: { body: 'none', render: () => 'x'.repeat(100_000 + ++count) } });
  writer.write(Buffer.from('<huge>'.repeat(1000)));
  await settle();
  expect(count).toBeGreaterThan(0);
  expect(count).toBeLessThan(10);
});

it.each([
  ['the reader cancels', ({ reader }) => reader.cancel()],
  ['the writer aborts', ({ writer }) => writer.abort(new Error('cut'))],
  ['the signal aborts', (_, controller) => controller.abort()],
])('aborts running calls when %s, even under backpressure', async (_, stop) => {
  const controller = new AbortController();
  const stream = open({}, { signal: controller.signal });
  await stream.writer.write(Buffer.from('<wait>'));
  await fill(stream.writer, Buffer.alloc(65_536, 'x'));
  await Promise.resolve(stop(stream, controller)).catch(() => {});
  expect(stream.calls[0].signal.aborted).toBe(true);
  await expect(stream.writer.closed).rejects.toThrow();
});

it('aborts running calls when the writer aborts between writes', async () => {
  const { calls, reader, writer } = open();
  await writer.write(Buffer.from('<wait>'));
  await writer.abort(new Error('cut'));
  expect(calls[0].signal.aborted).toBe(true);
  await expect(reader.read()).rejects.toThrow('cut');
});

it('goes on each time that a slow reader makes room', async () => {
  const { engine } = setUp();
  const page = Buffer.from(`<echo n=1></echo>${'x'.repeat(5000)}`.repeat(300));
  const parts = [];
  for await (const part of ReadableStream.from(inChunks(page, 50_000)).pipeThrough(engine.stream())) {
    if (parts.push(part) % 40 === 1) await settle();
  }
  expect(String(Buffer.concat(parts))).toBe(await engine.render(String(page)));
});

it('says so when it is given text', async () => {
  const { reader, writer } = open();
  writer.write('text').catch(() => {});
  await expect(reader.read()).rejects.toThrow('takes bytes');
});

it('keeps every byte while unclosed openers hold a long stretch of the stream', async () => {
  const { engine } = setUp({ limits: { bodyBytes: 300_000 } });
  const rows = Array.from({ length: 3000 }, (_, n) => `<echo n=${n}><pair>${String(n).repeat(200)}</pair>`);
  const page = Buffer.from(rows.join(''));
  expect(String(await throughStream(engine, inChunks(page, 10_000)))).toBe(await engine.render(String(page)));
});
