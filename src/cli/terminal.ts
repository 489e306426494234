import type { Progress } from "../base/task.ts";
import { bytesOf, type Pieces } from "../formats/source.ts";
import { harmless } from "../writers/terminal.ts";
import { clipped, wrapped } from "../writers/text-width.ts";

const BAR_WIDTH = 24;
/** Quick work shows no bar. */
const QUIET_MILLISECONDS = 400;

export const widthFor = (stream: NodeJS.WriteStream): number =>
  stream.isTTY ? Math.max(50, Math.min(stream.columns || 100, 140)) : 110;
export const hasColors = (stream: NodeJS.WriteStream): boolean => stream.isTTY && stream.hasColors();

/** Waits for each piece to be taken, so that what is told next comes after it. */
export async function print(pieces: Pieces): Promise<void> {
  for await (const chunk of bytesOf(pieces)) await new Promise((resolve) => process.stdout.write(chunk, resolve));
}

/** A line on standard error. In a file or a pipe it stays one line, for programs to search. */
export function tell(label: "Warning" | "Error" | "", message: string): void {
  const { stderr } = process;
  const text = harmless(label === "" ? message : `${label}: ${message}`);
  const lines = stderr.isTTY ? wrapped(text, widthFor(stderr) - 2).join("\n  ") : text;
  const color = label === "Error" ? 31 : 33;
  stderr.write(
    `${label !== "" && hasColors(stderr) ? lines.replace(label, `\x1b[1;${color}m${label}\x1b[0m`) : lines}\n`,
  );
}

export function progressLine({ step, done }: Progress, tick: number, width: number): string {
  const filled = Math.round(Math.min(1, done ?? 0) * BAR_WIDTH);
  // Where the end is not known, a block runs along the bar.
  const bar =
    done === null
      ? `${"░".repeat(tick % (BAR_WIDTH - 2))}███`.padEnd(BAR_WIDTH, "░")
      : "█".repeat(filled).padEnd(BAR_WIDTH, "░");
  const share = done === null ? "" : `${Math.floor(Math.min(1, done) * 100)}%`;
  return clipped(`${bar} ${share.padStart(4)} ${harmless(step)}`, width - 1);
}

export function clearLine(): void {
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
}

/** Draws on standard error, and only if that is a terminal. */
export function progressBar(): { show: (progress: Progress) => void; clear: () => void } {
  const { stderr } = process;
  const start = performance.now();
  let ticks = 0;
  return {
    show(progress) {
      if (stderr.isTTY && performance.now() - start > QUIET_MILLISECONDS)
        stderr.write(`\r${progressLine(progress, ticks++, widthFor(stderr))}\x1b[K`);
    },
    clear() {
      if (ticks > 0) clearLine();
    },
  };
}
