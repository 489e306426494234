import { constants } from "node:fs";
import { access, type FileHandle, open, realpath, rename, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { Refusal } from "../base/problems.ts";
import { type Pace, type RunControl, startStep } from "../base/task.ts";
import { bytesOf, type Pieces } from "../formats/source.ts";
import { explained } from "./errors.ts";
import { noteUnfinished, removeTemporary } from "./temporary.ts";

export interface OutputFile {
  readonly path: string;
  readonly pieces: (pace: Pace) => Pieces;
  /** A last check, once everything is written and before anything is replaced. */
  readonly beforeReplacing?: () => Promise<void>;
}

/** Finds out before any work is done what would stop a file from being written. */
export async function checkWritable(path: string): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing && !existing.isFile())
      throw new Refusal(
        "cannot-write",
        `Cannot write ${path}: it is ${existing.isDirectory() ? "a folder" : "not an ordinary file"}.`,
      );
    if (existing) await access(path, constants.W_OK);
    await access(join(dirname(existing ? await realpath(path) : path), "./"), constants.W_OK);
  } catch (error) {
    throw explained(error, "write", path);
  }
}

const BYTES_BETWEEN_SYNCS = 8 * 2 ** 20;

/** It is awaited later, and must not count as unhandled until then. */
function inBackground(work: Promise<void>): Promise<void> {
  work.catch(() => undefined);
  return work;
}

/** Each piece is written while the next is made, and the disk catches up on the way, so the last sync is short. */
async function writePieces(file: FileHandle, pieces: Pieces, pace: Pace): Promise<void> {
  let [writing, syncing] = [Promise.resolve(), Promise.resolve()];
  let unsynced = 0;
  try {
    for await (const chunk of bytesOf(pieces)) {
      await writing;
      writing = inBackground(file.appendFile(chunk));
      if ((unsynced += chunk.length) >= BYTES_BETWEEN_SYNCS)
        [syncing, unsynced] = [inBackground(syncing.then(() => file.datasync())), 0];
      await pace();
    }
  } finally {
    await Promise.allSettled([writing, syncing]);
  }
  await Promise.all([writing, syncing]);
  await file.sync();
}

async function writeDraft(draft: string, target: string, pieces: Pieces, pace: Pace): Promise<void> {
  const earlier = await stat(target).catch(() => undefined);
  const file = await open(draft, "wx", earlier?.mode);
  try {
    if (earlier) {
      // Some disks have no owners or modes, and only root may give a file away.
      await file.chown(earlier.uid, earlier.gid).catch(() => undefined);
      await file.chmod(earlier.mode).catch(() => undefined);
    }
    await writePieces(file, pieces, pace);
  } finally {
    await file.close();
  }
}

/**
 * Writes every file beside its place, and only then renames them into place. A failure, a full disk or a kill on the
 * way leaves all earlier files as they were.
 */
export async function writeAll(outputs: readonly OutputFile[], control: RunControl): Promise<void> {
  const drafts: { draft: string; target: string; path: string }[] = [];
  let current = "";
  const discard = (): void => drafts.forEach(({ draft }) => removeTemporary(draft));
  // At once, since a second signal may end the process before the work has stopped.
  control.signal?.addEventListener("abort", discard);
  try {
    for (const { path, pieces } of outputs) {
      await checkWritable((current = path));
      // A link stays a link: the file that it points to is replaced.
      const target = await realpath(path).catch(() => path);
      const draft = join(dirname(target), `.sheetminer-${crypto.randomUUID()}.tmp`);
      drafts.push({ draft, target, path });
      noteUnfinished({ path: draft });
      const pace = startStep(control, `Writing ${path}`);
      await writeDraft(draft, target, pieces(pace), pace);
    }
    for (const output of outputs) await output.beforeReplacing?.();
    control.signal?.throwIfAborted();
    control.signal?.removeEventListener("abort", discard);
    for (const { draft, target, path } of drafts) {
      current = path;
      await rename(draft, target);
    }
  } catch (error) {
    control.signal?.removeEventListener("abort", discard);
    discard();
    throw explained(error, "write", current);
  }
}
