import { describe, expect, test } from "vitest";
import { randomFolds, targetMeans } from "../../src/algorithms/target-encoding.ts";
import { classify, cluster, predict, sample, sectionRows, tableFromRecords, transform } from "../../src/index.ts";
import { day, drawn, LEARNERS, scoredRecords } from "../support/raw.ts";
import { answersOf, expectClose, valuesAt, warningText } from "../support/reports.ts";
import { example, mapRecords, warningCodes } from "../support/tables.ts";

const answer = answersOf("raw");
const typesOf = ({ report }) =>
  Object.fromEntries(sectionRows(report, "inputs").map(({ input, type }) => [input, type]));

describe("a column of many categories", () => {
  test("is encoded by its smoothed target means", async () => {
    const rents = tableFromRecords(answer("records").map((record) => ({ Town: record[5], Rent: record[6] })));
    const { model } = await predict.linear(rents, { target: "Rent", categorical: ["Town"] });
    expectClose(model.inputs[0].lookup.values, answer("town means"));
    expect(model.terms[1].name).toBe("Town (average Rent)");
  });

  test("gives a row nothing of its own target", () => {
    const towns = Float64Array.from({ length: 400 }, (_, row) => row % 40);
    const target = towns.map((town, row) => town + (row % 3));
    const [plain, moved] = [target, target.with(0, 5)].map((values) =>
      targetMeans(towns, 40, values, randomFolds(towns.length, 1)),
    );
    // Only the overall mean and the smoothing, which all rows share, move a little.
    expect(Math.abs(moved.crossFitted[0] - plain.crossFitted[0])).toBeLessThan(0.02);
    expect(moved.means[0] - plain.means[0]).toBeGreaterThan(0.45);
  });

  const cities = (effect) =>
    drawn(3000, (_, random) => {
      const [x, city] = [random(), Math.floor(random() * 200)];
      const y = 4 * x + effect * (city % 2) + random();
      return { x, City: `city ${(city * 37) % 200}`, y, High: y > 2.5 + effect / 2 };
    });
  const [noise, telling] = [cities(0), cities(3)];

  test.each(LEARNERS.filter(({ command }) => !command.endsWith("compare")))(
    "helps or is harmless in $command",
    async ({ command, call, isNumber }) => {
      const options = {
        split: [60, 40],
        ...(command.endsWith("knn") && { k: 9, normalize: true }),
        ...(command.endsWith("forest") && { trees: 20 }),
      };
      const errorWith = async (rows, inputs) => {
        const { metrics } = await call(rows, { target: isNumber ? "y" : "High", inputs, ...options });
        return metrics.validation[isNumber ? "rmse" : "errorRate"];
      };
      expect(await errorWith(noise, ["x", "City"])).toBe(await errorWith(noise, ["x"]));
      expect(await errorWith(telling, ["x", "City"])).toBeLessThan(0.7 * (await errorWith(telling, ["x"])));
    },
  );

  test("is named where it is left out, and an unseen one gets the average", async () => {
    const options = { target: "y", exclude: ["High"] };
    expect(warningText((await predict.forest(noise, options)).report, "many-categories")).toContain("City");
    const [record] = await scoredRecords((await predict.linear(telling, options)).model, [
      { x: 0.5, City: "Atlantis" },
    ]);
    expectClose(record.predicted, 4, 0.05);
    expect(record.note).toContain("overall average");
  });

  test("has its rare levels pooled, and an unseen one counts with them", async () => {
    const rows = drawn(1000, (row) => ({
      Make: row < 30 ? `rare ${row}` : `make ${row % 10}`,
      y: row < 30 ? 100 : row % 10,
    }));
    const { model } = await predict.linear(rows, { target: "y", missing: "use" });
    expect(model.terms).toHaveLength(11);
    const [record] = await scoredRecords(model, [{ Make: "new" }]);
    expectClose(record.predicted, 100);
    expect(record.note).toContain('counted as "(other)"');
  });

  test("keeps a dummy for each level with --prepare plain", async () => {
    const { model } = await predict.linear(telling, { target: "y", inputs: ["City"], prepare: "plain" });
    expect([model.terms.length, model.format]).toEqual([200, 2]);
  });
});

