/** The start of one value or file. */
export interface PartHead {
  readonly name: string;
  readonly filename?: string;
  readonly type?: string;
  readonly charset?: string;
}

/** A body is a row of parts: each is a head, then any number of chunks. */
export type Piece = PartHead | Buffer;

/** Throws a `Refusal` for a body that it can't read. */
export interface Parser {
  write(chunk: Buffer): Iterable<Piece>;
  end(): Promise<Iterable<Piece>>;
}

/** Turns each `%XX` in text of one byte a character into its byte. */
export function percentDecoded(text: string): Buffer {
  const decoded = text.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(decoded, 'latin1');
}
