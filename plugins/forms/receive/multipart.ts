import type { Readable } from 'node:stream';
import { Dicer } from '@fastify/busboy';
import { headOf, type PartHeaders } from './headers.js';
import { PaddingFilter } from './padding.js';
import type { Parser, Piece } from './parser.js';
import { malformed } from './refusal.js';

const MAX_HEADER_BYTES = 8192;
const NEVER_FULL = 2 ** 30;

interface Part {
  readonly stream: Readable;
  headers?: PartHeaders;
  isAnnounced?: boolean;
}

/**
 * Uses busboy's multipart reader without the layer above it, which skips a malformed part in silence, and tells of a
 * field that is too long only once it has ended.
 */
export class MultipartParser implements Parser {
  readonly #dicer: Dicer;
  readonly #padding: PaddingFilter;
  readonly #isWhole: Promise<boolean>;
  /** The last may be unfinished. */
  #parts: Part[] = [];

  constructor(boundary: string | undefined) {
    if (!boundary || !/^[ -~]{1,200}$/.test(boundary)) throw malformed();
    // Its streams never push back, so each write is parsed at once. The caller sets the pace.
    const options = { boundary, partHwm: NEVER_FULL, maxHeaderSize: MAX_HEADER_BYTES };
    this.#padding = new PaddingFilter(boundary);
    this.#dicer = new Dicer(options);
    this.#dicer.on('part', (stream) => {
      const part: Part = { stream };
      this.#parts.push(part);
      stream.on('header', (headers) => Object.assign(part, { headers })).on('error', () => {});
    });
    this.#isWhole = new Promise((resolve) => {
      this.#dicer.on('finish', () => resolve(true)).on('error', () => resolve(false));
    });
  }

  *write(chunk: Buffer): Iterable<Piece> {
    try {
      this.#dicer.write(this.#padding.filter(chunk));
    } catch {
      throw malformed();
    }
    const parts = this.#parts;
    this.#parts = parts.slice(-1);
    for (const part of parts) {
      if (!part.headers && part === parts.at(-1)) return;
      if (!part.isAnnounced) yield headOf(part.headers);
      part.isAnnounced = true;
      const bytes: Buffer | null = part.stream.read();
      if (bytes) yield bytes;
    }
  }

  async end(): Promise<Iterable<Piece>> {
    this.#dicer.end();
    if (this.#parts.some(({ headers }) => !headers) || !(await this.#isWhole)) throw malformed();
    return [];
  }
}
