import { describe, expect, test } from "vitest";
import { predict, score, shape, tableFromRecords, transform } from "../../src/index.ts";
import { chain, runSteps } from "../support/recipes.ts";
import { answersOf, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { columnValues, csv, example, mapRecords, warningCodes } from "../support/tables.ts";

const answer = answersOf("shape");
const on = ["Customer=Customer ID"];
const stored = (model) => JSON.parse(JSON.stringify(model));
const predictions = async (model, table) => valuesAt((await score(model, table)).report, "records.predicted");

/** Units by the customer's type and the price, after a rename, a lookup, a sort and a drop. */
async function fitAfterLookup() {
  let { table } = await shape.columns(await example("orders"), { rename: ["Customer=Buyer", "Units=Sold"] });
  ({ table } = await shape.join(table, { with: await example("accounts"), on: ["Buyer=Customer ID"] }));
  ({ table } = await shape.sort(table, { by: ["Product"] }));
  ({ table } = await shape.distinct(table));
  ({ table } = await shape.columns(table, { drop: ["Buyer"], rename: ["Unit price=Price", "Type=Kind"] }));
  return predict.linear(table, { target: "Sold", inputs: ["Kind", "Price"] });
}

describe("a model after a rename and a lookup", () => {
  test("takes raw records, as R's lm does after match, and stores only what it uses", async () => {
    const { pipeline, report } = await fitAfterLookup();
    expectClose(
      (await predictions(stored(pipeline), await example("new-orders"))).slice(0, 10),
      answer("units of new orders"),
    );
    expect(pipeline.inputs.map(({ name }) => name)).toEqual(["Customer", "Unit price"]);
    expect(pipeline.transforms[1].outputs.map(({ name }) => name)).toEqual(["Type"]);
    expect(warningCodes(report)).not.toContain("target-transformed");
  });

  test("reads a renamed column's categories as they were trained", async () => {
    const rows = Array.from(
      { length: 30 },
      (_, at) => `${["NA", "EU", "APAC"][at % 3]},${[10, 20, 30][at % 3] + (at % 2)}`,
    );
    const { table } = await shape.columns(await csv("Zone,Y", ...rows), { rename: ["Zone=Region"] });
    const { pipeline } = await predict.linear(table, { target: "Y" });
    expectClose(await predictions(pipeline, await csv("Zone,N", "NA,1", "Elsewhere,2")), [10.5, null]);
  });

  test("stays a recipe's model when a later step only tidies the results", async () => {
    const { model, report } = await runSteps([
      ...chain("example:cars", ["predict linear", { target: "Price" }]),
      { id: "tidy", method: "shape columns", from: "s1", options: { rename: ["KM=Distance"] } },
    ]);
    expect([model.kind, report.model.kind]).toEqual(["linear", "linear"]);
  });

  test("says which key it lacks", async () => {
    const { report } = await score(
      (await fitAfterLookup()).pipeline,
      await csv("Customer,Unit price", "c101,39", "X9,39"),
    );
    expect(valuesAt(report, "records.note")).toEqual([null, expect.stringMatching(/"X9" \(not in the lookup table\)/)]);
  });

  test("uses a newer table that the records were joined with, and warns where it cannot know of one", async () => {
    const [orders, accounts] = [await example("orders"), await example("accounts")];
    const { pipeline } = await predict.linear((await shape.join(orders, { with: accounts, on })).table, {
      target: "Units",
      inputs: ["Type"],
    });
    const newer = mapRecords(accounts, (record) => ({ ...record, Type: "Reseller" }));
    const { table } = await shape.join(await example("new-orders"), { with: newer, on });
    expect(new Set(await predictions(pipeline, table)).size).toBe(1);
    const { report } = await score(
      pipeline,
      mapRecords(table, (record) => record),
    );
    expect(warningText(report, "lookup-differs")).toMatch(/their own Type/);
  });

  test("a target and an input from one lookup are no leak", async () => {
    const { table } = await shape.join(await example("new-orders"), {
      with: mapRecords(await example("accounts"), (one, at) => ({ ...one, Size: at % 7 })),
      on,
    });
    const { report } = await predict.linear(table, { target: "Size", inputs: ["Region"] });
    expect(warningCodes(report).filter((code) => code.startsWith("target-"))).toEqual([]);
  });

  test("a table too long to carry is named, if the model needs it", async () => {
    const long = tableFromRecords(Array.from({ length: 100_001 }, (_, Order) => ({ Order, Weight: Order % 11 })));
    const { table, model } = await shape.join(await example("new-orders"), { with: long, on: ["Order"] });
    const scaled = (await transform.rescale(table, { inputs: ["Weight"] })).table;
    const warningOf = async (inputs) =>
      warningText((await predict.linear(scaled, { target: "Units", inputs })).report, "lookup-not-carried");
    expect(await warningOf(["Weight"])).toMatch(/cannot look up Weight.*100,001 keys.*at most 100,000.*shape join/);
    expect([model, await warningOf(["Unit price"])]).toEqual([undefined, ""]);
  });
});

describe("a model of a reshaped table", () => {
  const totals = async (table) =>
    (await shape.group(table, { by: ["Customer"], column: ["Units=SUM([Units])", "Orders=ROWS()"] })).table;
  const fitted = async (target, input) =>
    stored((await predict.linear(await totals(await example("orders")), { target, inputs: [input] })).pipeline);

  test("says what shape it needs when raw records lack its inputs", async () => {
    const message = await refusalOf(score(await fitted("Units", "Orders"), await example("new-orders")));
    expect(message).toMatch(/one row for each Customer \(shape group\).*lacks: "Orders"/);
  });

  test("warns of raw records that have its inputs' names, and not of shaped ones", async () => {
    const [model, raw] = [await fitted("Orders", "Units"), await example("new-orders")];
    expect(warningText((await score(model, raw)).report, "records-not-shaped")).toMatch(/same Customer/);
    for (const shaped of [await totals(raw), mapRecords(await totals(raw), (record) => record)])
      expect((await score(model, shaped)).report.warnings).toEqual([]);
  });

  test("carries the transforms after the new table, and names those before it", async () => {
    const renamed = (await shape.columns(await example("airline"), { rename: ["Passengers=P"] })).table;
    const lagged = (await shape.lag(renamed, { inputs: ["P"] })).table;
    const scaled = (await transform.rescale(lagged, { inputs: ["P_Lag1"] })).table;
    const { pipeline } = await predict.linear(scaled, { target: "P", inputs: ["P_Lag1"] });
    expect(pipeline.transforms.map(({ kind }) => kind)).toEqual(["rescale"]);
    expect(await refusalOf(score(pipeline, await example("airline")))).toMatch(
      /P \(shape columns\), and then the earlier values P_Lag1/,
    );
  });

  test("appending raw tables leaves a plain model", async () => {
    const { table } = await shape.append(await example("orders"), { with: [await example("new-orders")] });
    expect(columnValues(table, "Order")).toHaveLength(4555);
    expect((await predict.linear(table, { target: "Units", inputs: ["Unit price"] })).pipeline).not.toHaveProperty(
      "reshapedBy",
    );
  });
});
