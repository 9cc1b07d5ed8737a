import { existsSync, mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Submissions } from 'tagloom/forms';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { folder } from '../../support/command.js';
import {
  ACTION,
  CLOSING,
  captureLog,
  collect,
  formData,
  handlesIn,
  MULTIPART,
  opening,
  site,
  streamOf,
} from './support.js';

const withFile = () => formData(['name', 'Ada'], ['cv', new File(['content'], 'cv.txt')]);
const halfUpload = () => streamOf([opening('cv', 'a'), 'x'.repeat(700_000)], { stalls: true });

describe('nothing is left', () => {
  it.each([
    ['a cancelled upload', (_, cancel) => cancel.abort()],
    ['a broken connection', (body) => body.error(new Error('reset'))],
    ['a body that ends early', (body) => body.close()],
  ])('of %s', async (_, interrupt) => {
    const { post, traces, directory } = site();
    const [body, cancel] = [halfUpload(), new AbortController()];
    const answer = post(body, MULTIPART, { signal: cancel.signal });
    const controller = await body.asked;
    expect(traces()).toContainEqual(expect.stringMatching(/^\.incoming.*file-1\.bin$/));
    if (process.platform === 'linux') expect(handlesIn(directory)).toEqual([expect.stringMatching(/file-1\.bin$/)]);
    interrupt(controller, cancel);
    expect((await answer).status).toBe(400);
    expect(traces()).toEqual([]);
  });

  it('of a good file beside a bad field', async () => {
    const { post, traces } = site({ fields: { cv: { type: 'file' }, name: { type: 'integer' } } });
    expect((await post(withFile())).status).toBe(422);
    expect(traces()).toEqual([]);
  });

  it('when the folder cannot be written, and the visitor keeps the text but learns no path', async () => {
    const log = captureLog();
    const { post, directory, traces } = site();
    writeFileSync(join(directory, 'apply'), 'a file in the way');
    const response = await post(withFile(), { accept: 'text/html' });
    const page = await response.text();
    expect(response.status).toBe(500);
    expect(page).toContain('value="Ada"');
    expect(page).not.toContain(directory);
    expect(log).toEqual([expect.stringContaining(directory)]);
    expect(traces()).toEqual([]);
  });

  it('open after many posts at once', async () => {
    const { post, stored, directory } = site();
    await Promise.all(Array.from({ length: 40 }, () => post(withFile())));
    const ids = (await stored()).map(({ id }) => id);
    expect([...new Set(ids)].sort()).toEqual(ids);
    expect(ids).toHaveLength(40);
    expect(handlesIn(directory)).toEqual([]);
  });
});

describe('leftovers', () => {
  const age = (path, minutes) => utimesSync(path, new Date(), new Date(Date.now() - minutes * 60_000));

  it("are swept, but not another process's upload", async () => {
    const { post, directory, stored } = site();
    const other = site({}, { store: new Submissions({ directory }) });
    const body = halfUpload();
    const answer = other.post(body, MULTIPART);
    const controller = await body.asked;
    // It sorts last, so the sweep has seen the live draft by the time that this one is gone.
    const crashed = join(directory, '.incoming', 'crashed');
    mkdirSync(crashed);
    writeFileSync(join(crashed, 'file-1.bin'), 'half');
    age(crashed, 16);

    await post(withFile());
    await vi.waitFor(
      () => expect(readdirSync(join(directory, '.incoming'))).toEqual([expect.stringMatching(/^\d/)]),
      20_000,
    );
    controller.enqueue(Buffer.from(CLOSING));
    controller.close();
    expect((await answer).status).toBe(303);
    expect((await stored()).map(({ files }) => files[0].bytes)).toEqual([700_000, 7]);
  });

  it('are told from a slow upload, which touches its folder', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => vi.useRealTimers());
    const directory = folder();
    const draft = await new Submissions({ directory }).begin({ form: 'apply', id: 'slow' });
    const aside = join(directory, '.incoming', 'slow');
    age(aside, 14);
    vi.advanceTimersByTime(60_000);
    await vi.waitFor(() => expect(Date.now() - statSync(aside).mtimeMs).toBeLessThan(60_000), 20_000);
    await draft.discard();
    expect([existsSync(aside), vi.getTimerCount()]).toEqual([false, 0]);
  });
});

describe('onSubmit', () => {
  it('is called once, with what is already stored', async () => {
    const seen = [];
    const { post, stored, content } = site({
      onSubmit: async (submission) => seen.push([submission, await stored(), String(await content(submission))]),
    });
    await post(withFile());
    const all = await stored();
    expect(seen).toEqual([[all[0], all, 'content']]);
  });

  it('costs the visitor nothing if it throws', async () => {
    const log = captureLog();
    const { post, stored } = site({ onSubmit: () => Promise.reject(new Error('no mail server')) });
    expect((await post(withFile())).status).toBe(303);
    expect(log).toEqual([
      expect.stringContaining(`${(await stored())[0].id}, but its onSubmit failed: no mail server`),
    ]);
  });

  it('is not waited for without end', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const onSubmit = () => new Promise(() => setImmediate(() => vi.advanceTimersByTime(5000)));
    expect((await site({ onSubmit }).post(withFile())).status).toBe(303);
  });
});

describe('a replaced Submissions', () => {
  function bucket(write = async (chunks) => Buffer.concat(await collect(chunks))) {
    const calls = [];
    const draft = {
      write: async (name, chunks) => void calls.push(`${name}: ${await write(chunks)}`),
      commit: async ({ fields }) => void calls.push(`commit ${fields.name}`),
      discard: async () => void calls.push('discard'),
    };
    return { calls, store: { begin: async () => draft } };
  }

  it('gets the files, then the record', async () => {
    const { calls, store } = bucket();
    expect((await site({}, { store }).post(withFile())).status).toBe(303);
    expect(calls).toEqual(['file-1.txt: content', 'commit Ada']);
  });

  it('cannot hide a refusal by wrapping or swallowing it', async () => {
    for (const onError of [() => Promise.reject(new Error('upload aborted')), () => 'swallowed']) {
      const { calls, store } = bucket((chunks) => collect(chunks).catch(onError));
      const fields = { name: { type: 'string' }, cv: { type: 'file', maxBytes: 3 } };
      expect((await site({ fields }, { store }).post(withFile())).status).toBe(413);
      expect(calls.at(-1)).toBe('discard');
    }
  });

  it('may be slower than the idle limit', async () => {
    const { store } = bucket(async (chunks) => {
      for await (const _ of chunks) await new Promise((done) => setTimeout(done, 30));
    });
    const body = streamOf([opening('cv', 'a'), 'x'.repeat(100), 'y', CLOSING]);
    expect((await site({ idleTimeout: 10 }, { store }).post(body, MULTIPART)).status).toBe(303);
  });
});

it('names the cause if something else has read the body', async () => {
  const diagnostics = [];
  const { engine } = site({}, { onDiagnostic: ({ message }) => diagnostics.push(message) });
  const request = new Request(ACTION, { method: 'POST', body: withFile() });
  await request.arrayBuffer();
  expect((await engine.handle(request)).status).toBe(500);
  expect(diagnostics).toEqual([expect.stringContaining('ahead of any body parser')]);
});
