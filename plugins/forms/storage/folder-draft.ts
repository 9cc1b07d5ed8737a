import { type FileHandle, open, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { FILE_MODE, makeDurableFolder, plainName, syncFolder, writeChunks } from './disk.js';
import { keepAlive } from './leftovers.js';
import { renameWithRetry } from './rename.js';
import type { Submission, SubmissionDraft } from './submission.js';

export const RECORD = 'submission.json';

/** Writes a submission to a temporary folder, syncs that folder, and then renames it to its final path. */
export class FolderDraft implements SubmissionDraft {
  readonly #draftPath: string;
  readonly #finalPath: string;
  readonly #files: FileHandle[] = [];
  readonly #stopKeepAlive: () => void;
  #isAtFinalPath = false;

  constructor(draftPath: string, finalPath: string) {
    this.#draftPath = draftPath;
    this.#finalPath = finalPath;
    this.#stopKeepAlive = keepAlive(draftPath);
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
    await syncFolder(this.#draftPath);
    await makeDurableFolder(dirname(this.#finalPath));
    await renameWithRetry(this.#draftPath, this.#finalPath);
    this.#isAtFinalPath = true;
    await syncFolder(dirname(this.#finalPath));
    this.#stopKeepAlive();
  }

  async discard(): Promise<void> {
    this.#stopKeepAlive();
    await Promise.allSettled(this.#files.map((file) => file.close()));
    if (this.#isAtFinalPath) await renameWithRetry(this.#finalPath, this.#draftPath);
    this.#isAtFinalPath = false;
    await rm(this.#draftPath, { recursive: true, force: true, maxRetries: 3 });
  }

  async #create(name: string): Promise<FileHandle> {
    const file = await open(join(this.#draftPath, plainName(name)), 'wx', FILE_MODE);
    this.#files.push(file);
    return file;
  }
}
