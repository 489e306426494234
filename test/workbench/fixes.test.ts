import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { parseAst } from "vitest/node";
import { Refusal } from "../../src/base/problems.ts";
import { stepForRerun, stepToFix, withFix } from "../../src/workbench/project/fixes.ts";
import { emptyProject, withStep } from "../../src/workbench/project/project.ts";
import { runStep } from "../../src/recipes/run.ts";
import { ROOT } from "../support/command.ts";
import { chain, textSource } from "../support/recipes.ts";

const csv = (header, count, rowAt) => [header, ...Array.from({ length: count }, (_, at) => rowAt(at))].join("\n");
const noise = (at) => (at * 37) % 23;

const AIRLINE = { value: "Passengers", time: "Month" };
const MONTHS = csv("Month,n", 4, (at) => [`2024-0${[1, 2, 3, 5][at]}-01`, at]);
const DAYS = csv("Day,n", 18, (at) => [`2024-01-${String(at + 1).padStart(2, "0")}`, noise(at)]);
const BASKETS = csv("a,b,c", 40, (at) => [at % 2, Number(at % 4 < 3), Number(at % 10 === 0)]);
const OVERSAMPLED = csv("Partition,x,y", 400, (at) => {
  const isTraining = at < 200;
  return [isTraining ? "training" : "validation", noise(at), at % (isTraining ? 2 : 20) === 0 ? "yes" : "no"];
});

/** The code of a warning or a refusal, then an example or a file's text, then the steps that provoke it. */
const PROVOKED = [
  ["ambiguous-dates", "Day,n\n01/02/2024,1\n05/03/2024,2\n07/08/2024,3"],
  ["ambiguous-numbers", "Price\tn\n1,200\t1\n2,950\t2"],
  ["read-as-text", "Size,n\n1,1\n2,2\n3,3\nsmall,4\nlarge,5"],
  ["dates-as-numbers", "Order date,n\n45000,1\n45001,2"],
  ["durations", "Duration,n\n1:30:00,1\n26:15:00,2\n0:45:10,3"],
  ["short-header", "a,b\nx,1,2\ny,3,4\nz,5,6"],
  ["no-header", "1,2\n3,4\n5,6"],
  ["doubtful-header", "Name,2020\nBob,3\nCy,4"],
  ["no-rules", BASKETS, ["associate", { minLift: 50 }]],
  ["no-rules", BASKETS, ["associate", { minConfidence: 1, minSupport: 8 }]],
  ["no-rules", BASKETS, ["associate", { minSupport: 30 }]],
  ["no-rules", BASKETS, ["associate", { minConfidence: 1, minSupport: 8, minLift: 50 }]],
  ["no-rules", BASKETS, ["associate", { minConfidence: 1, minSupport: 30, minLift: 50 }]],
  ["time-unused", "example:airline", ["forecast moving-average", { value: "Passengers" }]],
  [
    "trend-read-as-season",
    csv("n", 36, (at) => 50 + 5 * at),
    ["forecast holt-winters", { value: "n", period: 12, start: "first-season" }],
  ],
  ["time-gap", `${DAYS}\n2023-12-04,1`, ["forecast exponential", { value: "n", time: "Day", every: "week" }]],
  ["not-converged", "example:airline", ["forecast arima", { ...AIRLINE, order: [2, 1, 1], iterations: 3 }]],
  ["not-converged", "example:cars", ["cluster kmeans", { clusters: 4, iterations: 3 }]],
  ["keys-merged", "Shop,n\na,1\nA,2", ["shape group", { by: ["Shop"] }]],
  ["absent-periods", MONTHS, ["shape group", { time: "Month", every: "month" }]],
  ["absent-periods", MONTHS, ["shape lag", { inputs: ["n"], time: "Month" }]],
  ["uneven-times", `${MONTHS}\n2024-05-01,5`, ["shape lag", { inputs: ["n"], time: "Month", count: "periods" }]],
  ["row-number-input", csv("a,b", 20, (at) => [at + 1, noise(at)]), ["cluster kmeans"]],
  ["different-scales", "example:cars", ["cluster kmeans"]],
  ["different-scales", "example:cars", ["predict knn", { target: "Price", normalize: false }]],
  ["linkage-needs-euclidean", BASKETS, ["cluster hierarchical", { distance: "matching", linkage: "ward" }]],
  ["oversampled", OVERSAMPLED, ["classify logistic", { target: "y" }]],
  [
    "input-gives-target-away",
    csv("x,double,y", 60, (at) => [at % 7, 2 * noise(at), noise(at)]),
    ["predict linear", { target: "y", inputs: ["x", "double"] }],
  ],
  [
    "many-categories",
    csv("x,town,y", 60, (at) => [at % 7, `t${at % 25}`, noise(at)]),
    ["predict tree", { target: "y", prepare: "plain" }],
  ],
  [
    "categories-merged",
    csv("icd,y", 40, (at) => [["250.1", "250.10", "401.9", "250.00"][at % 4], noise(at)]),
    ["predict linear", { target: "y", categorical: ["icd"] }],
  ],
  ["rows-dropped", "example:customers", ["classify logistic", { target: "Responded" }]],
  [
    "too-few-rows",
    csv("a,b,y", 40, (at) => [at % 2 ? at : "", at % 2 ? "" : noise(at), at % 7]),
    ["predict linear", { target: "y" }],
  ],
  [
    "constant-target",
    csv("x,y", 40, (at) => [at < 30 ? noise(at) : "", at < 30 ? 1 : at % 7]),
    ["predict linear", { target: "y" }],
  ],
  [
    "success-is-commoner",
    csv("x,y", 60, (at) => [noise(at), at % 4 ? "stays" : "leaves"]),
    ["classify tree", { target: "y" }],
  ],
  [
    "blanks-give-target-away",
    csv("x,reason,y", 200, (at) => [noise(at), at % 4 ? "" : at % 7, at % 4 ? "no" : "yes"]),
    ["classify tree", { target: "y" }],
  ],
  [
    "dominant-input",
    csv("a,b,c,d,e,x,y", 600, (at) => [at % 2, at % 3, at % 5, at % 7, at % 11, noise(at), noise(at) ** 2 + (at % 13)]),
    ["predict tree", { target: "y" }],
  ],
  ["negative-predictions", csv("x,y", 40, (at) => [at % 20, 1.5 ** (at % 20)]), ["predict linear", { target: "y" }]],
  [
    "target-not-positive",
    csv("x,y", 40, (at) => [at % 7, noise(at)]),
    ["predict linear", { target: "y", logTarget: true }],
  ],
  ["no-terms-kept", "example:cars", ["predict linear", { target: "Price", penalty: "lasso", lambda: 1e6 }]],
  ["conflicting-options", "example:cars", ["predict linear", { target: "Price", penalty: "ridge", diagnostics: true }]],
  ["conflicting-options", "example:iris", ["classify logistic", { target: "Species", subsets: "forward" }]],
  [
    "too-many-terms",
    csv("town,y", 400, (at) => [`t${at % 200}`, `c${at % 9}`]),
    ["classify logistic", { target: "y", prepare: "plain", inputs: ["town"] }],
  ],
  ["target-leak", "example:cars", ["cluster kmeans"], ["predict tree", { target: "Price" }]],
  ["no-validation", "example:cars", ["predict linear", { target: "Price" }]],
  [
    "no-validation",
    csv("Partition,x,y", 30, (at) => ["training", at % 7, noise(at)]),
    ["predict linear", { target: "y" }],
  ],
  [
    "no-validation",
    csv("Side,x,y", 30, (at) => ["training", at % 7, noise(at)]),
    ["predict linear", { target: "y", partitionColumn: "Side" }],
  ],
  [
    "partition-replaced",
    "example:cars",
    ["partition standard"],
    ["predict linear", { target: "Price", split: [50, 50] }],
  ],
];

