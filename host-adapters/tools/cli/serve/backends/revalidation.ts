import type { IncomingMessage } from 'node:http';
import { isHtml } from '../../../../shared/response-rules.js';

const FILE_DESTINATION = /^(?:audio|font|image|manifest|script|style|track|video|\w*worker|\w+worklet)$/;

/**
 * Whether the response is a 304 that may be for a page. Such a 304 validates the page's source, but not the output of
 * its tags. Few servers send a Content-Type with a 304, so unless the browser has said what kind of resource it wants,
 * only another request can tell.
 */
export function mayBe304ForPage({ headers }: IncomingMessage, response: IncomingMessage): boolean {
  if (response.statusCode !== 304) return false;
  if (isHtml(response.headers['content-type'])) return true;
  const isForFile = FILE_DESTINATION.test(String(headers['sec-fetch-dest']));
  return !isForFile && !/^\s*(?:image\/|text\/css)/i.test(headers.accept ?? '');
}
