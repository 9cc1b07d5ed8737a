import { rename } from 'node:fs/promises';
import { codeOf } from './disk.js';

/** Milliseconds before each further try. */
const PAUSES = [10, 20, 40, 80, 150, 300, 600, 1200, 2400];

// A Windows drive answers so under Linux too, in a container or over a network.
const isHeld = (code: string | undefined) =>
  code === 'EPERM' || code === 'EBUSY' || (code === 'EACCES' && process.platform === 'win32');

/** Windows refuses a rename while a virus scanner or an indexer has a file open, as they do just after it is written. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pause of PAUSES) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!isHeld(codeOf(error))) throw error;
    }
    await new Promise((resume) => setTimeout(resume, pause));
  }
  await rename(from, to);
}
