import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { collectBytes } from "../../src/formats/source.ts";
import { csvPieces } from "../../src/formats/text/write.ts";
import { commandLines } from "../../src/recipes/commands.ts";
import { jsonPieces } from "../../src/writers/json.ts";
import { cases, resolved } from "../contract/cases.ts";
import { BIN, scratch } from "../support/command.ts";
import { chain, recipeOf, runSteps } from "../support/recipes.ts";
import { programPath, run } from "./programs.ts";

const textOf = async (pieces) => new TextDecoder().decode(await collectBytes(pieces));

/** Files passed on by commands have names and a column of row ids that the recipe's tables lack. */
const findings = (json) =>
  JSON.parse(json).sections.filter(({ id, kind }) => kind !== "note" && !/source$|^data$/i.test(id));

/** Pastes the last step's commands into a shell, and compares what they find with what the step found. */
async function expectSame(steps, files = {}) {
  const [cwd, { id }] = [scratch(), steps.at(-1)];
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const lines = commandLines(recipeOf(...steps), id).join(" >/dev/null\n");
  const script = `set -e\nsheetminer() { "$NODE" "$BIN" "$@"; }\n${lines} --json`;
  const printed = run(programPath("sh", "dash"), ["-c", script], { cwd, env: { NODE: process.execPath, BIN } });
  const { report } = (await runSteps(steps, files)).steps.get(id);
  expect(findings(printed), lines).toEqual(findings(await textOf(jsonPieces(report))));
}

test.each(cases)("$command", async (one) => {
  const files = { "data.csv": await textOf(csvPieces([await one.table()])) };
  const [earlier, options] = [[{ id: "data", input: "data.csv" }], await resolved(one.options)];
  if (options.model) {
    files["model.json"] = JSON.stringify(options.model);
    earlier.push({ id: (options.model = "model"), model: "model.json" });
  }
  if (options.with) {
    files["with.csv"] = await textOf(csvPieces([options.with]));
    earlier.push({ id: (options.with = "with"), input: "with.csv" });
  }
  await expectSame([...earlier, { id: "run", method: one.command, from: "data", options }], files);
});

test("names that mean something to a shell", async () => {
  const names = ["it's $HOME", "a, b", "`x` & *", "-y; \\!"];
  const rows = Array.from({ length: 12 }, (_, at) => [at % 5, at % 3, (at * at) % 7, at].join("|"));
  const options = { target: names[3], inputs: names.slice(0, 3), constant: false, detail: false };
  const read = { id: "data", input: "-my (1) 'file'.csv", reading: { delimiter: "|", header: true } };
  await expectSame([read, { id: "fit", method: "predict linear", from: "data", options }], {
    [read.input]: [names.join("|"), ...rows].join("\n"),
  });
});

const prepared = chain(
  "example:cars",
  ["partition standard", { split: [60, 40] }],
  ["transform missing", { treat: ["median"] }],
  ["transform rescale", { inputs: ["Age", "KM"], keepInputs: false }],
  ["transform dummies", { inputs: ["Fuel"], keepInputs: false, dropFirst: true }],
  ["predict linear", { target: "Price" }],
);
const fresh = { id: "new", input: "example:new-cars" };
const half = { id: "half", method: "score", from: "new", options: { model: "s3" } };

test.each([
  ["raw records", [fresh, { id: "end", method: "score", from: "new", options: { model: "s5" } }]],
  ["a learner's option", [fresh, { ...prepared[5], id: "end", options: { target: "Price", score: "new" } }]],
  ["records on the way", [fresh, half, { id: "end", method: "score", from: "half", options: { model: "s5" } }]],
  ["those in the option", [fresh, half, { ...prepared[5], id: "end", options: { target: "Price", score: "half" } }]],
])("scoring after transforms: %s", (_, more) => expectSame([...prepared, ...more]));

test("baskets are read as the command reads them", async () => {
  const baskets = `milk\n${"bread,milk,eggs\nmilk,eggs\nbread,jam,milk,tea\n".repeat(6)}tea\n`;
  const steps = chain("baskets.csv", ["associate", { minSupport: 3 }]);
  await expectSame([steps[0], { id: "look", method: "inspect", from: "s0", options: {} }, steps[1]], {
    "baskets.csv": baskets,
  });
});
