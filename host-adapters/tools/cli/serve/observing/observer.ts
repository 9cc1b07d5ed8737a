import { randomBytes } from 'node:crypto';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Diagnostic, RenderOptions } from '../../../../../core/index.js';
import { encodingOf } from '../../../../shared/node/body-writer.js';
import { patch } from '../../../../shared/node/patch.js';
import { pathOf } from '../../../../shared/visitor.js';
import type { Watchdog } from '../workers/watchdog.js';
import { type Log, withoutQuery } from './log.js';
import type { Metrics } from './metrics.js';

/** The status that nginx also logs when the client disconnects before the response begins. */
const VISITOR_LEFT = 499;
const OBSERVATION = Symbol('observation');
const processId = randomBytes(4).toString('hex');
let requests = 0;

export interface Observers {
  log: Log | undefined;
  metrics: Metrics | undefined;
  watchdog?: Watchdog;
}

/** The callbacks through which the render and the proxy report on one request. */
interface Observation extends Pick<RenderOptions, 'onEnter' | 'onCall' | 'onDiagnostic'> {
  onUpstream(milliseconds: number): void;
}

export const observationOf = (req: IncomingMessage): Observation | undefined => Reflect.get(req, OBSERVATION);

/** Wraps `listener` to log and count each request. `report` receives each diagnostic with the request's id. */
export function observed(
  listener: RequestListener,
  { log, metrics, watchdog }: Observers,
  report: (diagnostic: Diagnostic, id: string) => void,
): RequestListener {
  if (!log && !metrics && !watchdog) return listener;
  return (req, res) => {
    const startedAt = performance.now();
    const id = `${processId}-${(++requests).toString(36)}`;
    const path = withoutQuery(pathOf(req.url ?? '/'));
    const entry = { id, method: req.method ?? '', path, status: 0, bytes: 0, ms: 0, tags: 0, failed: 0 };
    const calls = watchdog?.listenerFor(path);
    const observation: Observation = {
      onEnter: calls?.onEnter,
      onCall(call) {
        calls?.onCall(call);
        // A call that ends after the response has closed was aborted by the disconnect, so it is not a failure.
        if (entry.status !== 0) return;
        entry.tags++;
        if (call.failed) entry.failed++;
        metrics?.call(call.tag, call.milliseconds, call.failed);
      },
      onDiagnostic: log || metrics ? (diagnostic) => report(diagnostic, id) : undefined,
      onUpstream: (milliseconds) => metrics?.upstream(milliseconds),
    };
    Reflect.set(req, OBSERVATION, observation);
    if (log && req.method !== 'HEAD') countBody(res, entry);
    res.on('close', () => {
      const milliseconds = performance.now() - startedAt;
      entry.status = res.headersSent || res.statusCode === 101 ? res.statusCode : VISITOR_LEFT;
      entry.ms = Math.round(milliseconds * 10) / 10;
      log?.request(entry);
      metrics?.request(entry.status, milliseconds);
    });
    listener(req, res);
  };
}

function countBody(res: ServerResponse, total: { bytes: number }): void {
  for (const name of ['write', 'end'] as const) {
    const method = res[name];
    patch(res, name, (...args: unknown[]) => {
      const [chunk, encoding] = args;
      if (chunk instanceof Uint8Array) total.bytes += chunk.length;
      else if (typeof chunk === 'string') total.bytes += Buffer.byteLength(chunk, encodingOf(encoding));
      return Reflect.apply(method, res, args);
    });
  }
}
