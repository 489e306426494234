import { randomUUID } from "node:crypto";
import { chown, copyFile, open, readdir, realpath, rename, rm, stat, symlink } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { Refusal } from "../../base/problems.ts";
import { checkWritable } from "../../files/atomic.ts";
import { explained } from "../../files/errors.ts";
import { temporaryFolder } from "../../files/temporary.ts";
import { workPrefix } from "../work-names.ts";

// SQLite in WebAssembly cannot take the locks that other programs respect, and makes a folder beside the file instead.
// So it reads through a link in a folder of our own, and writes to a copy that then takes the file's place.

export interface WorkingFile {
  readonly path: string;
  /** Refuses if another program has changed the real file since it was opened. */
  checkUnchanged(): Promise<void>;
  /** Puts the working file in the real one's place. */
  keep(): Promise<void>;
  discard(): Promise<void>;
}

const sizeOf = async (path: string): Promise<number | undefined> => (await stat(path).catch(() => undefined))?.size;

/** A journal that is in use starts with a signature. One that is only kept for the next time starts with zeros. */
async function hasLiveJournal(path: string): Promise<boolean> {
  const journal = await open(`${path}-journal`).catch(() => undefined);
  if (!journal) return false;
  const { buffer } = await journal.read(Buffer.alloc(1), 0, 1, 0).finally(() => journal.close());
  return buffer[0] !== 0;
}

async function stampOf(path: string): Promise<string> {
  const { size, mtimeNs, ino } = await stat(path, { bigint: true });
  return `${size} ${mtimeNs} ${ino}`;
}

async function checkIdle(path: string, mayWrite: boolean): Promise<void> {
  if (!(await hasLiveJournal(path)) && !(mayWrite && (await sizeOf(`${path}-wal`)) !== undefined)) return;
  const message = `Another program is using ${path}, or was stopped while it did. Close it there, or open and close it once, and try again.`;
  throw new Refusal("database-busy", message);
}

/** Makes a work folder next to the file, and removes any that a killed run has left. */
async function folderBeside(path: string): Promise<string> {
  const [parent, prefix] = [dirname(path), `.${workPrefix(basename(path))}`];
  for (const name of await readdir(parent).catch(() => []))
    if (name.startsWith(prefix)) await rm(join(parent, name), { recursive: true, force: true }).catch(() => undefined);
  return temporaryFolder(join(parent, prefix));
}

export async function workingFile(given: string, mayWrite: boolean): Promise<WorkingFile> {
  const real = await realpath(given);
  await checkIdle(real, mayWrite);
  if (mayWrite) await checkWritable(given);
  const stamp = await stampOf(real);
  const folder = await (mayWrite ? folderBeside(real) : temporaryFolder());
  const path = join(folder, randomUUID());
  const discard = (): Promise<void> => rm(folder, { recursive: true, force: true });
  try {
    // Changes that are committed may still be in the write-ahead log only.
    const hasLog = Boolean(await sizeOf(`${real}-wal`));
    if (hasLog) await copyFile(`${real}-wal`, `${path}-wal`);
    // Windows lets few users make links.
    if (mayWrite || hasLog) await copyFile(real, path);
    else await symlink(real, path).catch(() => copyFile(real, path));
  } catch (error) {
    await discard();
    throw explained(error, mayWrite ? "write" : "read", given);
  }
  const checkUnchanged = async (): Promise<void> => {
    if ((await stampOf(real)) === stamp) return;
    throw new Refusal("database-busy", `Another program changed ${given} while it was in use here. Try again.`);
  };
  return {
    path,
    checkUnchanged,
    async keep() {
      const { uid, gid } = await stat(real);
      await chown(path, uid, gid).catch(() => undefined);
      await checkIdle(real, true);
      await checkUnchanged();
      await rename(path, real).catch((error: unknown) => {
        throw explained(error, "write", given);
      });
    },
    discard,
  };
}
