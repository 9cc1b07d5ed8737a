import { NO_BYTES } from './bytes.js';
import { type Codec, utf8 } from './encoding/codec.js';
import type { Masker } from './encoding/masks.js';
import { type Origin, Source, UNKNOWN_ORIGIN } from './source.js';

const MIN_ROOM = 256;
const MAX_CONTIGUOUS_BYTES = 256 * 1024;

/**
 * A sliding window over a stream, which keeps the bytes that are still needed. A chunk is copied only when earlier
 * bytes are held. Bytes that are held but not being read are set aside in parts, since V8 collects large buffers late.
 */
export class Window {
  /** The newest bytes, which are contiguous. */
  source = new Source(NO_BYTES);
  readonly #countsLines: boolean;
  readonly #asideFrom: number;
  /** Shorter chunks are gathered into parts of this length. */
  readonly #partBytes: number;
  /** The bytes that were set aside, oldest first. Parts may overlap. */
  #parts: Source[] = [];
  #codec = utf8;
  #mask: Masker | undefined;
  /** Whether the window allocated the source's arrays itself, with spare room after them. */
  #owned = false;

  /** `maxHeld` is the most bytes that the caller will hold for long. */
  constructor(countsLines = false, maxHeld = Number.POSITIVE_INFINITY) {
    this.#countsLines = countsLines;
    this.#asideFrom = Math.min(Math.ceil(maxHeld / 32), MAX_CONTIGUOUS_BYTES);
    this.#partBytes = Math.ceil(this.#asideFrom / 16);
  }

  /** Switches the codec. This is correct only while all bytes so far are ASCII. */
  useCodec(codec: Codec): void {
    if (codec === this.#codec) return;
    this.#codec = codec;
    this.#mask = codec.createMasker?.();
    this.#owned = false;
  }

  /**
   * Adds a chunk, and returns a source with all bytes from `readFrom` on. Bytes from `keepFrom` on remain available
   * through `reachBack` and `partAt`.
   */
  append(chunk: Uint8Array, keepFrom: number, readFrom = keepFrom): Source {
    const old = this.source;
    if (chunk.length === 0) return old;
    while (this.#parts.length > 0 && this.#parts[0].end <= keepFrom) this.#parts.shift();
    const masked = this.#mask?.(chunk);
    const setsAside = readFrom - keepFrom > this.#asideFrom;
    const isShort = chunk.length < this.#partBytes;
    if (keepFrom >= old.end || (setsAside && readFrom >= old.end && !isShort)) {
      if (keepFrom < old.end) this.#parts.push(old);
      this.#owned = false;
      this.source = this.#sourceAt(old.end, old, chunk, masked);
      return this.source;
    }
    if (!this.#owned || old.bytes.length + chunk.length > old.bytes.buffer.byteLength) {
      const room = Math.max(chunk.length, setsAside ? this.#partBytes : MIN_ROOM);
      this.#keep(Math.max(old.base, setsAside ? readFrom : keepFrom), room);
      if (setsAside) this.#parts.push(old);
    }
    const { source } = this;
    source.bytes = extended(source.bytes, chunk);
    source.view = masked ? extended(source.view, masked) : source.bytes;
    return source;
  }

  /**
   * Extends `source` back to `offset` or earlier. The source at least doubles, so that closers of ever older tags take
   * linear time.
   */
  reachBack(offset: number): Source {
    const { base, end } = this.source;
    if (offset >= base || this.#parts.length === 0) return this.source;
    const start = Math.max(this.#parts[0].base, Math.min(offset, base - (end - base)));
    this.#keep(start, MIN_ROOM);
    while ((this.#parts.at(-1)?.base ?? -1) >= start) this.#parts.pop();
    return this.source;
  }

  /** Returns a source that holds the byte at `offset`. */
  partAt(offset: number): Source {
    if (offset >= this.source.base) return this.source;
    const parts = this.#parts;
    let low = 0;
    for (let high = parts.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (offset < parts[middle].end) high = middle;
      else low = middle + 1;
    }
    return parts[low];
  }

  /** Copies the bytes from `start` on into a buffer twice their size, so holding a long body takes linear time. */
  #keep(start: number, room: number): void {
    const { end } = this.source;
    const join = (key: 'bytes' | 'view') => {
      const roomy = new Uint8Array((end - start) * 2 + room);
      for (let at = start; at < end; ) {
        const part = this.partAt(at);
        roomy.set(part[key].subarray(at - part.base), at - start);
        at = part.end;
      }
      return roomy.subarray(0, end - start);
    };
    this.source = this.#sourceAt(start, this.partAt(start), join('bytes'), this.#mask && join('view'));
    this.#owned = true;
  }

  /** Makes a source that starts at `base`. `known` must reach `base`, since it supplies the line and column. */
  #sourceAt(base: number, known: Source, bytes: Uint8Array, view: Uint8Array | undefined): Source {
    const start = this.#countsLines || base === 0 ? known.locate(base) : undefined;
    const origin: Origin = start ? { name: undefined, start: () => start } : UNKNOWN_ORIGIN;
    return new Source(bytes, view, base, this.#codec, origin);
  }
}

function extended(bytes: Uint8Array, chunk: Uint8Array): Uint8Array {
  const longer = new Uint8Array(bytes.buffer, 0, bytes.length + chunk.length);
  longer.set(chunk, bytes.length);
  return longer;
}
