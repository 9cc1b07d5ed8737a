// Runs beside a worker's main thread. The bundler gives this file, which is imported dynamically, an address of its own.
import { writeSync } from 'node:fs';
import type { Debugger } from 'node:inspector';
import { dirname, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { isMainThread, workerData } from 'node:worker_threads';

export interface Briefing {
  /** It grows while the main thread's event loop turns. */
  beats: Int32Array;
  /** The place in `tags`, from 1, of the tag whose synchronous part is running. */
  running: Int32Array;
  tags: { name: string; file: string | undefined }[];
  seconds: number;
  pipe: number;
}

interface Frame {
  name: string;
  file: string;
}

export const url = import.meta.url;

async function watch(briefing: Briefing): Promise<never> {
  const { beats, seconds, pipe } = briefing;
  let clue = '';
  for (let [last, still] = [0, 0]; ; ) {
    await sleep(1000);
    const now = Atomics.load(beats, 0);
    [last, still] = [now, now === last ? still + 1 : 0];
    if (still === seconds) clue = describe(briefing, await framesOfMainThread().catch(() => []));
    try {
      if (still >= seconds) writeSync(pipe, `${clue}\n`);
    } catch {
      // The primary is gone, and no one else would end this process.
      process.kill(process.pid, 'SIGKILL');
    }
  }
}

/** After an `await`, only the stack tells whose code runs. */
function describe({ running, tags }: Briefing, frames: Frame[]): string {
  const tagBy = (key: keyof Frame) => frames.flatMap((frame) => tags.filter((tag) => tag[key] === frame[key]))[0];
  const tag = tagBy('file') ?? tags[Atomics.load(running, 0) - 1] ?? tagBy('name');
  const [top] = frames;
  const place = top && `${top.name || 'a function'} of ${relative('.', top.file)}`;
  return tag && place ? `<${tag.name}>, at ${place}` : tag ? `<${tag.name}>` : (place ?? '');
}

/** Those that are neither Node's nor Tagloom's, innermost first. This opens no port. */
async function framesOfMainThread(): Promise<Frame[]> {
  const { Session } = await import('node:inspector');
  const session = new Session();
  const scripts = new Map<string, string>();
  session.connectToMainThread();
  session.on('Debugger.scriptParsed', ({ params }) => scripts.set(params.scriptId, params.url));
  const paused = new Promise<Debugger.CallFrame[]>((done) =>
    session.once('Debugger.paused', ({ params }) => done(params.callFrames)),
  );
  session.post('Debugger.enable');
  session.post('Debugger.pause');
  const frames = await Promise.race([paused, sleep(1500, [])]);
  session.disconnect();
  return frames.flatMap(({ functionName, location }) => {
    const script = scripts.get(location.scriptId) ?? '';
    const isOthers = script.startsWith('file:') && dirname(script) !== dirname(url);
    return isOthers ? { name: functionName, file: fileURLToPath(script) } : [];
  });
}

if (!isMainThread && workerData?.beats) void watch(workerData);
