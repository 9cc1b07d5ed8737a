// One large upload to Tagloom and to formidable, each in a process of its own, on the same disk.
// Usage: upload.mjs [MEGABYTES] [ROUNDS] [FOLDER]
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { createServer, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { median } from './support/race.mjs';

const MB = 1_000_000;
const BOUNDARY = '----WebKitFormBoundary7MA4YWxkTrZu0gW';

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Each gives a request listener, which calls `done` with the file's path and the time that it took to sync. */
const SERVERS = {
  async tagloom(directory, done) {
    const { createEngine } = await import('tagloom');
    const { smartTags } = await import('tagloom/express');
    const { Submissions, webform } = await import('tagloom/forms');
    class Timed extends Submissions {
      async begin(key) {
        const draft = await super.begin(key);
        const commit = draft.commit.bind(draft);
        draft.commit = async (submission) => {
          const syncing = await timed(() => commit(submission));
          await done(join(directory, key.form, key.id, submission.files[0].storedAs), syncing);
        };
        return draft;
      }
    }
    const engine = createEngine({
      plugins: { webform: webform({ send: { fields: { file: { type: 'file', maxBytes: 1e12 } } } }) },
      providers: [{ token: Submissions, useValue: new Timed({ directory }) }],
    });
    const tags = smartTags(engine);
    return (req, res) => tags(req, res, () => res.writeHead(404).end());
  },

  // It does not sync by itself, so that is done for it.
  async formidable(directory, done) {
    const { formidable } = await import('formidable');
    return async (req, res) => {
      const [, { file }] = await formidable({ uploadDir: directory, maxFileSize: 1e12 }).parse(req);
      const handle = await open(file[0].filepath, 'r+');
      await done(file[0].filepath, await timed(() => handle.sync()));
      await handle.close();
      res.writeHead(303).end();
    };
  },
};

async function serve(name, directory) {
  let before;
  const done = async (path, syncing) => {
    const { user, system } = process.cpuUsage(before);
    const peak = process.resourceUsage().maxRSS * 1024;
    process.send({ syncing, cpu: (user + system) / 1000, bytes: (await stat(path)).size, peak });
  };
  const server = createServer({ requestTimeout: 0 }, await SERVERS[name](directory, done));
  before = process.cpuUsage();
  server.listen(0, '127.0.0.1', () => process.send({ port: server.address().port, idle: process.memoryUsage.rss() }));
  process.on('disconnect', () => process.exit());
}

async function upload(port, megabytes) {
  const head = `--${BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="a.bin"\r\nContent-Type: application/octet-stream\r\n\r\n`;
  const tail = `\r\n--${BOUNDARY}--\r\n`;
  const headers = {
    'content-type': `multipart/form-data; boundary=${BOUNDARY}`,
    'content-length': head.length + megabytes * MB + tail.length,
  };
  const sending = request({ host: '127.0.0.1', port, path: '/_tagloom/webform/send', method: 'POST', headers });
  const body = [head, ...Array(megabytes).fill(randomBytes(MB)), tail];
  const [[response]] = await Promise.all([once(sending, 'response'), pipeline(body, sending)]);
  assert.equal(response.resume().statusCode, 303);
}

async function measure(name, megabytes, parent) {
  const directory = mkdtempSync(join(parent, 'tagloom-upload-'));
  const child = fork(fileURLToPath(import.meta.url), ['--serve', name, directory]);
  try {
    const [{ port, idle }] = await once(child, 'message');
    const stored = once(child, 'message');
    const total = await timed(() => upload(port, megabytes));
    const [{ syncing, cpu, bytes, peak }] = await stored;
    assert.equal(bytes, megabytes * MB);
    return { receiving: total - syncing, syncing, cpu, memory: (peak - idle) / MB };
  } finally {
    child.disconnect();
    rmSync(directory, { recursive: true });
  }
}

async function compare(megabytes = 1000, rounds = 5, parent = tmpdir()) {
  const runs = { tagloom: [], formidable: [] };
  for (let round = 0; round < rounds; round++) {
    const names = round % 2 ? Object.keys(runs).reverse() : Object.keys(runs);
    for (const name of names) runs[name].push(await measure(name, Number(megabytes), parent));
  }
  const all = (name, key) => runs[name].map((run) => run[key]);
  const memory = (name) => Math.max(...all(name, 'memory'));
  console.log(`${megabytes} MB over loopback into ${parent}: median times of ${rounds} rounds, and the most memory`);
  for (const name of Object.keys(runs)) {
    const [receiving, syncing, cpu] = ['receiving', 'syncing', 'cpu'].map((key) =>
      median(all(name, key)).toFixed(0).padStart(6),
    );
    console.log(
      `  ${name.padEnd(10)}  receive ${receiving} ms  sync ${syncing} ms  CPU ${cpu} ms  memory +${memory(name).toFixed(0)} MB`,
    );
  }
  const ratio = median(all('formidable', 'receiving')) / median(all('tagloom', 'receiving'));
  console.log(`Tagloom receives at ${ratio.toFixed(2)} × formidable's speed.`);
  if (ratio < 1 || memory('tagloom') >= 100) {
    console.log('That misses the target: as fast as formidable, in under 100 MB.');
    process.exitCode = 1;
  }
}

const args = process.argv.slice(2);
await (args[0] === '--serve' ? serve(...args.slice(1)) : compare(...args));
