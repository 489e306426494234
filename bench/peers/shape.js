// Shaping a CSV file into another, against polars: with the whole table in memory, as ours is, and streaming.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/set-up.js";
import { writeCustomers, writeNumbers, writeOrders } from "../data.js";
import { inFolder, measure, median, mediansOf, printHead, printRow, sheetminer, shown } from "../measure.js";
import { condaPython } from "./conda.js";

const [ROWS, CUSTOMERS] = [1_000_000, 10_000];
const MODES = ["eager", "streaming"];

const columns = (...formulas) => formulas.flatMap((formula) => ["--column", formula]);

/** `peer` is the function in shape.py. */
const ON_ORDERS = [
  {
    name: "Computed column",
    args: ["compute", "orders.csv", ...columns("Total=[Quantity]*[Price]*(1-[Discount])")],
    peer: "compute",
  },
  {
    name: "Group by 10,000 keys",
    args: [
      ..."group orders.csv --by Customer".split(" "),
      ...columns("Revenue=SUM([Quantity]*[Price])", "Price=AVERAGE([Price])", "Orders=ROWS()"),
    ],
    peer: "group",
  },
  {
    name: "Lookup of 10,000 keys",
    args: "join orders.csv --with customers.csv --on Customer".split(" "),
    peer: "lookup",
  },
];

const ON_NUMBERS = [
  {
    name: "Computed column beside 22 numbers",
    args: ["compute", "numbers.csv", ...columns("z=[x1]*[x2]+[x3]")],
    peer: "compute_wide",
  },
];

function writeShop(folder, rows) {
  writeOrders(join(folder, "orders.csv"), rows, CUSTOMERS);
  writeCustomers(join(folder, "customers.csv"), CUSTOMERS);
}

/** Each round runs us and then polars, so that a busy spell of the machine weighs on all alike. */
function race({ name, args, peer }, rows, rounds, polars, folder) {
  // A file that is left would be written to disk during the next run, and replacing it takes time too.
  const run = (command, output) => {
    rmSync(join(folder, output), { force: true });
    return measure(command, folder);
  };
  const [ours, ...theirs] = [[], ...MODES.map(() => [])];
  for (let round = 0; round < rounds; round++) {
    rmSync(join(folder, "theirs.csv"), { force: true });
    ours.push(run(sheetminer(["shape", ...args, "--out", "ours.csv"]), "ours.csv"));
    MODES.forEach((mode, at) => theirs[at].push(run([...polars, peer, mode], "theirs.csv")));
  }
  measure([...polars, "check"], folder);
  const peers = theirs.flatMap((runs) => [
    shown(mediansOf(runs)),
    median(runs.map(({ seconds }, round) => ours[round].seconds / seconds)).toFixed(1),
  ]);
  printRow(name, rows.toLocaleString("en"), shown(mediansOf(ours)), ...peers);
}

export async function compareShaping(isNamed, rounds) {
  const polars = [condaPython("polars"), join(root, "bench/peers/shape.py")];
  await inFolder((folder) => console.log(measure([...polars, "versions"], folder).printed.trim()));
  printHead([
    "Workload",
    "Rows",
    "Sheetminer",
    "polars in memory",
    "Our time over it",
    "polars streaming",
    "Our time over it",
  ]);
  for (const [contests, rows, count, prepare] of [
    [ON_ORDERS, ROWS, rounds, writeShop],
    [ON_NUMBERS, ROWS, rounds, (folder) => writeNumbers(join(folder, "numbers.csv"), ROWS)],
    [ON_ORDERS, 10 * ROWS, 1, writeShop],
  ]) {
    if (!contests.some(isNamed)) continue;
    await inFolder((folder) => {
      prepare(folder, rows);
      for (const contest of contests.filter(isNamed)) race(contest, rows, count, polars, folder);
    });
  }
}
