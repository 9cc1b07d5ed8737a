import type { Readable } from 'node:stream';
import { Dicer } from '@fastify/busboy';
import { headOf, type PartHeaders } from './headers.js';
import { PaddingFilter } from './padding.js';
import type { ParseEvent, Parser } from './parser.js';
import { malformed } from './refusal.js';

const MAX_HEADER_BYTES = 8192;
const NEVER_FULL = 2 ** 30;

interface Part {
  readonly stream: Readable;
  headers?: PartHeaders;
  isHeadEmitted?: boolean;
}

/**
 * Parses `multipart/form-data` with busboy's low-level reader. Busboy's own layer above that reader silently skips a
 * malformed part, and reports that a field is too long only once the field has ended.
 */
export class MultipartParser implements Parser {
  readonly #dicer: Dicer;
  readonly #padding: PaddingFilter;
  readonly #isComplete: Promise<boolean>;
  /** The last of these parts may be unfinished. */
  #parts: Part[] = [];

  constructor(boundary: string | undefined) {
    if (!boundary || !/^[ -~]{1,200}$/.test(boundary)) throw malformed();
    // The parts' streams never apply backpressure, so each write is parsed at once and the caller sets the pace.
    const options = { boundary, partHwm: NEVER_FULL, maxHeaderSize: MAX_HEADER_BYTES };
    this.#padding = new PaddingFilter(boundary);
    this.#dicer = new Dicer(options);
    this.#dicer.on('part', (stream) => {
      const part: Part = { stream };
      this.#parts.push(part);
      stream.on('header', (headers) => Object.assign(part, { headers })).on('error', () => {});
    });
    this.#isComplete = new Promise((resolve) => {
      this.#dicer.on('finish', () => resolve(true)).on('error', () => resolve(false));
    });
  }

  *write(chunk: Buffer): Iterable<ParseEvent> {
    try {
      this.#dicer.write(this.#padding.filter(chunk));
    } catch {
      throw malformed();
    }
    const parts = this.#parts;
    this.#parts = parts.slice(-1);
    for (const part of parts) {
      if (!part.headers && part === parts.at(-1)) return;
      if (!part.isHeadEmitted) yield headOf(part.headers);
      part.isHeadEmitted = true;
      const bytes: Buffer | null = part.stream.read();
      if (bytes) yield bytes;
    }
  }

  async end(): Promise<Iterable<ParseEvent>> {
    this.#dicer.end();
    if (this.#parts.some(({ headers }) => !headers) || !(await this.#isComplete)) throw malformed();
    return [];
  }
}
