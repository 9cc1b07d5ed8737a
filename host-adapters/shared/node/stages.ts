import type { Transform } from 'node:stream';
import type { OpenPipeline, PipelineHost } from '../../../core/internal.js';

/**
 * One transformation of a response's body. It has the interface of the engine's pipeline, and costs less than a stream.
 */
export type Stage = (host: PipelineHost) => OpenPipeline;

/** Pipes `first` into `second`. An error goes straight to the host, which then aborts both stages. */
export function chain(first: Stage, second: Stage): Stage {
  return (host) => {
    const tail = second({ ...host, drain: () => head.resume() });
    const head: OpenPipeline = first({ ...host, data: (chunk) => tail.write(chunk), end: () => tail.end() });
    return {
      write: (chunk) => head.write(chunk),
      end: (chunk) => head.end(chunk),
      resume: () => tail.resume(),
      abort(reason) {
        head.abort(reason);
        tail.abort(reason);
      },
    };
  };
}

/**
 * Passes the body through a Node stream, which `create` may choose by the first chunk. That chunk is empty only if the
 * body is.
 */
export function through(create: (first: Uint8Array) => Transform): Stage {
  return (host) => {
    let stream: Transform | undefined;
    const open = (first: Uint8Array) =>
      (stream ??= create(first)
        .on('data', (chunk) => host.data(chunk) || stream?.pause())
        .on('drain', host.drain)
        .on('end', host.end)
        .on('error', host.error));
    return {
      write: (chunk) => chunk.length === 0 || open(chunk).write(chunk),
      end: (chunk = new Uint8Array(0)) => open(chunk).end(chunk),
      resume: () => stream?.resume(),
      abort: () => stream?.destroy(),
    };
  };
}

/** Buffers the input until the promised stage is available. */
export function deferred(stage: Promise<Stage>): Stage {
  return (host) => {
    let open: OpenPipeline | undefined;
    let isAborted = false;
    let isEnded = false;
    const held: Uint8Array[] = [];
    const start = (known: Stage) => {
      if (isAborted) return;
      open = known(host);
      const chunk = held.length === 1 ? held[0] : Buffer.concat(held);
      held.length = 0;
      if (isEnded) open.end(chunk);
      else if (open.write(chunk)) host.drain();
    };
    stage.then(start).catch(host.error);
    return {
      write(chunk) {
        if (open) return open.write(chunk);
        held.push(chunk);
        return false;
      },
      end(chunk) {
        if (open) return open.end(chunk);
        if (chunk) held.push(chunk);
        isEnded = true;
      },
      resume: () => open?.resume(),
      abort(reason) {
        isAborted = true;
        open?.abort(reason);
      },
    };
  };
}

/** Turns an exception at a stage's start into a stream error, so that the body is never sent unrendered. */
export function failSafe(stage: Stage): Stage {
  return (host) => {
    try {
      return stage(host);
    } catch (error) {
      return deferred(Promise.reject(error))(host);
    }
  };
}

/**
 * Discards the body, and sends another. The stage ends only after the original body has ended, because a source that is
 * piped in would otherwise stay open.
 */
export function replacedBy(text: (signal: AbortSignal) => string | Promise<string>): Stage {
  return (host) => {
    const controller = new AbortController();
    let unfinished = 2;
    const finish = () => --unfinished === 0 && host.end();
    const send = async () => {
      const body = await text(controller.signal);
      if (controller.signal.aborted) return;
      if (body) host.data(Buffer.from(body));
      finish();
    };
    send().catch(host.error);
    return { write: () => true, end: finish, resume() {}, abort: (reason) => controller.abort(reason) };
  };
}
