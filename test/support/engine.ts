import { createEngine } from 'tagloom';
import { expect } from 'vitest';
import { probes } from './probes.js';

export const failed = (name) => `<!-- tagloom: ${name} failed -->`;

/** An engine with the probes, and the diagnostics that it has given. */
export function setUp({ plugins, ...options } = {}) {
  const diagnostics = [];
  const onDiagnostic = (diagnostic) => diagnostics.push(diagnostic);
  const engine = createEngine({ plugins: { ...probes, ...plugins }, onDiagnostic, ...options });
  return { engine, diagnostics, codes: () => diagnostics.map(({ code }) => code) };
}

export function inChunks(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

export async function throughStream(engine, chunks, options = undefined) {
  const parts = [];
  for await (const part of ReadableStream.from(chunks).pipeThrough(engine.stream(options))) parts.push(part);
  return Buffer.concat(parts);
}

/** Checks a page as a string, as bytes, and as a stream in chunks of several sizes. */
export async function expectEveryWay(engine, page, expected, options = undefined) {
  const bytes = Buffer.from(page);
  expect(await engine.render(page, options)).toBe(expected);
  expect(Buffer.from(await engine.render(bytes, options)).toString()).toBe(expected);
  for (const size of [1, 2, 7, 40]) {
    expect(String(await throughStream(engine, inChunks(bytes, size), options)), `in chunks of ${size}`).toBe(expected);
  }
}

/** Lets promises and streams go as far as they can. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** A plugin whose calls wait until the test finishes them. */
export function gate() {
  const calls = [];
  const plugin = {
    body: 'none',
    render: (tag) => new Promise((resolve, reject) => calls.push({ tag, signal: tag.signal, resolve, reject })),
  };
  return { plugin, calls };
}
