import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { shape, tableFromRecords, tableToRecords } from "../../src/index.ts";
import { answersOf, expectClose, refusalOf, warningText } from "../support/reports.ts";
import { columnValues, csv, example, rowsOf, warningCodes } from "../support/tables.ts";

const answer = answersOf("shape");
const AMOUNT = "[Units]*[Unit price]";

describe("shape group", () => {
  test.each([
    ["spend by product", { by: ["Product"] }, `SUM(${AMOUNT})`],
    ["spread by product", { by: ["Product"] }, "STDEV([Units])"],
    ["median by year and product", { by: ["Product"], time: "Date", every: "year" }, `MEDIAN(${AMOUNT})`],
    ["units by quarter", { time: "Date", every: "quarter" }, "SUM([Units])"],
    ["orders in first weeks", { time: "Date", every: "week" }, "ROWS()"],
    ["share of customer", { by: ["Customer"], keepRows: true }, "[Units]/SUM([Units])"],
  ])("%s, as in R", async (name, options, formula) => {
    const { table } = await shape.group(await example("orders"), { ...options, column: [`X=${formula}`] });
    expectClose(columnValues(table, "X").slice(0, answer(name).length), answer(name));
  });

  test("weeks start on Monday, and one that the data only touches is pointed out", async () => {
    const days = Array.from({ length: 17 }, (_, at) => `2023-01-${String(at + 1).padStart(2, "0")}T09:30:00,1`);
    const { table, report } = await shape.group(await csv("Date,X", ...days), { time: "Date", every: "week" });
    expect(columnValues(table, "Date").slice(0, 3)).toEqual(answer("first weeks"));
    expect(warningText(report, "unfinished-period")).toMatch(/starts on 2023-01-01.*\n.*ends on 2023-01-17/);
  });

  test("monthly figures make whole quarters", async () => {
    const { report } = await shape.group(await example("airline"), { time: "Month", every: "quarter" });
    expect(report.warnings).toEqual([]);
  });

  test("keys merge whatever their case, sort naturally, and a blank is a group", async () => {
    const input = await csv("K,X", "k10,1", ",2", "K2,", "k2,8", "K10,16");
    const { table, report } = await shape.group(input, { by: ["K"], column: ["X=SUM([X])", "Each=[X]/ROWS()"] });
    expect(rowsOf(table)).toEqual([
      ["K", "X", "Each"],
      ["K2", 8, 4],
      ["k10", 17, 8.5],
      [null, 2, 2],
    ]);
    expect(warningCodes(report)).toEqual(["blank-keys", "keys-merged"]);
    expect(report.sections[0].sentences).toContain("Missing values are skipped: 1 in X.");
    expect((await shape.group(input, { by: ["K"], matchCase: true })).table.rowCount).toBe(5);
  });

  test("text among numbered keys is a key", async () => {
    const { table } = await shape.group(
      await csv("K,X", ...[1, 1, 1, 1, 1, 1, 1, 1, "b", "a", ""].map((key) => `${key},1`)),
      { by: ["K"] },
    );
    expect([columnValues(table, "Rows"), [...table.columns[0].unparsed.values()]]).toEqual([
      [8, 1, 1, 1],
      ["a", "b"],
    ]);
  });

  test("absent periods are named, or added", async () => {
    const input = await csv("Shop,Day,X", "b,2024-03-31,4", "a,2024-01-01,1", "a,2024-03-02,2", "b,,8");
    const options = { by: ["Shop"], time: "Day", every: "month", column: ["Sum=SUM([X])", "Mean=AVERAGE([X])"] };
    expect(warningText((await shape.group(input, options)).report, "absent-periods")).toMatch(
      /^3 months .*2024-02-01 for "a", 2024-01-01 for "b"/,
    );
    expect(rowsOf((await shape.group(input, { ...options, fillPeriods: true })).table).slice(1)).toEqual([
      ["a", "2024-01-01", 1, 1],
      ["a", "2024-02-01", 0, null],
      ["a", "2024-03-01", 2, 2],
      ["b", "2024-01-01", 0, null],
      ["b", "2024-02-01", 0, null],
      ["b", "2024-03-01", 4, 4],
      ["b", null, 8, 8],
    ]);
  });

  test("without keys there is one row, even of no rows", async () => {
    const { table: none } = await shape.join(await csv("K,X", "a,1"), {
      with: await csv("K,Y", "b,1"),
      on: ["K"],
      keep: "matched",
    });
    expect(rowsOf((await shape.group(none)).table)).toEqual([["Rows"], [0]]);
  });

  test.each([
    [{ time: "Date" }, /--time needs --every/],
    [{ every: "month" }, /--every needs --time/],
    [{ by: ["Product"], column: ["product=ROWS()"] }, /is a key of the groups/],
    [{ by: ["Product"], column: ["X=[Units]"] }, /many values in a group/],
  ])("refuses %j", async (options, message) => {
    expect(await refusalOf(shape.group(await example("new-orders"), options))).toMatch(message);
  });
});

