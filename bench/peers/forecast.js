// Forecasting many monthly series, against statsforecast, and how the time grows with their number.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { root } from "../../scripts/set-up.js";
import { writeMonthlySeries, writeReadings } from "../data.js";
import { inFolder, measure, mediansOf, printHead, printRow, sheetminer, shown } from "../measure.js";
import { condaPython } from "./conda.js";

const SERIES = 1428;

/** The lines of a file of `series,date,value`, or of made-up series. */
function linesOf(file, folder) {
  const path = file ?? join(folder, "series.csv");
  if (!file) writeMonthlySeries(path, SERIES);
  const bytes = readFileSync(path);
  return (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().trim().split(/\r?\n/);
}

const nameOf = (line) => line.slice(0, line.indexOf(","));

export async function compareForecasting(file, isNamed, rounds) {
  const peer = [condaPython("statsforecast"), join(root, "bench/peers/forecast.py")];
  await inFolder((folder) => {
    const [header, ...lines] = linesOf(file, folder);
    const names = [...new Set(lines.map(nameOf))];
    const tenth = new Set(names.filter((_, at) => at % 10 === 0));
    const timed = (command) => mediansOf(Array.from({ length: rounds }, () => measure(command, folder)));
    const ours = (method, rows) => {
      writeFileSync(join(folder, "series.csv"), `${header}\n${rows.join("\n")}\n`);
      const columns = "--by series --time date --value value --horizon 18 --out ours.csv";
      return timed(sheetminer(`forecast ${method} series.csv ${columns}`.split(" ")));
    };
    const notes = [];
    const row = (name, count, run) => isNamed({ name }) && printRow(name, count.toLocaleString("en"), shown(run()));
    printHead(["Workload", "Series", "Time"]);
    row("compare", tenth.size, () =>
      ours(
        "compare",
        lines.filter((line) => tenth.has(nameOf(line))),
      ),
    );
    row("compare", names.length, () => ours("compare", lines));
    row("ets", names.length, () => ours("ets", lines));
    row("ets, by statsforecast's AutoETS", names.length, () => {
      ours("ets", lines);
      const runs = Array.from({ length: rounds }, () => measure([...peer, "ets"], folder));
      notes.push(runs[0].printed, measure([...peer, "check"], folder).printed);
      return mediansOf(runs);
    });
    row("ets", 10 * names.length, () =>
      ours(
        "ets",
        "0123456789".split("").flatMap((copy) => lines.map((line) => copy + line)),
      ),
    );
    row("compare, 4,000 five-minute values", 1, () => {
      writeReadings(join(folder, "readings.csv"), 4000);
      return timed(sheetminer("forecast compare readings.csv --time date --value value".split(" ")));
    });
    console.log(`\n${notes.join("").trim()}`);
  });
}
