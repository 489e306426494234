import { describe, expect, test } from "vitest";
import { classify, predict, score, tableFromRecords } from "../../src/index.ts";
import { Random } from "../../src/numeric/random.ts";
import { answersOf, cellsAt, expectClose, refusalOf, valuesAt } from "../support/reports.ts";
import { columnValues, example, inSets, mapRecords } from "../support/tables.ts";

const lightGbm = answersOf("boosting");
const [cars, loans] = await Promise.all(["cars", "loans"].map(async (name) => inSets(await example(name))));
const CARS = { target: "Price", inputs: ["Age", "HP", "Weight"] };
const LOANS = { target: "Default", inputs: ["Age", "Income", "Amount", "Credit score", "Late payments"] };
const FEW_VALUES = { inputs: ["Age", "Late payments"], minLeaf: 1, maxDepth: 2 };

test.each([
  ["cars", predict.boost, cars, { ...CARS, minLeaf: 15 }, "Predicted Price"],
  ["weighted", predict.boost, cars, { ...CARS, minLeaf: 1, maxDepth: 2, weight: "Power" }, "Predicted Price"],
  ["loans", classify.boost, loans, { ...FEW_VALUES, target: "Default" }, "Probability of TRUE"],
  ["purposes", classify.boost, loans, { ...FEW_VALUES, target: "Purpose" }, "Probability of Business"],
])("agrees with LightGBM on %s, gaps included", async (name, method, whole, own, output) => {
  const table = mapRecords(whole, (record, at) => ({
    ...record,
    Power: record.HP,
    Age: at % 7 === 0 ? null : record.Age,
  }));
  const plan = { trees: 20, learningRate: 0.2, maxDepth: 3, l2: 2, rowShare: 1, inputsPerSplit: "all" };
  const { report, table: scored } = await method(table, { ...plan, ...own });
  const trained = columnValues(scored, output).filter((_, row) => row % 5 < 3);
  expectClose(trained.slice(0, 30), lightGbm(`${name} predictions`), 1e-5);
  expectClose(valuesAt(report, "importance.importance"), lightGbm(`${name} importance`), 1e-4);
});

/** `y` depends on x and z, and with `townEffect` on one of 150 towns. */
function withTowns(count, townEffect, seed = 1) {
  const random = new Random(seed);
  return tableFromRecords(
    Array.from({ length: count }, () => {
      const [x, z, town] = [random.normal(), random.normal(), random.below(150)];
      const signal = 3 * x + 2 * z + townEffect * Math.sin(town * town);
      return { x, z, town: `Town ${town}`, y: random.uniform() < 1 / (1 + Math.exp(-signal)) ? "yes" : "no" };
    }),
  );
}

describe("a column of many categories", () => {
  const errorOf = async (table, exclude) => {
    const { report, metrics } = await classify.boost(table, { target: "y", split: [50, 50], exclude });
    return { error: metrics.validation.errorRate, inputs: valuesAt(report, "importance.variable") };
  };

  test("is harmless where it is noise, and is not named a driver", async () => {
    const table = withTowns(6000, 0);
    const [withIt, without] = [await errorOf(table), await errorOf(table, ["town"])];
    expect(withIt.error).toBeLessThan(without.error + 0.005);
    expect(withIt.inputs).toEqual(["x", "z", "town"]);
  });

  test("helps where it matters", async () => {
    const table = withTowns(6000, 4);
    expect((await errorOf(table)).error).toBeLessThan((await errorOf(table, ["town"])).error - 0.05);
  });

  test("may have more levels than there are bins", async () => {
    const table = tableFromRecords(
      Array.from({ length: 1200 }, (_, at) => ({ code: `c${at % 300}`, y: at % 300 < 100 ? 5 : 1 })),
    );
    const { table: scored } = await predict.boost(table, {
      target: "y",
      prepare: "plain",
      trees: 150,
      rowShare: 1,
      minLeaf: 1,
    });
    const exact = columnValues(scored, "Predicted y").filter(
      (value, at) => Math.abs(value - (at % 300 < 100 ? 5 : 1)) < 0.01,
    );
    // All but the levels that share the last bin.
    expect(exact.length).toBeGreaterThanOrEqual(254 * 4);
  });
});

