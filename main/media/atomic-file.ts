import { randomBytes } from 'node:crypto';
import fs, { type FileHandle } from 'node:fs/promises';
import path from 'node:path';
import { MciError, messageOf } from '../mci/errors.js';

/** Writes a file whole or not at all: a full disk or a kill leaves any earlier file of that name as it was. */
export async function writeAtomically(file: string, write: (handle: FileHandle) => Promise<void>): Promise<void> {
  // Renaming over a link would replace the link, not the file that the user means.
  const target = await fs.realpath(file).catch(() => file);
  const draft = path.join(path.dirname(target), `.canyon-${randomBytes(6).toString('hex')}.part`);
  try {
    const existing = await fs.stat(target).catch(() => undefined);
    if (existing && !existing.isFile()) throw new Error('it is not a regular file');
    const handle = await fs.open(draft, 'wx', existing?.mode);
    try {
      await write(handle);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await fs.rename(draft, target);
  } catch (error) {
    await fs.rm(draft, { force: true }).catch(() => undefined);
    if (error instanceof MciError) throw error;
    throw new MciError('FILE_NOT_SAVED', `Could not save "${file}": ${messageOf(error)}.`);
  }
}
