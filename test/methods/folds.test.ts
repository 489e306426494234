import { describe, expect, test } from "vitest";
import { brierScore, logLoss } from "../../src/algorithms/accuracy.ts";
import { groupBy, range } from "../../src/base/arrays.ts";
import { roughly } from "../../src/base/words.ts";
import {
  classify,
  cluster,
  partition,
  predict,
  sample,
  score,
  shape,
  tableFromRecords,
  tableToRecords,
  transform,
} from "../../src/index.ts";
import { assignFolds } from "../../src/learning/assign-folds.ts";
import { Random } from "../../src/numeric/random.ts";
import { mean, standardDeviation, sum } from "../../src/numeric/statistics.ts";
import { earlierSteps } from "../../src/pipeline/refit.ts";
import { scratch, sheetminer } from "../support/command.ts";
import { chain, runSteps } from "../support/recipes.ts";
import { answersOf, cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { columnValues, example, mapRecords, warningCodes } from "../support/tables.ts";

const R = answersOf("folds");
const inFolds = async (name) => mapRecords(await example(name), (record, at) => ({ ...record, Fold: at % 4 }));
const [cars, loans] = [await inFolds("cars"), await inFolds("loans")];
const byFold = ({ report }, key = "rmse") => valuesAt(report, `crossValidation.${key}`);
const summaryOf = ({ report }) => report.sections[0].sentences.join(" ");

function madeUp(count, recordAt) {
  const random = new Random(7);
  return tableFromRecords(range(count).map((at) => recordAt(at, random)));
}

/** Nothing tells y. */
const noise = madeUp(400, (_, random) => ({ a: random.normal(), b: random.normal(), y: random.normal() }));

/** Five visits of each customer, who are alike in x and y. Nothing tells a new customer's y. */
const visits = mapRecords(
  madeUp(400, (at) => ({ Customer: at % 80, Day: at })),
  ({ Customer, Day }) => {
    const own = new Random(Customer + 1);
    const [x, y] = [own.normal(), own.normal()];
    return { Customer: `c${Customer}`, Day: Customer * 5 + Day / 8, x, y, Bought: y > 0.8 ? "yes" : "no" };
  },
);

describe("agrees with R", () => {
  test("for numbers, with the mean and its standard error in the summary", async () => {
    const fit = await predict.linear(cars, { target: "Price", inputs: ["Age", "KM", "Fuel"], foldColumn: "Fold" });
    expectClose(byFold(fit), R("linear"));
    expect(byFold(fit, "fold")).toEqual([0, 1, 2, 3]);
    const [average, error] = [mean(R("linear")), standardDeviation(R("linear")) / 2].map(roughly);
    expect(summaryOf(fit)).toContain(`4 folds, the mean RMSE is ${average} (standard error ${error})`);
  });

  test("with weights", async () => {
    const options = { target: "Price", inputs: ["Age", "KM"], weight: "HP", foldColumn: "Fold" };
    expectClose(byFold(await predict.linear(cars, options)), R("weighted"));
  });

  test("for classes", async () => {
    const options = { target: "Default", inputs: ["Credit score", "Age"], foldColumn: "Fold" };
    const fit = await classify.logistic(loans, options);
    expectClose(
      ["errorRate", "brier", "logLoss", "auc"].map((key) => byFold(fit, key)),
      R("logistic"),
      1e-6,
    );
  });

  test("with fills and components fitted in each fold, in a recipe", async () => {
    const gappy = tableToRecords(cars).map((car, at) => ({ ...car, KM: at % 7 === 0 ? null : car.KM }));
    const steps = chain(
      "cars.json",
      ["transform missing", { inputs: ["KM"], treat: ["mean"] }],
      ["transform pca", { inputs: ["Age", "KM", "HP"], components: 1, matrix: "correlation" }],
      ["predict linear", { target: "Price", inputs: ["PC1"], foldColumn: "Fold" }],
    );
    const { report } = await runSteps(steps, { "cars.json": JSON.stringify(gappy) });
    expectClose(valuesAt(report, "s3/crossValidation.rmse"), R("filled component"));
  });
});

test("the Brier score and the log loss of three classes are scikit-learn's", () => {
  // brier_score_loss and log_loss of ([0, 2, 1], [[.7, .2, .1], [.1, .3, .6], [.5, .25, .25]], sample_weight=[1, 2, 1])
  const actual = Float64Array.of(0, 2, 1);
  const byClass = [Float64Array.of(0.7, 0.1, 0.5), Float64Array.of(0.2, 0.3, 0.25), Float64Array.of(0.1, 0.6, 0.25)];
  expectClose(
    [brierScore, logLoss].map((loss) => loss(actual, byClass, Float64Array.of(1, 2, 1))),
    [0.38375000000000004, 0.6911551381476511],
  );
});

describe("earlier steps", () => {
  const memorised = async (table) => (await predict.knn(table, { target: "y", inputs: ["a", "b"], k: 1 })).table;
  const onPredictions = (table) => predict.linear(table, { target: "y", inputs: ["Predicted y"], folds: 5 });

  test("a model that has memorised noise does no better than chance", async () => {
    const table = await memorised(noise);
    expect(mean(byFold(await onPredictions(table)))).toBeGreaterThan(0.95);
    // The same columns without their lineage show the leak that refitting removes.
    expect(mean(byFold(await onPredictions(tableFromRecords(tableToRecords(table)))))).toBeLessThan(1e-6);
  });

  test("nor through bins, a sample with repeats and a partition in between", async () => {
    let { table } = await transform.bin(await memorised(noise), { inputs: ["Predicted y"], bins: 10, label: "mean" });
    ({ table } = await sample(table, { size: 500, replace: true }));
    ({ table } = await partition.standard(table, { split: [80, 20] }));
    const fit = await predict.tree(table, { target: "y", inputs: ["Binned_Predicted y"], folds: 5 });
    expect(fit.metrics.training.rmse).toBeLessThan(0.3);
    expect(mean(byFold(fit))).toBeGreaterThan(0.95);
    expect(sum(byFold(fit, "n"))).toBe(400);
    expect(fit.report.sections.find(({ id }) => id === "crossValidation").caption).toMatch(
      /predict knn and transform bin/,
    );
  });

  test("nor through a sort, a renaming and a lookup", async () => {
    const bands = tableFromRecords(range(10).map((at) => ({ Band: at + 1, Middle: (at - 4.5) / 3 })));
    let { table } = await transform.bin(await memorised(noise), { inputs: ["Predicted y"], bins: 10 });
    ({ table } = await shape.sort(table, { by: ["Predicted y"] }));
    ({ table } = await shape.columns(table, { drop: ["Residual"], rename: ["Binned_Predicted y=Band"] }));
    ({ table } = await shape.join(table, { with: bands, on: ["Band"] }));
    const fit = await predict.linear(table, { target: "y", inputs: ["Middle"], folds: 5 });
    expect(fit.metrics.training.rmse).toBeLessThan(0.3);
    expect(mean(byFold(fit))).toBeGreaterThan(0.95);
    expect(warningCodes(fit.report)).not.toContain("steps-not-refitted");
  });

  test("nor through formulas, and a filter keeps the rows that it first chose", async () => {
    let { table } = await shape.compute(await memorised(noise), { column: ["Half=[Predicted y]/2", "a=[Half]+1"] });
    ({ table } = await shape.filter(table, { where: "ABS([Half]) > 0.1" }));
    const fit = await predict.linear(table, { target: "y", inputs: ["a"], folds: 5 });
    expect(fit.metrics.training.rmse).toBeLessThan(1e-6);
    expect(mean(byFold(fit))).toBeGreaterThan(0.95);
    expect(sum(byFold(fit, "n"))).toBe(table.rowCount);
  });

  test("nor in a comparison", async () => {
    const options = { target: "y", inputs: ["Predicted y"], methods: ["linear"], folds: 4 };
    const { report } = await predict.compare(await memorised(noise), options);
    expect(Math.min(...valuesAt(report, "leaderboard.validationError"))).toBeGreaterThan(0.9);
  });

  test("the values of held-out rows shape no other row's columns", async () => {
    const isHeld = Uint8Array.from(range(400), (at) => Number(at % 5 === 0));
    const refitted = async (scale) => {
      let table = mapRecords(noise, ({ a, b, y }, at) => ({ a: isHeld[at] ? a * scale : a, b: at % 9 ? b : null, y }));
      ({ table } = await transform.missing(table, { inputs: ["b"], treat: ["delete"] }));
      ({ table } = await transform.rescale(table, { inputs: ["a"], keepInputs: false }));
      ({ table } = await cluster.kmeans(table, { inputs: ["a", "b"], clusters: 3 }));
      const held = Uint8Array.from(table.rowIds, (id) => isHeld[id - 1]);
      const again = await earlierSteps(table, ["Cluster"], { target: "y" }).refit(held, {});
      return tableToRecords(again).filter((_, row) => !held[row]);
    };
    expect(await refitted(50)).toEqual(await refitted(1));
  });

  test("a dummy that a fold lacks is left out of that fold", async () => {
    const table = mapRecords(noise, (record, at) => ({ ...record, Town: at === 0 ? "rare" : `t${at % 2}` }));
    const dummies = await transform.dummies(table, { inputs: ["Town"] });
    const scaled = await transform.pca(dummies.table, { inputs: ["a", "Town_rare", "Town_t0"], components: 1 });
    const fit = await predict.linear(scaled.table, { target: "y", inputs: ["PC1", "Town_rare"], folds: 4 });
    expect(sum(byFold(fit, "n"))).toBe(400);
  });

  test("those that no input depends on are not run again", async () => {
    const table = await memorised((await partition.standard(noise)).table);
    expect(earlierSteps(table, ["a"], { target: "y" }).refitted).toEqual([]);
    expect(earlierSteps(table, ["Predicted y"], { target: "y" }).refitted).toEqual(["predict knn"]);
  });

  test("those that cannot be fitted again are named", async () => {
    const options = { target: "y", folds: 3 };
    const { model } = await predict.knn(noise, { target: "y" });
    for (const [name, { table }] of [
      ["cluster hierarchical", await cluster.hierarchical(noise, { inputs: ["a", "b"] })],
      ["score", await score(model, noise)],
    ]) {
      expect(warningText((await predict.tree(table, options)).report, "steps-not-refitted")).toContain(name);
      expect(warningCodes((await predict.tree(table, { target: "y" })).report)).not.toContain("steps-not-refitted");
    }
  });

  test("so are summaries of the rows themselves, and fitted steps before a new table", async () => {
    const means = { by: ["Customer"], column: ["Usual=AVERAGE([y])"] };
    const warned = async ({ table }) =>
      warningText((await predict.tree(table, { target: "y", folds: 3 })).report, "steps-not-refitted");
    expect(await warned(await shape.group(visits, { ...means, keepRows: true }))).toContain("shape group");
    const byCustomer = await shape.group(visits, means);
    expect(await warned(await shape.join(visits, { with: byCustomer.table, on: ["Customer"] }))).toContain(
      "shape join",
    );
    const { table: scaled } = await transform.rescale(visits, { inputs: ["x"], keepInputs: false });
    const totals = { by: ["Customer"], column: ["x=SUM([x])", "y=SUM([y])"] };
    expect(await warned(await shape.group(scaled, totals))).toContain("transform rescale");
    expect(await warned(await shape.group(visits, totals))).toBe("");
  });

  test("so are those of another process", () => {
    const cwd = scratch();
    sheetminer("transform pca example:cars --inputs Age,KM --out parts.csv --save-model pca.json", { cwd });
    const warned = (more) => {
      const { stdout } = sheetminer(`predict linear parts.csv --target Price --folds 3 --json ${more}`, { cwd });
      return warningText(JSON.parse(stdout), "steps-not-refitted");
    };
    expect(warned("--inputs PC1")).toMatch(/^PC1 came from earlier commands/);
    expect(warned("--inputs PC1 --after pca.json")).toMatch(/could not fit the earlier transform pca/);
    expect(warned("--inputs HP")).toBe("");
  });

  test("an input made from each row's own target is pointed out", async () => {
    const { report } = await predict.tree((await predict.linear(noise, { target: "y" })).table, { target: "y" });
    expect(warningText(report, "target-leak")).toMatch(/predict linear made "Residual" from each row's own y/);
  });
});

describe("groups", () => {
  const options = { target: "y", inputs: ["x"], k: 1 };
  const setsOf = (table) =>
    [...groupBy(tableToRecords(table), ({ Customer }) => Customer).values()].map(
      (rows) => new Set(rows.map(({ Partition }) => Partition)).size,
    );

  test("stay together in folds and in a learner's split", async () => {
    expect(mean(byFold(await predict.knn(visits, { ...options, folds: 5 })))).toBeLessThan(0.3);
    const fit = await predict.knn(visits, { ...options, folds: 5, group: "Customer", split: [75, 25] });
    expect(byFold(fit, "n").every((n) => Math.abs(n - 60) <= 15)).toBe(true);
    expect(Math.min(mean(byFold(fit)), fit.metrics.validation.rmse)).toBeGreaterThan(1);
    expect(fit.metrics.validation.n).toBe(100);
  });

  test.each([
    ["standard", { stratify: "Bought", split: [50, 30, 20] }],
    ["oversample", { target: "Bought", testShare: 0.5 }],
    ["time", { time: "Day", split: [50, 30, 20] }],
  ])("stay together in partition %s", async (name, own) => {
    expect(Math.max(...setsOf((await partition[name](visits, own)).table))).toBeGreaterThan(1);
    const { table, report } = await partition[name](visits, { ...own, group: "Customer" });
    expect(Math.max(...setsOf(table))).toBe(1);
    if (name === "oversample") expect(valuesAt(report, "partitions.successShare")[0]).toBe(0.5);
    else expectClose(valuesAt(report, "partitions.share"), [0.5, 0.3, 0.2], 0, 0.02);
  });

  test("stay together where a network holds rows back to choose its layout", async () => {
    const own = { target: "y", inputs: ["x"], hidden: "auto", layouts: 4, epochs: 2 };
    const [plain, grouped] = [
      await predict.neuralNet(visits, own),
      await predict.neuralNet(visits, { ...own, group: "Customer" }),
    ];
    expect(valuesAt(grouped.report, "layouts.validationError")).not.toEqual(
      valuesAt(plain.report, "layouts.validationError"),
    );
  });

  test("neither the group nor the fold column is an input", async () => {
    const { model } = await predict.linear(cars, { target: "Price", group: "Age", foldColumn: "Fold" });
    expect(model.inputs.filter(({ name }) => name === "Age" || name === "Fold")).toEqual([]);
  });

  test("a partition that divides them is pointed out", async () => {
    const { report } = await predict.knn((await partition.standard(visits)).table, { ...options, group: "Customer" });
    expect(warningText(report, "group-divided")).toMatch(/separates the rows of \d+ values of Customer/);
  });

  test("a class of one group is in every fit", async () => {
    const table = mapRecords(visits, (visit) => (visit.Customer === "c3" ? { ...visit, Bought: "odd" } : visit));
    const fit = await classify.discriminant(table, { target: "Bought", inputs: ["x"], group: "Customer", folds: 4 });
    expect(sum(byFold(fit, "n"))).toBe(395);
  });
});

test("folds are stratified by the target's rank, and a repeat shuffles them anew", () => {
  const training = { rows: Uint32Array.from(range(100)), actual: Float64Array.from(range(100), (at) => -at) };
  const [first, second] = [0, 1].map((repeat) => assignFolds({ target: { name: "y" }, training, seed: 1 }, 5, repeat));
  expect(range(20).map((run) => new Set(first.subarray(5 * run, 5 * run + 5)).size)).toEqual(range(20).fill(5));
  expect(second).not.toEqual(first);
});

test("a tree is pruned in each fold on the validation rows, and the model is the same as without folds", async () => {
  const options = { target: "y", minLeaf: 1, split: [70, 30] };
  const [pruned, full] = await Promise.all(
    [{}, { use: "full" }].map((own) => predict.tree(noise, { ...options, ...own, folds: 4 })),
  );
  expect(mean(byFold(pruned))).toBeLessThan(0.85 * mean(byFold(full)));
  expect(pruned.model).toEqual((await predict.tree(noise, options)).model);
});

test("oversampled folds are weighted to the original mix", async () => {
  const table = madeUp(2000, (at, random) => ({ x: random.normal(), y: at % 10 === 0 ? "yes" : "no" }));
  const balanced = (await partition.oversample(table, { target: "y" })).table;
  const fit = await classify.logistic(balanced, { target: "y", originalRate: 0.1, folds: 4 });
  expect(columnValues(fit.table, "Predicted y")).not.toContain(true);
  expectClose(cellsAt(fit.report, "crossValidation", "errorRate"), [0.1, 0.1, 0.1, 0.1]);
});

test.each([
  [{ foldColumn: "Gaps" }, /"Gaps" .* names no fold in/],
  [{ foldColumn: "KM" }, /needs 2 to 100.*--group/],
  [{ foldColumn: "Fold", folds: 5 }, /gives 4 folds, and --folds asks for 5/],
  [{ group: "Fuel", folds: 5 }, /in 3 groups that must stay together, cannot fill 5 folds/],
  [{ group: "Age", folds: 5 }, /"Age" is one of --inputs, so it cannot be --group too/],
  [{ foldColumn: "Dear", target: "Dear2" }, /failed in the fit without fold/],
])("refuses %o", async (options, message) => {
  const table = mapRecords(cars, (car, at) => ({
    ...car,
    Gaps: at === 2 ? null : at % 3,
    Dear: Number(at === 0),
    Dear2: at,
  }));
  expect(await refusalOf(predict.linear(table, { target: "Price", inputs: ["Age"], ...options }))).toMatch(message);
});
