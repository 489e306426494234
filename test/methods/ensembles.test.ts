import { describe, expect, test } from "vitest";
import { classify, predict, tableFromRecords } from "../../src/index.ts";
import { Random } from "../../src/numeric/random.ts";
import { answersOf, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { example, inSets, mapRecords } from "../support/tables.ts";

const scikitLearn = answersOf("ensembles");
const [cars, loans] = await Promise.all(["cars", "loans"].map(async (name) => inSets(await example(name))));
const CARS = { target: "Price", inputs: ["Age", "KM", "HP", "Weight"] };
const LOANS = { target: "Default", inputs: ["Age", "Income", "Amount", "Credit score", "Late payments"] };

describe("a forest", () => {
  test.each([
    ["cars", predict.forest, cars, CARS],
    ["loans", classify.forest, loans, LOANS],
  ])("has about scikit-learn's out-of-bag error on %s", async (name, method, table, columns) => {
    const { report } = await method(table, { ...columns, trees: 300, inputsPerSplit: 2, minLeaf: 1 });
    expectClose(valuesAt(report, "fit.outOfBagError"), scikitLearn(`${name} out of bag`), 0.04);
  });

  test("is not fooled out of bag by noise that it learns by heart", async () => {
    const random = new Random(1);
    const noise = tableFromRecords(
      Array.from({ length: 600 }, () => ({ x: random.normal(), z: random.normal(), y: random.below(2) })),
    );
    const { report } = await classify.forest(noise, { target: "y" });
    expect(valuesAt(report, "performance.errorRate")).toEqual([0]);
    expectClose(valuesAt(report, "fit.outOfBagError"), 0.5, 0.15);
  });

  test("starts with the trees of a smaller one, and changes with the seed", async () => {
    const treesOf = async (options) => (await predict.forest(cars, { ...CARS, ...options })).model.trees;
    const few = await treesOf({ trees: 2 });
    expect((await treesOf({ trees: 5 })).slice(0, 2)).toEqual(few);
    expect(await treesOf({ trees: 2, seed: 12_346 })).not.toContainEqual(few[1]);
  });

  test("draws more inputs where those drawn cannot split", async () => {
    const table = mapRecords(cars, ({ Age }) => ({ a: 1, b: 1, c: 1, Age, Old: Age > 40 }));
    const { report } = await classify.forest(table, { target: "Old", trees: 20, inputsPerSplit: 1 });
    expect(valuesAt(report, "fit.meanLeaves")).toEqual([2]);
  });

  test("says when it is bagging, and when rows were never out of bag", async () => {
    const { report } = await predict.forest(cars, { ...CARS, trees: 2, inputsPerSplit: "all" });
    expect(report.title).toBe("Bagged trees of Price");
    const missed = 360 - valuesAt(report, "outOfBag.n").at(-1);
    expect(warningText(report, "few-trees")).toContain(`${missed} training rows`);
  });

  test("refuses more inputs than there are, and a model too large to store", async () => {
    expect(await refusalOf(predict.forest(cars, { ...CARS, inputsPerSplit: 5 }))).toContain("only 4 inputs");
    expect(await refusalOf(predict.forest(cars, { ...CARS, minLeaf: 1, trees: 100_000 }))).toContain("--min-leaf");
  });
});

test.each([
  ["Growing the tree", classify.tree],
  ["Growing the trees", classify.forest],
  ["Boosting", classify.boost],
])("%s reports progress, and can be cancelled midway", async (name, method) => {
  // Classes that take turns make a tree as deep as it can be, which is slow to grow.
  const table = tableFromRecords(Array.from({ length: 40_000 }, (_, x) => ({ x, y: x % 2 })));
  const controller = new AbortController();
  let reports = 0;
  const onProgress = ({ step }) => step === name && ++reports > 1 && controller.abort();
  const options = { target: "y", minLeaf: 1, ...(method !== classify.tree && { trees: 200 }) };
  const work = method(table, options, { signal: controller.signal, onProgress });
  await expect(work).rejects.toHaveProperty("name", "AbortError");
});
