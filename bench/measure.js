import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../scripts/set-up.js";

export const sheetminer = (args) => [process.execPath, join(root, "bin/sheetminer.js"), ...args];

// Whatever would hold a peer's linear algebra to an old kernel, or to one core.
const HANDICAPS = /^(OPENBLAS_|OMP_NUM_THREADS)/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HANDICAPS.test(name)));

/** Runs a command to its end. GNU time gives the peak memory, since a child of this process would inherit this one's. */
export function measure(command, cwd) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync("time", ["-f", "%M", "-o", "peak", ...command], {
    cwd,
    env,
    maxBuffer: 2 ** 29,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error?.code === "ENOENT") throw new Error('The benchmark needs GNU time: install the package "time".');
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${error?.message ?? stderr.toString()}`);
  return { seconds, megabytes: Number(readFileSync(join(cwd, "peak"), "utf8")) * 1.024e-3, printed: stdout.toString() };
}

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export const mediansOf = (runs) => ({
  seconds: median(runs.map(({ seconds }) => seconds)),
  megabytes: median(runs.map(({ megabytes }) => megabytes)),
});

export async function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "sheetminer-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const shown = ({ seconds, megabytes }) =>
  `${seconds.toFixed(2)} s, ${Math.round(megabytes).toLocaleString("en")} MB`;

export const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** The columns from `firstNumber` on are aligned right. */
export function printHead(labels, firstNumber = 1) {
  console.log();
  printRow(...labels);
  printRow(...labels.map((_, at) => (at < firstNumber ? "---" : "---:")));
}
