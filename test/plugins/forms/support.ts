import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { createEngine } from 'tagloom';
import { Submissions, webform } from 'tagloom/forms';
import { onTestFinished, vi } from 'vitest';
import { folder } from '../../support/command.js';

export const ACTION = 'http://site.test/_tagloom/webform/apply';
export const MULTIPART = { 'content-type': 'multipart/form-data; boundary=XYZ' };
export const URLENCODED = { 'content-type': 'application/x-www-form-urlencoded' };
export const FIELDS = { name: { type: 'string' }, cv: { type: 'file' } };

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** What the forms write to standard error during the running test. */
export function captureLog() {
  const lines = [];
  const spy = vi.spyOn(console, 'error').mockImplementation((line) => lines.push(line));
  onTestFinished(() => spy.mockRestore());
  return lines;
}

/** An engine with one form, `apply`, that stores in a folder of its own. */
export function site(form = {}, { store, plugins, ...options } = {}) {
  const directory = folder();
  const submissions = store ?? new Submissions({ directory });
  const engine = createEngine({
    plugins: { webform: webform({ apply: { fields: FIELDS, rateLimit: false, ...form } }), ...plugins },
    providers: [{ token: Submissions, useValue: submissions }],
    ...options,
  });
  const post = (body, headers = {}, { clientAddress, signal, url = ACTION } = {}) =>
    engine.handle(new Request(url, { method: 'POST', body, headers, signal, duplex: 'half' }), { clientAddress });
  return {
    engine,
    directory,
    submissions,
    post,
    /** Posts, and gives the status beside the answer's JSON. */
    async ask(body, headers = {}, rest = {}) {
      const response = await post(body, { accept: 'application/json', ...headers }, rest);
      return { status: response.status, ...(await response.json()) };
    },
    stored: () => collect(submissions.list()),
    content: async (submission, at = 0) =>
      Buffer.concat(await collect(await submissions.read(submission, submission.files[at]))),
    /** Every file and draft on the disk, and every handle that is still open there. */
    traces: () => [...entriesIn(directory), ...handlesIn(directory)],
  };
}

function entriesIn(directory) {
  return readdirSync(directory, { recursive: true }).filter((path) => /[/\\]/.test(path));
}

export function handlesIn(directory, pid = process.pid) {
  const handles = `/proc/${pid}/fd`;
  const target = (fd) => {
    try {
      return readlinkSync(`${handles}/${fd}`);
    } catch {
      return '';
    }
  };
  const open = existsSync(handles) ? readdirSync(handles).map(target) : [];
  return open.filter((path) => path.startsWith(directory));
}

export function formData(...entries) {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return data;
}

/** The start of a part, for a body that is written by hand. */
export function opening(name, filename, type) {
  const file = filename === undefined ? '' : `; filename="${filename}"`;
  return `--XYZ\r\nContent-Disposition: form-data; name="${name}"${file}\r\n${type ? `Content-Type: ${type}\r\n` : ''}\r\n`;
}

export const CLOSING = '\r\n--XYZ--\r\n';

/** A body that gives these chunks, and then ends, or with `stalls` never does. `asked` resolves when all are read. */
export function streamOf(chunks, { stalls = false } = {}) {
  const left = [...chunks].reverse();
  let drained;
  const asked = new Promise((resolve) => {
    drained = resolve;
  });
  const pull = (controller) => {
    if (left.length > 0) return controller.enqueue(new Uint8Array(Buffer.from(left.pop())));
    drained(controller);
    if (!stalls) controller.close();
  };
  return Object.assign(new ReadableStream({ pull }, { highWaterMark: 0 }), { asked });
}

export function cut(bytes, sizes) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}
