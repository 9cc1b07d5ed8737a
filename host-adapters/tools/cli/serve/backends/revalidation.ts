import type { IncomingMessage } from 'node:http';
import { isHtml } from '../../../../shared/response-rules.js';

const FILE_DESTINATION = /^(?:audio|font|image|manifest|script|style|track|video|\w*worker|\w+worklet)$/;

/**
 * A page's 304 speaks for its source, and not for its tags. But few servers give a 304 a type, so unless a browser has
 * said what the answer is for, only another request can tell.
 */
export function mayBePages304({ headers }: IncomingMessage, answer: IncomingMessage): boolean {
  if (answer.statusCode !== 304) return false;
  if (isHtml(answer.headers['content-type'])) return true;
  const isForFile = FILE_DESTINATION.test(String(headers['sec-fetch-dest']));
  return !isForFile && !/^\s*(?:image\/|text\/css)/i.test(headers.accept ?? '');
}
