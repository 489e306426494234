import { beforeAll, expect, test } from "vitest";
import { classify, cluster, inspect, predict, score } from "../../src/index.ts";
import { inspect as inspectMethod } from "../../src/methods/inspect.ts";
import { score as scoreMethod } from "../../src/methods/score.ts";
import { runInEngine } from "../../src/databases/run.ts";
import { fitInDatabase, readTable, sampleDatabase } from "../../src/node/index.ts";
import { databaseAt } from "../../src/node/inputs.ts";
import { Random } from "../../src/numeric/random.ts";
import { warningText } from "../support/reports.ts";
import { codesOf, contentOf, expectAlike, expectSameFit } from "./agreement.ts";
import { CUSTOMER_COLUMNS, customerRows } from "./customers.ts";
import { cellsOf, type TestEngine } from "./engine.ts";
import { ODD_NAME, ODD_TEXT } from "./reading-suite.ts";

const inputs = ["age", "balance", "region", "joined"];

const summaryOf = (report) => report.sections[0].sentences;

const RAW_COLUMNS = {
  code: "whole",
  "row#": "whole",
  plan_id: "whole",
  Cluster: "whole",
  size: "number",
  brand: "text",
  shop: "text",
  remark: "text",
  part: "text",
  price: "number",
  kind: "text",
};

/** With keys, codes, prose, gaps, rare categories, and categories that only held-back rows have or respell. */
function rawRows() {
  const random = new Random(11);
  return Array.from({ length: 300 }, (_, at) => {
    const [plan, group, brand, shop] = [3, 3, 8, 3].map((count) => random.below(count));
    const [size, isHeldBack] = [random.below(7) === 0 ? null : random.below(40) / 2, at % 5 === 0];
    const price = 9 * (plan % 2) + (size ?? 25) + brand + 3 * shop + 30 * random.uniform();
    return [
      at * at + 3,
      at + 1,
      10 + plan,
      1 + group,
      size,
      at % 17 === 3 ? null : at % 16 === 1 ? `rare ${at}` : `brand ${brand}`,
      at % 50 === 0 ? ["MALL", "kiosk"][(at / 50) % 2] : ["mall\t", "cafe\u0301", "\u00a0street"][shop],
      `the customer of order ${at % 250} called twice to ask about it`,
      isHeldBack ? "v" : "t",
      at % 60 === 7 ? null : price,
      price + 40 * random.uniform() < 48 ? "leaves" : "stays",
    ];
  });
}

