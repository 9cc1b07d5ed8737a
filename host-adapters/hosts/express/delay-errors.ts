import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream';

type ErrorHandler = (error: unknown, req: IncomingMessage, res: ServerResponse, next: (error: unknown) => void) => void;

interface ExpressApp {
  use(handler: ErrorHandler): unknown;
}

const pending = new WeakSet<ServerResponse>();
const prepared = new WeakSet<ExpressApp>();

const waitForPage: ErrorHandler = (error, _req, res, next) => {
  if (pending.has(res)) finished(res, () => next(error));
  else next(error);
};

/**
 * Delays an error until a page that the app has ended, but whose tags are still running, has been sent. After
 * `next(error)`, Express treats such a page as sent and closes the connection. Each app therefore gets one more error
 * handler, after its own.
 */
export function delayErrors(res: ServerResponse): void {
  const { app } = res as ServerResponse & { app?: ExpressApp };
  pending.add(res);
  if (!app || prepared.has(app)) return;
  prepared.add(app);
  app.use(waitForPage);
}
