import type { Form } from '../definition/form.js';
import type { LimitedBody } from './body.js';
import { parseHeader } from './headers.js';
import { MultipartParser } from './multipart.js';
import type { Parser, PartHead, Piece } from './parser.js';
import { Refusal, tooLarge } from './refusal.js';
import { UrlencodedParser } from './urlencoded.js';

// Bounds the work that a body of tiny parts causes before their count is checked.
const MAX_WRITE = 64 * 1024;

/** A body's parts, one after the other. Nothing is read from the visitor until it is asked for. */
export class Parts {
  readonly #pieces: AsyncIterator<Piece, undefined>;
  #partsLeft: number;
  #next: PartHead | undefined;

  constructor(headers: Headers, body: LimitedBody, form: Form) {
    this.#pieces = piecesOf(body, parserFor(headers));
    this.#partsLeft = form.maxParts;
  }

  /** The next part, or undefined after the last. It skips what is left of the current one. */
  async nextPart(): Promise<PartHead | undefined> {
    while (await this.read());
    const head = this.#next;
    this.#next = undefined;
    if (head && --this.#partsLeft < 0) throw tooLarge();
    return head;
  }

  /** The next chunk of the current part, or undefined at its end. */
  async read(): Promise<Buffer | undefined> {
    if (this.#next) return undefined;
    const { value } = await this.#pieces.next();
    if (Buffer.isBuffer(value)) return value;
    this.#next = value;
    return undefined;
  }
}

function parserFor(headers: Headers): Parser {
  const { value, parameters } = parseHeader(headers.get('content-type') ?? '');
  if ((headers.get('content-encoding') ?? 'identity').toLowerCase() === 'identity') {
    if (value === 'multipart/form-data') return new MultipartParser(parameters.get('boundary'));
    if (value === 'application/x-www-form-urlencoded') return new UrlencodedParser(parameters.get('charset'));
  }
  throw new Refusal(415, 'unsupported');
}

async function* piecesOf(body: LimitedBody, parser: Parser): AsyncGenerator<Piece, undefined> {
  for (let chunk = await body.read(); chunk; chunk = await body.read()) {
    for (let at = 0; at < chunk.length; at += MAX_WRITE) {
      for (const piece of parser.write(chunk.subarray(at, at + MAX_WRITE))) yield piece;
    }
    if (body.isOverLimit) throw tooLarge();
  }
  yield* await parser.end();
}
