import { compile } from './output/template.js';
import { DocumentContext } from './render/document-context.js';
import type { RenderOptions } from './render/settings/render-options.js';
import type { Runtime } from './render/settings/runtime.js';
import { messageOf } from './source/diagnostics.js';

export interface HandleOptions {
  /** The visitor's IP address, for rate limits. */
  clientAddress?: string;
  /** @internal */
  onDiagnostic?: RenderOptions['onDiagnostic'];
  /** @internal */
  passesThrough?: RenderOptions['passesThrough'];
}

/** Routes `PREFIX/NAME/…` to that plugin's action. */
export async function handle(
  runtime: Runtime,
  request: Request,
  options: HandleOptions,
): Promise<Response | undefined> {
  const { pathname } = new URL(request.url);
  const prefix = `${runtime.actionPrefix}/`;
  const name = pathname.startsWith(prefix) ? pathname.slice(prefix.length).split('/', 1)[0] : '';
  const action = runtime.plugins.get(name)?.action;
  if (!action) return undefined;
  const { onDiagnostic, passesThrough } = options;
  const actionPath = prefix + name;
  const report = (what: string, cause?: unknown) => {
    const message = cause === undefined ? what : `${what}: ${messageOf(cause)}`;
    new DocumentContext(runtime, { url: pathname, onDiagnostic }).report({
      code: 'action-error',
      severity: 'error',
      message,
      tag: name,
      cause,
    });
  };
  try {
    const response = await action(request, {
      name,
      actionPath,
      path: pathname.slice(actionPath.length),
      clientAddress: options.clientAddress,
      report,
      // No URL: the request's comes from the visitor's Host header, which must not decide what a tag fetches.
      render: async (source, data) =>
        compile(runtime, source, name).render(data, { signal: request.signal, onDiagnostic }),
    });
    if (typeof response?.status !== 'number') throw new TypeError('it must return a Response');
    return response;
  } catch (cause) {
    if (passesThrough?.(cause)) throw cause;
    if (!request.signal.aborted) report(`The action of ${name} failed`, cause);
    return new Response('Internal Server Error', { status: 500, headers: { 'cache-control': 'no-store' } });
  }
}