describe("shape pivot and unpivot", () => {
  test("a pivot equals R's tapply", async () => {
    const { table } = await shape.pivot(await example("orders"), {
      by: ["Customer"],
      across: "Product",
      value: "Units",
      statistic: "mean",
    });
    expectClose(
      ["Chair", "Desk", "Lamp", "Shelf"].flatMap((name) => columnValues(table, name).slice(0, 12)),
      answer("pivot means"),
    );
  });

  test("blank and taken headings, cells without values, and cells with several", async () => {
    const input = await csv("K,H,X", "a,k,1", "a,k,2", "b,,4", "b,z,");
    const pivot = (more) => shape.pivot(input, { by: ["K"], across: "H", ...more });
    const { table, report } = await pivot({ value: "X" });
    expect(rowsOf(table)).toEqual([
      ["K", "k_2", "z", "(blank)"],
      ["a", 3, null, null],
      ["b", null, null, 4],
    ]);
    expect(warningCodes(report)).toEqual(["blank-keys", "columns-renamed"]);
    expect(rowsOf((await pivot({})).table).slice(1)).toEqual([
      ["a", 2, 0, 0],
      ["b", 0, 1, 1],
    ]);
    expect(warningCodes((await pivot({ value: "X", statistic: "first" })).report)).toContain("values-left-out");
    expect(await refusalOf(pivot({ value: "H" }))).toMatch(/holds text.*--statistic first or count/);
  });

  test("a pivot too large for memory is refused", async () => {
    const input = tableFromRecords(Array.from({ length: 30_000 }, (_, at) => ({ A: at, B: at })));
    expect(await refusalOf(shape.pivot(input, { by: ["A"], across: "B" }))).toMatch(/30,000 rows in 30,001 columns/);
  });

  test("unpivot goes record by record, and mixed types become text", async () => {
    const input = await csv("Name,Jan,Feb", "a,1.50,x", "b,,y");
    const { table, report } = await shape.unpivot(input, { exclude: ["Name"], dropBlanks: true });
    expect(rowsOf(table)).toEqual([
      ["Name", "Name_2", "Value"],
      ["a", "Jan", "1.50"],
      ["a", "Feb", "x"],
      ["b", "Feb", "y"],
    ]);
    expect(warningCodes(report)).toEqual(["types-differ", "columns-renamed"]);
  });

  test("a pivot undoes an unpivot", async () => {
    const kinds = [
      fc.double({ noNaN: true, min: 1e-9, max: 1e9 }),
      fc.constantFrom("p", "P", "q"),
      fc.boolean(),
      fc.constantFrom("2024-02-29", "1999-01-01T10:00:00"),
    ];
    const rows = fc
      .constantFrom(...kinds)
      .chain((kind) =>
        fc.array(fc.record({ C1: fc.option(kind), C2: fc.option(kind), C10: fc.option(kind) }), { minLength: 1 }),
      );
    const check = async (cells) => {
      const records = cells.map((one, Id) => ({ Id, ...one }));
      const long = await shape.unpivot(tableFromRecords(records), { exclude: ["Id"] });
      const { table } = await shape.pivot(long.table, {
        by: ["Id"],
        across: "Name",
        value: "Value",
        statistic: "first",
      });
      expect([rowsOf(table)[0], tableToRecords(table)]).toEqual([["Id", "C1", "C2", "C10"], records]);
    };
    await fc.assert(fc.asyncProperty(rows, check), { seed: 1, numRuns: 200 });
  });
});