/** Work inside the engine, against the same work on the rows once they are read. */
export function workingSuite(engine: () => TestEngine) {
  const table = "sm_customers";
  let customers, raw;
  beforeAll(async () => {
    await engine().create(table, CUSTOMER_COLUMNS, customerRows(400));
    customers = await readTable(engine().input, { table });
    await engine().create("sm_raw", RAW_COLUMNS, rawRows());
    raw = await readTable(engine().input, { table: "sm_raw" });
  });
  const fit = (command, options) => fitInDatabase(command, engine().input, { table, ...options });
  // ClickHouse has no primary keys.
  const rawTable = () => ({ table: "sm_raw", ...(engine().name === "clickhouse" && { key: ["code"] }) });
  const draw = (options) => sampleDatabase(engine().input, { table, ...options });

  async function expectSameSummary(reading) {
    const run = { method: inspectMethod, database: await databaseAt(engine().input), options: {}, reading };
    const [inEngine, local] = [await runInEngine(run, {}), await inspect(await readTable(engine().input, reading))];
    for (const id of ["source", "columns"])
      expectAlike(contentOf(inEngine.report, id), contentOf(local.report, id), 1e-9, id);
    expect(codesOf(inEngine.report)).toEqual(codesOf(local.report));
  }

  test("inspect gives the same summary", async () => {
    await expectSameSummary({ table });
    await expectSameSummary({ query: `SELECT * FROM ${engine().quote(table)} WHERE 1 = 0` });
    await engine().create(
      "sm_odd",
      {
        id: "whole",
        [ODD_NAME]: "text",
        big: "big",
        money: "decimal",
        flag: "boolean",
        stamp: "stamp",
        none: "number",
      },
      [
        [1, ODD_TEXT, "9007199254740993", "1.25", true, "2024-01-01T10:00:00", null],
        [2, ODD_TEXT, "9007199254740992", "2.50", true, "2024-01-02T10:00:01", null],
        [3, " ", null, null, false, null, null],
        [4, null, "3", "4", null, null, null],
      ],
    );
    await expectSameSummary({ table: "sm_odd" });
  });

  test("a sample has the size asked for, holds whole rows, and repeats from its seed", async () => {
    const [first, again, other] = [
      await draw({ size: 50 }),
      await draw({ size: 50 }),
      await draw({ size: 50, seed: 2 }),
    ];
    const [cells, all] = [cellsOf(first.table), cellsOf(customers)];
    expect(new Set(cells.id).size).toBe(50);
    expect(cells.joined).toEqual(cells.id.map((id) => all.joined[id - 1]));
    expect(cellsOf(again.table)).toEqual(cells);
    expect(cellsOf(other.table).id.filter((id) => cells.id.includes(id)).length).toBeLessThan(20);
    expect((await draw({ size: "100%" })).table.rowCount).toBe(400);
    await expect(draw({ size: 401 })).rejects.toMatchObject({ code: "too-few-rows" });
  });

  test("strata get their shares, and replacement repeats rows", async () => {
    const { report, table: drawn } = await draw({ size: 100, strata: "region", inputs: ["region"] });
    const strata = contentOf(report, "strata");
    expect(strata.map(({ stratum }) => stratum)).toEqual(["north", "North", "O'South", "(missing)"]);
    for (const { stratum, records, sampled } of strata) {
      const count = (from) => cellsOf(from).region.filter((region) => (region ?? "(missing)") === stratum).length;
      expect([records, sampled]).toEqual([count(customers), count(drawn)]);
      expect(Math.abs(sampled - records / 4)).toBeLessThan(1);
    }
    const repeated = await draw({ strata: "bought", perStratum: 300, replace: true, key: ["id"] });
    const ids = cellsOf(repeated.table).id;
    expect([ids.length, new Set(ids).size]).toEqual([600, contentOf(repeated.report, "sample").distinct]);
    // 600 draws from 400 rows find 400 × (1 − e^−1.5) = 311 of them, give or take 7.
    expect(Math.abs(new Set(ids).size - 311)).toBeLessThan(30);
  });

  test("rows that are the same in every column are drawn one by one", async () => {
    const rows = Array.from({ length: 1000 }, (_, at) => [at % 2]);
    await engine().create("sm_coins", { side: "whole" }, rows, false);
    const heads = cellsOf((await draw({ table: "sm_coins", size: 200 })).table).side.filter(Boolean);
    expect(Math.abs(heads.length - 100)).toBeLessThan(30);
  });

  test("a wide table without a key can be sampled", async () => {
    const names = Array.from({ length: 300 }, (_, at) => `c${at}`);
    const rows = [1, 2, 3].map((value) => names.map(() => value));
    await engine().create("sm_wide", Object.fromEntries(names.map((name) => [name, "whole"])), rows, false);
    expect(new Set(cellsOf((await draw({ table: "sm_wide", size: 2 })).table).c299).size).toBe(2);
  });

  test.each([
    { inputs, partitionColumn: "part", diagnostics: true },
    { exclude: ["part"], weight: "weight", subsets: "backward", refit: 3 },
    { inputs: ["region", "age", "weight"], categorical: ["weight"], constant: false },
  ])("linear regression agrees to 1e-6 with %j", async (options) => {
    const all = { target: "spend", ...options };
    const ids = ["inputs", "coefficients", "fit", "anova", "performance", ...(options.diagnostics ? ["vif"] : [])];
    expectSameFit(await fit("predict linear", all), await predict.linear(customers, all), ids);
  });

  test("a term that follows from others is found, and an exact fit is exact", async () => {
    const [age, x, from] = ["age", "x", table].map(engine().quote);
    const query = `SELECT ${age}, ${x}, 3 * ${age} - ${x} AS ${engine().quote("both")}, 2 * ${x} + 1 AS ${engine().quote("line")} FROM ${from}`;
    const { report } = await fit("predict linear", { table: undefined, query, target: "line" });
    expect(codesOf(report)).toEqual(["dependent-terms", "exact-fit", "no-validation", "rows-dropped"]);
    expectAlike(
      contentOf(report, "coefficients").map(({ estimate }) => estimate),
      [1, 0, 2, null],
      1e-9,
    );
  });

  test.each([
    { target: "bought", inputs, partitionColumn: "part", success: "buys", cutoff: 0.4 },
    { target: "region", success: "north", inputs: ["spend", "age"], weight: "weight", constant: false },
  ])("logistic regression agrees to 1e-6 with %j", async (options) => {
    const ids = ["coefficients", "fit", "performance", "confusion"];
    expectSameFit(await fit("classify logistic", options), await classify.logistic(customers, options), ids);
  });

  test.each(["drop", "use"])("a raw table is prepared as in memory, with --missing %s", async (missing) => {
    // Only the database knows that code is the primary key.
    const options = { missing, partitionColumn: "part", target: "price", exclude: ["kind"] };
    const inEngine = await fit("predict linear", { ...options, ...rawTable() });
    const local = await predict.linear(raw, { ...options, exclude: ["kind", "code"] });
    expectSameFit(inEngine, local, ["inputs", "coefficients", "performance"]);
    expect(warningText(inEngine.report, "identifier-left-out")).toMatch(
      "key" in rawTable() ? ": row#." : ": code and row#.",
    );
    expect(warningText(inEngine.report, "prose-left-out")).toMatch("remark");
    expect(inEngine.model.inputs.slice(0, 2).map(({ type }) => type)).toEqual(["category", "category"]);
    expect(summaryOf(inEngine.report)[0]).toMatch(/^\d+ of the 300 rows were left out/);
    expect(summaryOf(inEngine.report)[0]).toBe(summaryOf(local.report)[0]);
  });

  test("a success class that is the commoner one is warned of", async () => {
    const options = { target: "kind", inputs: ["size", "plan_id"], missing: "use" };
    const [inEngine, local] = [
      await fit("classify logistic", { ...options, table: "sm_raw" }),
      await classify.logistic(raw, options),
    ];
    expectSameFit(inEngine, local, ["coefficients", "confusion"]);
    expect(warningText(inEngine.report, "success-is-commoner")).toBe(warningText(local.report, "success-is-commoner"));
  });

  test("k-means leaves keys and codes out", async () => {
    const { model } = await fit("cluster kmeans", { ...rawTable(), clusters: 2, fixedStart: true });
    expect(model.inputs.map(({ name }) => name)).toEqual(["size", "price"]);
  });

  test("what only a fit in memory prepares is warned of by name", async () => {
    const options = { target: "spend", inputs: ["age", "joined"], categorical: ["age"] };
    const { report } = await fit("predict linear", options);
    expect(warningText(report, "categories-not-condensed")).toMatch(/categories of age .* leave out --in-database/);
    expect(warningText(report, "date-parts-not-tried")).toMatch(/trend of joined .* leave out --in-database/);
    const plain = { ...options, prepare: "plain" };
    const inEngine = await fit("predict linear", plain);
    expect(codesOf(inEngine.report)).toEqual(codesOf((await predict.linear(customers, plain)).report));
  });

  test("score counts the gaps and unseen categories that it treats, and needs only the columns in use", async () => {
    const database = await databaseAt(engine().input);
    const scored = async (model, reading) =>
      (await runInEngine({ method: scoreMethod, database, options: { model }, reading }, {}))?.report;
    const options = { target: "price", inputs: ["size", "brand"], partitionColumn: "part", missing: "use" };
    const { model } = await predict.linear(raw, options);
    const [report, local] = [await scored(model, { table: "sm_raw" }), await score(model, raw)];
    const count = (pattern) => cellsOf(local.table).Note.filter((note) => pattern.test(note)).length;
    expect(summaryOf(report)[1]).toBe(summaryOf(local.report)[1]);
    expect(warningText(report, "gaps-in-records")).toMatch(
      `size is empty, or is not a usable number in ${count(/size is empty/)} rows`,
    );
    expect(warningText(report, "gaps-in-records")).toMatch(
      `Counted as "(blank)": brand is empty in ${count(/brand is empty/)} rows`,
    );
    expect(warningText(report, "unseen-category")).toBe(
      `Counted as "(other)": brand was not seen in training in ${count(/not seen/)} rows.`,
    );

    const stump = await predict.tree(raw, { target: "price", inputs: ["Cluster", "size"], use: 1 });
    const query = `SELECT ${engine().quote("size")} FROM ${engine().quote("sm_raw")}`;
    expect(summaryOf(await scored(stump.model, { query }))[0]).toMatch(/scored 300 records/);
  });

  test("score finds categories that are stored with tabs, no-break spaces or decomposed accents", async () => {
    const { model } = await predict.linear(raw, { target: "price", inputs: ["shop"] });
    const run = {
      method: scoreMethod,
      database: await databaseAt(engine().input),
      options: { model },
      reading: { table: "sm_raw" },
    };
    // SQLite cannot tell the case of é, so its rows are read and scored here.
    const summary = await runInEngine(run, {}).then((done) => done && summaryOf(done.report)[0]);
    expect(summary).toEqual(engine().name === "sqlite" ? undefined : expect.stringMatching(/scored 300 records/));
  });

  test("separation is found", async () => {
    await engine().create(
      "sm_apart",
      { id: "whole", size: "number", kind: "whole" },
      [1, 2, 3, 4, 5, 6].map((id) => [id, id, Number(id > 3)]),
    );
    expect(codesOf((await fit("classify logistic", { table: "sm_apart", target: "kind" })).report)).toContain(
      "separation",
    );
  });

  test.each([
    { inputs: ["x", "y", "age"], normalize: true, clusters: "2-4" },
    { inputs: ["x", "y"], clusters: 2, fixedStart: true },
    // Spend and age form no clusters, so where the centres rest hangs on single records.
    { inputs: ["spend", "age"], clusters: 3, fixedStart: true },
  ])("k-means agrees to 1e-6 with %j", async (options) => {
    const ids = ["fit", "clusters", "centers", "centerDistances"];
    expectSameFit(
      await fit("cluster kmeans", { ...options, key: ["id"] }),
      await cluster.kmeans(customers, options),
      ids,
    );
  });

  test("k-means with many clusters takes the same first step", async () => {
    const options = { inputs: ["spend", "age"], clusters: 10, fixedStart: true, iterations: 1 };
    expectSameFit(await fit("cluster kmeans", { ...options, key: ["id"] }), await cluster.kmeans(customers, options), [
      "fit",
    ]);
  });

  test("k-means fetches only what its starts choose from, and finds a small, far cluster", async () => {
    const rows = Array.from({ length: 1000 }, (_, at) => [at + 1, at % 333 === 300 ? 1000 : 10 * (at % 2) + at / 1e3]);
    await engine().create("sm_far", { id: "whole", x: "number" }, rows);
    const find = async (fixedStart) =>
      (await fit("cluster kmeans", { table: "sm_far", key: ["id"], clusters: 3, fixedStart })).report;
    const fetched = (report) => Number(/the (\d+) records that/.exec(summaryOf(report).at(-1))[1]);
    const [random, fixed] = [await find(false), await find(true)];
    expect([fetched(random) < 90, fetched(fixed)]).toEqual([true, 3]);
    expect(contentOf(random, "clusters").map(({ size }) => size)).toEqual([498, 499, 3]);
  });

  test.each([
    ["linear", () => predict.linear(customers, { target: "spend", inputs })],
    ["tree", () => classify.tree(customers, { target: "region", inputs: ["age", "spend"] })],
  ])("score totals a %s model's predictions in the engine, and shows the first", async (_, train) => {
    const [{ model }, database] = [await train(), await databaseAt(engine().input)];
    const { report } = await runInEngine({ method: scoreMethod, database, options: { model }, reading: { table } }, {});
    const local = (await score(model, customers)).report;
    const figures = (one) =>
      summaryOf(one)
        .slice(0, 2)
        .join(" ")
        .match(/\d[\d.]*\d/g)
        .toSorted();
    expect([figures(report), codesOf(report)]).toEqual([figures(local), codesOf(local)]);
    expect(summaryOf(report).at(-1)).toMatch(/scored inside/);
    expect(contentOf(report, "records")).toEqual(contentOf(local, "records").slice(0, 10));
  });

  test("a split goes by the key and the seed, and its model scores as its report says", async () => {
    const split = (seed) =>
      fit("predict linear", { target: "spend", inputs: ["x", "balance"], split: [50, 30, 20], seed });
    const [first, again, other] = [await split(1), await split(1), await split(2)];
    const performance = contentOf(first.report, "performance");
    performance.forEach(({ n }, at) => expect(Math.abs(n - [200, 120, 80][at])).toBeLessThan(35));
    expectAlike(contentOf(again.report, "performance"), performance, 1e-9);
    expect(other.model).not.toEqual(first.model);
    const { spend, "Predicted spend": predicted } = cellsOf((await score(first.model, customers)).table);
    const sse = spend.reduce((sum, value, at) => sum + (value - predicted[at]) ** 2, 0);
    expectAlike(
      performance.reduce((sum, row) => sum + row.sse, 0),
      sse,
      1e-8,
    );
  });

  test.each([
    ["predict linear", { target: "region" }, /needs a column of numbers/],
    ["predict linear", { target: "spend", partitionColumn: "region" }, /names no partition in 400 rows/],
    ["predict linear", { target: "spend", weight: "y" }, /cannot be negative/],
    ["predict linear", { target: "spend", detail: true }, /--detail needs the records/],
    ["predict linear", { target: "spend", folds: 5 }, /--folds needs the records/],
    ["predict linear", { target: "spend", logTarget: true }, /--log-target needs the records/],
    ["classify logistic", { target: "region" }, /has 3 classes/],
    ["cluster kmeans", { inputs: ["weight"], clusters: 5 }, /only 4 distinct rows/],
  ])("%s refuses %j", (command, options, message) => expect(fit(command, options)).rejects.toThrow(message));
}
