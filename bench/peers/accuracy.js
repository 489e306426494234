// `compare` against CatBoost and LightGBM on public tables, its time on a large one, and boosting against LightGBM's time.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/set-up.js";
import { uniforms, writeNumbers } from "../data.js";
import { inFolder, measure, median, mediansOf, printHead, printRow, sheetminer, shown } from "../measure.js";
import { condaPython } from "./conda.js";

/** Package, data set and target. The packages are Debian's r-cran-modeldata, r-cran-mlbench and r-cran-kernlab. */
const TABLES = [
  ["modeldata", "ames", "Sale_Price"],
  ["modeldata", "attrition", "Attrition"],
  ["modeldata", "car_prices", "Price"],
  ["modeldata", "concrete", "compressive_strength"],
  ["modeldata", "credit_data", "Status"],
  ["modeldata", "mlc_churn", "churn"],
  ["modeldata", "wa_churn", "churn"],
  ["mlbench", "Vehicle", "Class"],
  ["kernlab", "spam", "type"],
];
const TRAINING_SHARE = 0.7;

const peer = (...args) => [
  condaPython("catboost", "lightgbm", "polars"),
  join(root, "bench/peers/accuracy.py"),
  ...args,
];
const rowsOf = ({ printed }, wanted) => JSON.parse(printed).sections.find(({ id }) => id === wanted).rows;
const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** Writes train.csv and new.csv, and returns the new records' targets as they are written. */
function writeSplit(folder, [library, name, target]) {
  measure(["Rscript", join(root, "bench/peers/accuracy.R"), library, name, "all.csv"], folder);
  const [header, ...lines] = readFileSync(join(folder, "all.csv"), "utf8").trim().split("\n");
  const [uniform, train, fresh] = [uniforms(2024), [], []];
  for (const line of lines) (uniform() < TRAINING_SHARE ? train : fresh).push(line);
  writeFileSync(join(folder, "train.csv"), [header, ...train].join("\n"));
  writeFileSync(join(folder, "new.csv"), [header, ...fresh].join("\n"));
  return fresh.map(
    (line) => JSON.parse(`[${line.replaceAll(/(?<=^|,)(?=,|$)/g, "null")}]`)[JSON.parse(`[${header}]`).indexOf(target)],
  );
}

/** For classes, summed over their probabilities. A class of yes or no is named true or false. */
function squaredError(record, actual) {
  if (typeof actual === "number") return (record.predicted - actual) ** 2;
  const own = [actual, { yes: true, no: false }[actual.toLowerCase()]].map((label) => `probability:${label}`);
  const keys = Object.keys(record).filter((key) => key.startsWith("probability:"));
  return keys.reduce((total, key) => total + (record[key] - Number(own.includes(key))) ** 2, 0);
}

function contest(folder, table) {
  const [actual, target] = [writeSplit(folder, table), table[2]];
  const task = typeof actual[0] === "number" ? "predict" : "classify";
  const fit = measure(
    sheetminer([task, "compare", "train.csv", "--target", target, "--save-model", "model.json", "--json"]),
    folder,
  );
  const records = rowsOf(measure(sheetminer(["score", "model.json", "new.csv", "--json"]), folder), "records");
  const error = Math.sqrt(mean(records.map((record, row) => squaredError(record, actual[row]))));
  // The Brier score of two classes is half that sum.
  const factor = new Set(actual).size === 2 ? 2 : 1;
  const stated = Math.sqrt(mean(rowsOf(fit, "crossValidation").map(({ rmse, brier }) => rmse ** 2 || factor * brier)));
  const [catBoost, lightGbm] = measure(peer("errors", target), folder).printed.trim().split("\n").map(Number);
  return { stated, error, ratios: [stated / error, error / catBoost, error / lightGbm], seconds: fit.seconds };
}

async function showAccuracy(isNamed) {
  const results = [];
  for (const table of TABLES.filter(([, name]) => isNamed({ name: `Accuracy on ${name}` }))) {
    if (results.length === 0)
      printHead([
        "Table",
        "Stated error",
        "On new records",
        "Stated over new",
        "Over CatBoost's",
        "Over LightGBM's",
        "Seconds",
      ]);
    const { stated, error, ratios, seconds } = await inFolder((folder) => contest(folder, table));
    const errors = [stated, error].map((value) => value.toLocaleString("en", { maximumSignificantDigits: 4 }));
    printRow(table[1], ...errors, ...ratios.map((ratio) => ratio.toFixed(3)), seconds.toFixed(1));
    results.push(ratios);
  }
  const means = results[0]?.map((_, at) => Math.exp(mean(results.map((ratios) => Math.log(ratios[at])))).toFixed(3));
  if (means) printRow("Geometric mean", "", "", ...means, "");
}

const CLASS = "data.csv --target class --exclude y";

function raceBoosting(folder, runs) {
  writeNumbers(join(folder, "data.csv"), 200_000);
  const command = sheetminer(`classify boost ${CLASS} --trees 200 --max-depth 6`.split(" "));
  const [{ errorRate }] = rowsOf(measure([...command, "--json"], folder), "performance");
  const rounds = Array.from({ length: runs }, () => [command, peer("boost")].map((one) => measure(one, folder)));
  const theirs = Number(rounds[0][1].printed);
  if (Math.abs(errorRate - theirs) > 0.01)
    throw new Error(`LightGBM's error rate is ${theirs}, and ours ${errorRate}.`);
  const [ours, other] = [0, 1].map((at) => shown(mediansOf(rounds.map((round) => round[at]))));
  return [ours, other, median(rounds.map(([own, peers]) => peers.seconds / own.seconds)).toFixed(1)];
}

function timeCompare(folder, effort) {
  writeNumbers(join(folder, "data.csv"), 100_000);
  return [shown(measure(sheetminer(`classify compare ${CLASS} --effort ${effort}`.split(" ")), folder)), "", ""];
}

const TIMINGS = [
  { name: "Boosting, 200,000 rows, 200 trees of depth 6", run: raceBoosting },
  { name: "Comparing, 100,000 rows", run: (folder) => timeCompare(folder, "normal") },
  { name: "Comparing, 100,000 rows, quick", run: (folder) => timeCompare(folder, "quick") },
];

export async function compareLearning(isNamed, runs) {
  await showAccuracy(isNamed);
  if (TIMINGS.some(isNamed)) printHead(["Workload", "Sheetminer", "polars + LightGBM", "Ratio"], 3);
  for (const { name, run } of TIMINGS.filter(isNamed))
    printRow(name, ...(await inFolder((folder) => run(folder, runs))));
}
