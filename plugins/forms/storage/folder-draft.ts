import { type FileHandle, open, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { FILE_MODE, makeDurableFolder, plainName, syncFolder, writeChunks } from './disk.js';
import { keepAlive } from './leftovers.js';
import { renamePatiently } from './rename.js';
import type { Submission, SubmissionDraft } from './submission.js';

export const RECORD = 'submission.json';

/** A folder that is filled aside, synced, and then renamed into its place. */
export class FolderDraft implements SubmissionDraft {
  readonly #aside: string;
  readonly #place: string;
  readonly #files: FileHandle[] = [];
  readonly #release: () => void;
  #isPlaced = false;

  constructor(aside: string, place: string) {
    this.#aside = aside;
    this.#place = place;
    this.#release = keepAlive(aside);
  }

  async write(storedAs: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    await writeChunks(await this.#create(storedAs), chunks);
  }

  async commit(submission: Submission): Promise<void> {
    await (await this.#create(RECORD)).writeFile(`${JSON.stringify(submission, null, 2)}\n`);
    for (const file of this.#files) {
      await file.sync();
      await file.close();
    }
    await syncFolder(this.#aside);
    await makeDurableFolder(dirname(this.#place));
    await renamePatiently(this.#aside, this.#place);
    this.#isPlaced = true;
    await syncFolder(dirname(this.#place));
    this.#release();
  }

  async discard(): Promise<void> {
    this.#release();
    await Promise.allSettled(this.#files.map((file) => file.close()));
    if (this.#isPlaced) await renamePatiently(this.#place, this.#aside);
    this.#isPlaced = false;
    await rm(this.#aside, { recursive: true, force: true, maxRetries: 3 });
  }

  async #create(name: string): Promise<FileHandle> {
    const file = await open(join(this.#aside, plainName(name)), 'wx', FILE_MODE);
    this.#files.push(file);
    return file;
  }
}
