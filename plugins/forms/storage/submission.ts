export const FORMAT_VERSION = 1;

/** One uploaded file. */
export interface SubmittedFile {
  /** The field that it was sent in. */
  field: string;
  /** What the visitor called it. This is data: never use it as a path. */
  name: string;
  /** The media type. */
  type: string;
  bytes: number;
  /** Its name in the submission's folder, such as `file-1.pdf`. */
  storedAs: string;
}

/** One accepted post, as `submission.json` holds it. */
export interface Submission {
  version: typeof FORMAT_VERSION;
  /** Unique. Ids sort by time. */
  id: string;
  form: string;
  /** When the post began, in ISO 8601 and UTC. */
  receivedAt: string;
  /** The value of each field that has one, but for files. */
  fields: Record<string, unknown>;
  files: SubmittedFile[];
}

/** A submission on its way into storage. Nobody sees it until `commit` resolves. */
export interface SubmissionDraft {
  /** Stores one file. It rejects if `chunks` throws. Calls never overlap. */
  write(storedAs: string, chunks: AsyncIterable<Uint8Array>): Promise<void>;
  /** Makes the whole submission durable and visible, in one step. */
  commit(submission: Submission): Promise<void>;
  /** Removes all that was written, also after a `write` or `commit` that failed. */
  discard(): Promise<void>;
}

export function newId(time: Date): string {
  const random = Buffer.from(crypto.getRandomValues(new Uint8Array(8))).toString('hex');
  return `${time.toISOString().replace(/[-:.]/g, '')}-${random}`;
}

/** Throws an error that says why `text` is not a submission that this version reads. */
export function parseSubmission(text: string): Submission {
  const given = Object(JSON.parse(text));
  if (given.version > FORMAT_VERSION) {
    throw new Error(`It has format version ${given.version}. Update Tagloom to read it.`);
  }
  const isWhole =
    given.version === FORMAT_VERSION &&
    hasTexts(given, ['id', 'form', 'receivedAt']) &&
    hasTexts(given.fields, []) &&
    Array.isArray(given.files) &&
    given.files.every((file: unknown) => hasTexts(file, ['field', 'name', 'type', 'storedAs']));
  if (!isWhole) throw new Error('It is not a submission: that has version, id, form, receivedAt, fields and files.');
  return given;
}

function hasTexts(value: unknown, keys: readonly string[]): boolean {
  return (
    typeof value === 'object' && value !== null && keys.every((key) => typeof Reflect.get(value, key) === 'string')
  );
}
