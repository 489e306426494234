// `npm run bench -- [--once] [--hard | --learning | --shape | --others] [WORD…]` times whole processes, and prints tables for
// the docs: the contests against R and Python, the hard ones, accuracy and boosting, shaping against polars, or our other
// workloads. Words choose those whose names hold one. `--forecast [--series FILE]` times forecasting against statsforecast.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { root } from "../scripts/set-up.js";
import { inFolder, measure, mediansOf, printHead, printRow, sheetminer } from "./measure.js";
import { compareLearning } from "./peers/accuracy.js";
import { compare, showGrowth } from "./peers/compare.js";
import { contests, hardContests } from "./peers/contests.js";
import { compareForecasting } from "./peers/forecast.js";
import { compareShaping } from "./peers/shape.js";

const options = {
  once: { type: "boolean" },
  hard: { type: "boolean" },
  learning: { type: "boolean" },
  shape: { type: "boolean" },
  forecast: { type: "boolean" },
  series: { type: "string" },
  others: { type: "boolean" },
};
const { values, positionals: words } = parseArgs({ options, allowPositionals: true });
const usualRuns = values.once ? 1 : 3;
const isNamed = ({ name }) => words.length === 0 || words.some((word) => name.includes(word));

async function timeAlone({ name, prepare, args: fixedArgs, isBare, runs = usualRuns }, folder) {
  // One that starts servers gives its arguments, which hold their ports, and the way to stop them.
  const prepared = await prepare?.(folder);
  try {
    const args = fixedArgs ?? prepared.args;
    const command = isBare ? [process.execPath, ...args] : sheetminer(args);
    const { seconds, megabytes } = mediansOf(Array.from({ length: runs }, () => measure(command, folder)));
    printRow(name, seconds.toFixed(2), Math.round(megabytes));
  } finally {
    await prepared?.stop?.();
  }
}

async function timeOthers() {
  const files = await Promise.all(
    readdirSync(join(root, "bench/workloads")).map((file) => import(`./workloads/${file}`)),
  );
  printHead(["Workload", "Seconds", "Peak MB"]);
  for (const workload of files.flatMap(({ workloads }) => workloads).filter(isNamed))
    await inFolder((folder) => timeAlone(workload, folder));
}

async function timeContests(all) {
  if (!all.some(isNamed)) {
    const names = all.map(({ name }) => name).join("\n");
    throw new Error(`No contest is named so. For our other workloads add --others. The contests:\n${names}`);
  }
  const results = await compare(all.filter(isNamed), usualRuns);
  if (!values.hard) await showGrowth(results, usualRuns);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
if (values.others) await timeOthers();
else if (values.learning) await compareLearning(isNamed, usualRuns);
else if (values.forecast) await compareForecasting(values.series, isNamed, usualRuns);
else if (values.shape) await compareShaping(isNamed, usualRuns);
else await timeContests(values.hard ? hardContests : contests);
