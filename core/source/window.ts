import { NO_BYTES } from './bytes.js';
import { type Codec, utf8 } from './encoding/codec.js';
import type { Masker } from './encoding/masks.js';
import { type Origin, Source, UNKNOWN_ORIGIN } from './source.js';

/** The part of a stream that is still needed, in one piece. A chunk is copied only when earlier bytes are held. */
export class Window {
  source = new Source(NO_BYTES);
  readonly #countsLines: boolean;
  #codec = utf8;
  #mask: Masker | undefined;
  /** Whether the source's arrays are ours, with room after them. */
  #owned = false;

  constructor(countsLines = false) {
    this.#countsLines = countsLines;
  }

  /** Right only while all bytes so far are ASCII. */
  useCodec(codec: Codec): void {
    if (codec === this.#codec) return;
    this.#codec = codec;
    this.#mask = codec.createMasker?.();
    this.#owned = false;
  }

  append(chunk: Uint8Array, keepFrom: number): Source {
    const old = this.source;
    if (chunk.length === 0) return old;
    const masked = this.#mask?.(chunk);
    if (keepFrom >= old.end) {
      this.#owned = false;
      return this.#replace(chunk, masked, old.end);
    }
    if (this.#owned && old.bytes.length + chunk.length <= old.bytes.buffer.byteLength) {
      old.bytes = extended(old.bytes, chunk);
      old.view = masked ? extended(old.view, masked) : old.bytes;
      return old;
    }
    this.#owned = true;
    const from = keepFrom - old.base;
    const view = masked && joined(old.view.subarray(from), masked);
    return this.#replace(joined(old.bytes.subarray(from), chunk), view, keepFrom);
  }

  #replace(bytes: Uint8Array, view: Uint8Array | undefined, base: number): Source {
    const start = this.#countsLines || base === 0 ? this.source.locate(base) : undefined;
    const origin: Origin = start ? { name: undefined, start: () => start } : UNKNOWN_ORIGIN;
    this.source = new Source(bytes, view, base, this.#codec, origin);
    return this.source;
  }
}

function extended(bytes: Uint8Array, chunk: Uint8Array): Uint8Array {
  const longer = new Uint8Array(bytes.buffer, 0, bytes.length + chunk.length);
  longer.set(chunk, bytes.length);
  return longer;
}

/** Leaves room for as much again as is kept, so that holding a long body takes linear time. */
function joined(kept: Uint8Array, chunk: Uint8Array): Uint8Array {
  const roomy = new Uint8Array(kept.length * 2 + Math.max(chunk.length, 256));
  roomy.set(kept);
  return extended(roomy.subarray(0, kept.length), chunk);
}
