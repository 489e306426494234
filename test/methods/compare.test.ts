import { describe, expect, test } from "vitest";
import { classify, partition, predict, sectionRows } from "../../src/index.ts";
import { foldsOf } from "../../src/learning/folds.ts";
import { sheetminer } from "../support/command.ts";
import { answersOf, cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { csv, example, firstRows, inSets, mapRecords } from "../support/tables.ts";

const R = answersOf("compare");
const cars = inSets(await example("cars"));
const iris = inSets(await example("iris"));
const byMethod = (report, key) => Object.fromEntries(cellsAt(report, "leaderboard", `method ${key}`));
const ON_CARS = { target: "Price", effort: "quick" };
const onCars = await predict.compare(cars, ON_CARS);

describe("the leaderboard", () => {
  test("has every learner and the baseline, best first, with R's errors", () => {
    const errors = byMethod(onCars.report, "validationError");
    expect(Object.keys(errors).toSorted()).toEqual([
      "baseline",
      "blend",
      "boost",
      "forest",
      "knn",
      "linear",
      "neural-net",
      "tree",
    ]);
    expect(Object.values(errors)).toEqual(Object.values(errors).toSorted((a, b) => a - b));
    expectClose([errors.linear, errors.baseline], [R("linear"), R("baseline")]);
  });

  test("its winner is the stored model", () => {
    const [first] = sectionRows(onCars.report, "leaderboard");
    expect([first.winner, onCars.model.method]).toEqual([true, `predict ${first.method}`]);
    expectClose(valuesAt(onCars.report, "performance.rmse")[1], first.validationError);
  });

  test("each row's settings give the same error through the method's own command", () => {
    const run = (line) =>
      JSON.parse(sheetminer(`classify ${line} example:wine --target Cultivar --split 60,40 --json`).stdout).sections;
    const rowsOf = (sections, id) => sections.find((section) => section.id === id).rows;
    const learners = rowsOf(run("compare --effort quick"), "leaderboard").filter(({ method }) => method !== "baseline");
    expect(learners).toHaveLength(9);
    for (const { method, settings, validationError } of learners) {
      const line = method === "blend" ? "compare --effort quick --methods blend" : `${method} ${settings}`;
      expectClose(rowsOf(run(line), "performance")[1].errorRate, validationError);
    }
  });

  test("validation rows have no say in the tuning", async () => {
    const shaken = mapRecords(cars, (car, at) => (car.Partition === "training" ? car : { ...car, Price: at }));
    const { report } = await predict.compare(shaken, ON_CARS);
    for (const key of ["settings", "trainingError"])
      expect(byMethod(onCars.report, key)).toEqual(byMethod(report, key));
  });

  test.each([
    [undefined, "brier"],
    ["log-loss", "logLoss"],
    ["error", "validationError"],
  ])("of classes, ranked by %s, is in the order of %s", async (rankBy, key) => {
    const methods = ["logistic", "naive-bayes", "tree", "knn"];
    const { report } = await classify.compare(inSets(await example("loans")), { target: "Default", methods, rankBy });
    const scores = valuesAt(report, `leaderboard.${key}`);
    expect(scores).toEqual(scores.toSorted((a, b) => a - b));
  });

  test("can be ranked by AUC", async () => {
    const methods = ["logistic", "naive-bayes", "tree"];
    const { report } = await classify.compare(inSets(await example("loans")), {
      target: "Default",
      methods,
      rankBy: "auc",
    });
    const areas = valuesAt(report, "leaderboard.auc");
    expect(areas).toEqual(areas.toSorted((a, b) => b - a));
    expect(report.sections.find(({ id }) => id === "rocComparison").chart.series).toHaveLength(4);
  });
});

describe("folds", () => {
  test("as many as there are rows give R's leave-one-out error", async () => {
    const options = { target: "Price", inputs: ["Age", "KM", "HP"], methods: ["linear"], folds: 40 };
    const { report } = await predict.compare(firstRows(await example("cars"), 40), options);
    expectClose(byMethod(report, "validationError").linear, R("leave one out"));
    expect(warningText(report, "no-validation")).toMatch(/cross-validated errors are the fair ones/);
  });

  test.each([Infinity, 20])(
    "never judge a row that was fitted, or lose a class (at most %d rows)",
    async (mostRows) => {
      const actual = Float64Array.from({ length: 103 }, (_, at) => (at < 100 ? at % 2 : at < 102 ? 2 : 3));
      const data = { seed: 1, target: { classes: {} }, training: { rows: Uint32Array.from(actual.keys()), actual } };
      const folds = [];
      for await (const fold of foldsOf(data, 5, { mostRows })) folds.push(fold);
      expect(folds).toHaveLength(5);
      for (const {
        data: { training },
        held,
      } of folds) {
        expect(held.rows.filter((row) => training.rows.includes(row))).toHaveLength(0);
        expect(new Set(training.actual).size).toBe(4);
        expect(training.rows.length).toBeLessThanOrEqual(mostRows + 4);
      }
    },
  );
});

describe("says what it could not do", () => {
  test("a learner that refuses is listed with the reason", async () => {
    const wide = await csv("y,a,b,c,set", "p,1,5,2,t", "q,2,3,9,t", "p,4,4,4,v");
    const options = { target: "y", partitionColumn: "set" };
    const { report } = await classify.compare(wide, options);
    expect(cellsAt(report, "skipped", "method reason")).toContainEqual(["discriminant", expect.stringMatching(/rows/)]);
    const alone = classify.compare(wide, { ...options, methods: ["discriminant"] });
    expect(await refusalOf(alone)).toMatch(/No method applies.*discriminant: .*rows/);
  });

  test("inputs that tell nothing", async () => {
    const noise = mapRecords(cars, ({ Partition }, at) => ({
      Partition,
      x: at % 7,
      y: Partition === "training" ? at % 7 : 6 - (at % 7),
    }));
    const { report } = await predict.compare(noise, { target: "y", methods: ["linear"] });
    expect(valuesAt(report, "leaderboard.method")).toEqual(["baseline", "linear"]);
    expect(warningText(report, "no-better-than-baseline")).toMatch(/say little about y/);
  });

  test("options that do not fit the data", async () => {
    expect(await refusalOf(classify.compare(iris, { target: "Species", rankBy: "auc" }))).toMatch(/two classes/);
    expect(await refusalOf(classify.compare(iris, { target: "Species", folds: 100 }))).toMatch(/cannot fill 100 folds/);
    const { table } = await partition.oversample(await example("customers"), { target: "Responded" });
    expect(await refusalOf(classify.compare(table, { target: "Responded", folds: 5 }))).toMatch(/oversampled/);
  });
});