describe("a date", () => {
  const sales = (effect) =>
    drawn(1500, (_, random) => {
      const When = day(Math.floor(random() * 730), Math.floor(random() * 24));
      return { When, y: (When - day(0)) / 1e10 + effect(When) + random() };
    });

  test.each([
    ["month", (date) => 5 * Number(date.getUTCMonth() === 11), day(1075, 3)],
    ["weekday", (date) => 5 * Number(date.getUTCDay() === 0), day(737, 3)],
    ["hour", (date) => 5 * Number(date.getUTCHours() === 18), day(740, 18)],
  ])("gives its trend, and its %s where that helps", async (part, effect, When) => {
    const fit = await predict.linear(sales(effect), { target: "y" });
    expect(typesOf(fit)).toEqual({ When: "date", [`When (${part})`]: "category" });
    const [{ predicted }] = await scoredRecords(fit.model, [{ When }]);
    expectClose(predicted, (When - day(0)) / 1e10 + 5.5, 0, 0.2);
  });

  test("gives only its trend where nothing else helps", async () => {
    const fit = await predict.linear(
      sales(() => 0),
      { target: "y" },
    );
    expect([typesOf(fit), fit.model.format]).toEqual([{ When: "date" }, 1]);
  });
});

describe("an identifier is told by its values", () => {
  const rows = drawn(400, (row, random) => ({
    "row#": row + 1,
    OBS: 5000 + ((row * 7) % 400),
    Account: 10_000_000 + Math.floor(random() * 9e7),
    Email: `a${row}@example.com`,
    plan_id: row % 3,
    Week: row,
    Income: 20_000 + row * 911,
    y: random(),
  }));

  test("and a code is a category", async () => {
    const fit = await predict.linear(rows, { target: "y" });
    expect(warningText(fit.report, "identifier-left-out")).toContain("row#, OBS, Account and Email.");
    expect(Object.keys(typesOf(fit))).toEqual(["plan_id", "Week"]);
    expect(typesOf(await predict.tree(rows, { target: "y" }))).toEqual({
      plan_id: "category",
      Week: "number",
      Income: "number",
    });
  });

  test("also in a small sample, and after all numbers were rescaled", async () => {
    const few = mapRecords(rows, (record, at) => ({ n: at + 1, x: record.Income, y: record.y }));
    const scaled = await transform.rescale((await sample(few, { size: 40 })).table, { exclude: ["y"] });
    expect(typesOf(await predict.linear(scaled.table, { target: "y" }))).toEqual({ x: "number" });
  });

  test("unless it is named as an input, or --prepare plain goes by names", async () => {
    expect(typesOf(await predict.linear(rows, { target: "y", inputs: ["row#"] }))).toEqual({ "row#": "number" });
    const { report } = await predict.tree(rows, { target: "y", prepare: "plain" });
    expect(warningText(report, "identifier-left-out")).toContain("Email and plan_id.");
  });
});

test("codes that a step made are categories, and no input of a later clustering", async () => {
  const reduced = await transform.reduceCategories(await example("customers"), { inputs: ["Region"], max: 3 });
  const once = await cluster.kmeans(reduced.table, { clusters: 3 });
  const twice = await cluster.kmeans(once.table, { clusters: 4 });
  const thrice = await cluster.kmeans(twice.table, { clusters: 2 });
  expect(thrice.model.inputs).toEqual((await cluster.kmeans(await example("customers"))).model.inputs);
  const codes = ["Region_CatNo", "Cluster", "Cluster_2"];
  const types = typesOf(await predict.linear(twice.table, { target: "Basket", inputs: codes }));
  expect(types).toEqual(Object.fromEntries(codes.map((name) => [name, "category"])));
});

test("prose is left out with a warning", async () => {
  const words = "the parcel came late and the box was torn but all inside is fine".split(" ");
  const rows = drawn(200, (row, random) => ({
    Remark: row % 9 === 0 ? "ok" : words.filter(() => random() < 0.8).join(" "),
    x: random(),
    y: row % 2 === 0,
  }));
  const { report } = await classify.tree(rows, { target: "y" });
  expect([warningText(report, "prose-left-out"), valuesAt(report, "inputs.input")]).toEqual([
    expect.stringContaining("Remark"),
    ["x"],
  ]);
  expect(warningCodes(report)).not.toContain("identifier-left-out");
});

test("a default forest takes many classes, with larger leaves if it must", async () => {
  const rows = drawn(3000, (row, random) => ({ a: random(), b: random(), Kind: `k${row % 1000}` }));
  const { report } = await classify.forest(rows, { target: "Kind", trees: 30 });
  expect(valuesAt(report, "fit.minLeaf")[0]).toBeGreaterThan(1);
});