describe("early stopping", () => {
  test("takes few trees for noise and many for a clean signal, and never looks at the validation rows", async () => {
    const random = new Random(2);
    const records = Array.from({ length: 500 }, (_, at) => ({
      x: random.normal(),
      noise: random.normal(),
      set: at < 400 ? "t" : "v",
    }));
    const fit = (rows, target) =>
      predict.boost(tableFromRecords(rows), { target, inputs: ["x"], partitionColumn: "set" });
    const trees = async (...given) => valuesAt((await fit(...given)).report, "fit.trees")[0];
    const clean = records.map((record) => ({ ...record, y: Math.sin(3 * record.x) }));
    expect(await trees(records, "noise")).toBeLessThan(30);
    expect(await trees(clean, "y")).toBeGreaterThan(100);
    const shaken = clean.map((record) => (record.set === "v" ? { ...record, y: record.noise } : record));
    expect((await fit(shaken, "y")).model).toEqual((await fit(clean, "y")).model);
  });

  test("with --best-trees, is by the validation rows", async () => {
    const { report } = await classify.boost(loans, { ...LOANS, bestTrees: true });
    const losses = valuesAt(report, "boostLog.validationLoss");
    expect(losses.length).toBeLessThan(500);
    expect(valuesAt(report, "fit.trees")).toEqual([losses.indexOf(Math.min(...losses))]);
  });
});

describe("boosting", () => {
  test.each([{}, { symmetric: true }, { randomSplits: true }])(
    "logs the losses that its stored model has, with %j",
    async (shape) => {
      // The validation rows have gaps and a category that training lacks.
      const table = mapRecords(cars, (car, at) => ({
        ...car,
        KM: at % 10 === 3 ? null : car.KM,
        HP: at % 4 === 0 ? null : car.HP,
        Colour: at % 15 === 3 ? "Pink" : at % 9 === 0 ? null : car.Colour,
      }));
      const { report, metrics } = await predict.boost(table, { target: "Price", trees: 40, ...shape });
      expectClose(
        cellsAt(report, "fit", "trainingLoss validationLoss")[0],
        [metrics.training.rmse, metrics.validation.rmse],
        1e-6,
      );
    },
  );

  test("makes one decision on each level of a symmetric tree", async () => {
    const { model } = await predict.boost(cars, { ...CARS, trees: 10, maxDepth: 4, symmetric: true });
    const decisions = model.scores[0].trees.map(
      ({ input, cut }) => new Set(input.map((at, node) => `${at} ${cut[node]}`)).size,
    );
    expect(Math.max(...decisions)).toBe(4);
    expect(Math.max(...model.scores[0].trees.map(({ input }) => input.length))).toBeGreaterThan(8);
    expect(await refusalOf(predict.boost(cars, { ...CARS, symmetric: true, maxDepth: 11 }))).toMatch(/at most 10/);
  });

  test.each([1e-120, 1e120])("gives the same model in units of %d", async (unit) => {
    const scaled = mapRecords(cars, (car) => ({ ...car, Price: car.Price * unit }));
    const [own, usual] = await Promise.all([scaled, cars].map((table) => predict.boost(table, { ...CARS, trees: 10 })));
    const predicted = async ({ model }) => columnValues((await score(model, cars)).table, "Predicted Price");
    expectClose(
      (await predicted(own)).map((value) => value / unit),
      await predicted(usual),
      1e-6,
    );
  });

  test("--best-trees keeps the model of the least validation loss", async () => {
    const options = { ...LOANS, learningRate: 0.5, rowShare: 0.7, inputsPerSplit: 3 };
    const { report, model } = await classify.boost(loans, { ...options, trees: 40, bestTrees: true });
    const losses = valuesAt(report, "boostLog.validationLoss");
    const best = losses.indexOf(Math.min(...losses));
    expect(best).toBeLessThan(40);
    expect(cellsAt(report, "fit", "trees validationLoss")).toEqual([[best, losses[best]]]);
    expect(model).toEqual((await classify.boost(loans, { ...options, trees: best })).model);
  });

  test("gives the same probabilities whichever class is the success", async () => {
    const probabilities = async (success) =>
      columnValues(
        (await classify.boost(loans, { ...LOANS, trees: 5, success, rowShare: 1 })).table,
        "Probability of FALSE",
      );
    expectClose(await probabilities("No"), await probabilities("Yes"), 1e-6);
  });

  test("stays finite on classes that are wholly apart", async () => {
    const options = { target: "Species", learningRate: 1, minLeaf: 1, trees: 300 };
    const { report } = await classify.boost(await example("iris"), options);
    expect(valuesAt(report, "performance.errors")).toEqual([0]);
    expect(valuesAt(report, "boostLog.trainingLoss").every(Number.isFinite)).toBe(true);
  });

  test("--best-trees needs validation rows", async () => {
    const work = predict.boost(await example("cars"), { ...CARS, bestTrees: true });
    expect(await refusalOf(work)).toContain("--split");
  });
});
