import { Http } from 'tagloom/services';
import { onTestFinished } from 'vitest';

/** A client that may reach loopback, unless `allowHosts` says otherwise. It is disposed when the running test ends. */
export function client(options = {}) {
  const http = new Http({ allowHosts: ['127.0.0.1'], ...options });
  onTestFinished(() => http.dispose());
  return http;
}
