import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { formData, handlesIn, MULTIPART, opening, sha256, site, streamOf } from '../plugins/forms/support.js';
import { folder } from '../support/command.js';
import { startUntil } from '../support/process.js';

/** `limit` is shell text that runs before the server does. */
async function startServer(directory, limit = ':') {
  const args = ['-c', `${limit}; exec "$@"`, 'sh', process.execPath, 'test/plugins/forms/server.mjs', directory];
  const { child, match, stop } = await startUntil(/^(http:\S+)\n/m, 'sh', args);
  onTestFinished(stop);
  const url = match[1];
  const post = (body, headers) =>
    fetch(url, { method: 'POST', body, headers: { accept: 'application/json', ...headers }, duplex: 'half' });
  return { child, url, post };
}

describe('the same bytes arrive', () => {
  const bytes = randomBytes(5_000_000);
  const boundary = `a b:${'c'.repeat(66)}`;
  const head = `--${boundary}\r\nContent-Disposition: form-data; name="cv"; filename="Résumé 日本.bin"\r\n\r\n`;
  const body = Buffer.concat([Buffer.from(head), bytes, Buffer.from(`\r\n--${boundary}--`)]);

  it.each([
    ['curl -F', ['-F', 'cv=@Résumé 日本.bin']],
    ['curl, chunked', ['-F', 'cv=@Résumé 日本.bin', '-H', 'Transfer-Encoding: chunked']],
    [
      'curl, with a quoted boundary of 70 characters',
      ['--data-binary', '@body', '-H', `Content-Type: multipart/form-data; boundary="${boundary}"`],
    ],
    ['fetch', undefined],
  ])('from %s', async (_, args) => {
    const { directory, stored, content } = site();
    const { url, post } = await startServer(directory);
    if (args) {
      const cwd = folder({ 'Résumé 日本.bin': bytes, body });
      const { stdout } = await promisify(execFile)(
        'curl',
        ['-sS', '--noproxy', '*', '-w', '%{http_code}', ...args, url],
        { cwd },
      );
      expect(stdout).toBe('303');
    } else expect((await post(formData(['cv', new File([bytes], 'Résumé 日本.bin')]))).status).toBe(200);
    const [submission] = await stored();
    expect([submission.files[0].name, sha256(await content(submission))]).toEqual(['Résumé 日本.bin', sha256(bytes)]);
  });
});

it.each([1, 25, 60])(
  'killed during 100 uploads, after %i answers, it has lost none and lists no part',
  async (answers) => {
    const { directory, stored, content } = site();
    const { child, post } = await startServer(directory);
    const incoming = join(directory, '.incoming');
    // One upload is certain to be half done at the kill.
    const stalled = post(streamOf([opening('cv', 'a'), 'x'.repeat(700_000)], { stalls: true }), MULTIPART).catch(
      () => {},
    );
    await vi.waitFor(() => expect(readdirSync(incoming)).toHaveLength(1), 60_000);

    const sent = Array.from({ length: 99 }, (_, at) => [randomBytes(1000 + at * 15_000), randomBytes(50_000)]);
    const acknowledged = [];
    const exited = once(child, 'exit');
    await Promise.allSettled(
      sent.map(async (files, at) => {
        const response = await post(formData(['name', at], ...files.map((file) => ['cv', new File([file], 'cv')])));
        if (response.status === 200 && acknowledged.push(String(at)) === answers) child.kill('SIGKILL');
      }),
    );
    expect(acknowledged.length).toBeGreaterThanOrEqual(answers);
    await Promise.all([exited, stalled]);

    const listed = await stored();
    expect(listed.map(({ fields }) => fields.name)).toEqual(expect.arrayContaining(acknowledged));
    for (const submission of listed) {
      const contents = [await content(submission, 0), await content(submission, 1)];
      expect(contents.map(sha256)).toEqual(sent[submission.fields.name].map(sha256));
    }

    const leftovers = readdirSync(incoming);
    expect(leftovers).not.toEqual([]);
    for (const name of leftovers) utimesSync(join(incoming, name), 1, 1);
    await (await startServer(directory)).post(formData(['name', 'later']));
    await vi.waitFor(() => expect(readdirSync(incoming)).toEqual([]), 60_000);
    expect(await stored()).toHaveLength(listed.length + 1);
  },
);

// The first write is cut short in each case. For the smaller file no other write follows to fail.
it.each([300_000, 5_000_000])(
  'answers 507, and leaves nothing, if the disk takes only a part of %i bytes',
  async (size) => {
    const { directory, stored, traces } = site();
    const { child, post } = await startServer(directory, 'ulimit -f 200');
    expect((await post(formData(['cv', new File([randomBytes(size)], 'cv')]))).status).toBe(507);
    expect([...traces(), ...handlesIn(directory, child.pid)]).toEqual([]);
    expect((await post(formData(['cv', new File(['small'], 'cv')]))).status).toBe(200);
    expect(await stored()).toHaveLength(1);
  },
);
