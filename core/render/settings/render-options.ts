import type { Diagnostic } from '../../source/diagnostics.js';

export interface RenderOptions {
  data?: object;
  /** The page's address. */
  url?: string | URL;
  /** Shown to `private` plugins alone. */
  request?: Request;
  /** The output is for all visitors, so `private` tags fail. */
  shared?: boolean;
  /** The encoding of bytes that have no byte-order mark. */
  charset?: string;
  signal?: AbortSignal;
  /** The page's CSP nonce. */
  nonce?: string;
  /** Takes the place of the engine's. */
  onDiagnostic?(diagnostic: Diagnostic): void;
  locale?: string;
  timeZone?: string;
  /** @internal A stream counts lines, for its diagnostics. */
  countsLines?: boolean;
  /** @internal Told of each call when it ends. */
  onCall?(call: { tag: string; line?: number; column?: number; milliseconds: number; failed: boolean }): void;
}