/** The warnings of the last step, or the refusal of any. */
async function problemsOf({ recipe }, text) {
  const results = new Map();
  try {
    for (const step of recipe.steps)
      results.set(step.id, await runStep(step, results, { open: async (name) => textSource(name, text) }));
    return { warnings: [...results.values()].at(-1).report.warnings };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error };
    throw error;
  }
}

test.each(PROVOKED.map((row, at) => [row[0], at + 1, row]))(
  "the fix of %s takes it away (case %i)",
  async (code, _, [, input, ...runs]) => {
    const steps = chain(input.startsWith("example:") ? input : "data.csv", ...runs);
    const [project, last] = [steps.reduce(withStep, emptyProject()), steps.at(-1)];
    const { warnings = [], refusal } = await problemsOf(project, input);
    const found = [refusal ?? [], warnings].flat();
    expect(
      found.filter(({ fix }) => fix).map((one) => one.code),
      refusal?.message,
    ).toContain(code);

    const { fix } = found.find((one) => one.code === code);
    const step = fix.method ? stepForRerun(project, last, fix) : withFix(stepToFix(project, last, fix), fix);
    const after = await problemsOf(withStep(project, step), input);
    expect(after.refusal?.message).toBeUndefined();
    expect(after.warnings.map((one) => one.code)).not.toContain(code);
  },
);

test.each([
  ["input-gives-target-away", csv("x,y", 60, (at) => [2 * noise(at), noise(at)]), ["predict linear", { target: "y" }]],
  [
    "time-unused",
    csv("Day,n", 20, (at) => [`2024-01-${10 + (at >> 1)}`, noise(at)]),
    ["forecast moving-average", { value: "n" }],
  ],
])("%s offers no fix where that would be refused", async (code, input, run) => {
  const { warnings } = await problemsOf(chain("data.csv", run).reduce(withStep, emptyProject()), input);
  expect(warnings.find((one) => one.code === code)).toMatchObject({ code });
  expect(warnings.find((one) => one.code === code).fix).toBeUndefined();
});

/** The codes of the calls and objects in a syntax tree that give a fix. Those that pass another's code on are not found. */
function codesWithFix(node) {
  if (typeof node !== "object" || node === null) return [];
  const inner = Object.values(node).flatMap(codesWithFix);
  const fixAt = { warning: 2, Refusal: 3 }[node.callee?.name];
  const literal = node.type === "ObjectExpression" && JSON.stringify(node).includes('"name":"fix"');
  const code = node.arguments?.[fixAt]
    ? node.arguments[0]
    : literal && node.properties.find(({ key }) => key?.name === "code")?.value;
  return typeof code?.value === "string" ? [code.value, ...inner] : inner;
}

test("every place that offers a fix has a case", () => {
  const offered = readdirSync(join(ROOT, "src"), { recursive: true })
    // The workbench fits nothing inside a database.
    .filter((path) => path.endsWith(".ts") && !path.startsWith("databases"))
    .map((path) => readFileSync(join(ROOT, "src", path), "utf8"))
    .filter((text) => /\boptions\b|\bfix\b/.test(text) && /\bwarning\(|new Refusal\(|\bfix:/.test(text))
    .flatMap((text) => codesWithFix(parseAst(transformSync(text, { loader: "ts" }).code)));
  const cases = PROVOKED.map(([code]) => code);
  expect(offered).toEqual(expect.arrayContaining(["no-validation", "too-few-rows", "trend-read-as-season"]));
  const countOf = (code, codes) => codes.filter((one) => one === code).length;
  expect(offered.filter((code) => countOf(code, offered) > countOf(code, cases))).toEqual([]);
});
