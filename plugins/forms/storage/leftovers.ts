import { rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { foldersIn, ignore } from './disk.js';

// An abandoned draft is recognised by its age. A process id would mean nothing to other machines or containers that
// share the folder.
const TOUCH_EVERY = 60_000;
export const ABANDONED_AFTER = 15 * 60_000;

/** Shows other processes that a draft is in use, until the returned function is called. */
export function keepAlive(folder: string): () => void {
  const timer = setInterval(() => utimes(folder, new Date(), new Date()).catch(ignore), TOUCH_EVERY).unref();
  return () => clearInterval(timer);
}

/** Removes the drafts that no process has touched for a long time. */
export async function sweep(incoming: string): Promise<void> {
  for (const name of await foldersIn(incoming)) await removeIfAbandoned(join(incoming, name)).catch(ignore);
}

async function removeIfAbandoned(folder: string): Promise<void> {
  if (Date.now() - (await stat(folder)).mtimeMs < ABANDONED_AFTER) return;
  // The folder is renamed first, so that an owner that was only frozen fails to commit and can't publish half of it.
  const sweptPath = folder.endsWith('.swept') ? folder : `${folder}.swept`;
  await rename(folder, sweptPath);
  await rm(sweptPath, { recursive: true, force: true });
}
