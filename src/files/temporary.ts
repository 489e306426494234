import { rmSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** What would be left behind if the work were ended by force: a path, or so many more connections to servers. */
export type Unfinished = { readonly path: string } | { readonly connections: number };

let listener: ((unfinished: Unfinished) => void) | undefined;

/** For the command line, which cleans up after work that it ends by force. */
export function onUnfinished(listen: typeof listener): void {
  listener = listen;
}

export function noteUnfinished(unfinished: Unfinished): void {
  listener?.(unfinished);
}

/** The caller removes it. */
export async function temporaryFolder(prefix = join(tmpdir(), "sheetminer-")): Promise<string> {
  const path = await mkdtemp(prefix);
  noteUnfinished({ path });
  return path;
}

export function removeTemporary(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // What stopped the work matters more to the user.
  }
}
