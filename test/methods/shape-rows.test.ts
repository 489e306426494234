import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { shape, tableFromRecords } from "../../src/index.ts";
import { answersOf, expectClose, refusalOf, warningText } from "../support/reports.ts";
import { columnValues, csv, example, rowsOf, warningCodes } from "../support/tables.ts";

const answer = answersOf("shape");

describe("shape columns", () => {
  test("keeps in the order given, and swaps names", async () => {
    const input = await csv("A,B,C,D", "1,x,3,4");
    const { table } = await shape.columns(input, { keep: ["D,b,A,C"], drop: ["C"], rename: ["A=B,B=A"] });
    expect(rowsOf(table)).toEqual([
      ["D", "A", "B"],
      [4, "x", 1],
    ]);
    expect(table.columns[0]).toBe(input.columns[3]);
  });

  test.each([
    [{}, /--keep, --drop or --rename/],
    [{ rename: ["Size=b"] }, /would both be called "b"/],
    [{ rename: ["Siez=X"] }, /Did you mean "Size"/],
    [{ rename: ["Size"] }, /OLD=NEW/],
    [{ rename: ["Size= "] }, /no new name/],
    [{ rename: ["Size=X"], drop: ["Size"] }, /not among the columns kept/],
    [{ drop: ["Size", "B"] }, /leaves no column/],
  ])("refuses %j", async (options, message) => {
    expect(await refusalOf(shape.columns(await csv("Size,B", "1,2"), options))).toMatch(message);
  });

  test("a reading warning goes with its column", async () => {
    const input = await csv("A,B", "1,1", "2,2", "3,3", "4,4", "5,5", "odd,6");
    expect((await shape.columns(input, { rename: ["A=Z"] })).table.warnings).toMatchObject([{ column: "Z" }]);
    expect((await shape.columns(input, { drop: ["A"] })).table.warnings).toEqual([]);
  });
});

describe("shape sort", () => {
  const sorted = async (cells, options) =>
    [
      ...(await shape.sort(await csv("X,Y", ...cells.map((cell) => `${cell},y`)), { by: ["X"], ...options })).table
        .rowIds,
    ].map((id) => cells[id - 1]);

  test("equals R's order", async () => {
    const { table } = await shape.sort(await example("orders"), { by: ["Product", "Units"], descendingBy: ["Units"] });
    expect(columnValues(table, "Order").slice(0, 20)).toEqual(answer("sorted orders"));
  });

  test("text is in natural order", async () => {
    const order = [
      "2b",
      "10a",
      "Ängel",
      "apple",
      "Apple",
      "eclair",
      "éclair",
      "item",
      "Item 2",
      "item 09",
      "item 10",
      "Øl",
      "zoo",
      "",
    ];
    const shuffled = [...order.slice(5).toReversed(), ...order.slice(0, 5)];
    expect(await sorted(shuffled)).toEqual(order);
  });

  test("text among numbers follows them, and empty cells come last, either way", async () => {
    const cells = ["", "3", "x", "-1", "10", "2", "7", "8", "9", "4", "b"];
    expect((await sorted(cells)).join()).toBe("-1,2,3,4,7,8,9,10,b,x,");
    expect((await sorted(cells, { descending: true })).join()).toBe("10,9,8,7,4,3,2,-1,x,b,");
  });

  test("any sort equals a stable one by comparison", async () => {
    const record = fc.record({
      A: fc.option(fc.integer({ min: -2, max: 2 })),
      B: fc.option(fc.constantFrom("a", "b", "B", "c")),
    });
    const check = async (records, descending) => {
      const compare = (a, b) =>
        a === null || b === null ? (a === null) - (b === null) : (descending ? -1 : 1) * ((a > b) - (a < b));
      const folded = records.map(({ A, B }, at) => ({ A, B: B && B.toLowerCase(), id: at + 1 }));
      const wanted = folded.toSorted((a, b) => compare(a.B, b.B) || compare(a.A, b.A)).map(({ id }) => id);
      expect([...(await shape.sort(tableFromRecords(records), { by: ["B", "A"], descending })).table.rowIds]).toEqual(
        wanted,
      );
    };
    await fc.assert(
      fc.asyncProperty(fc.array(record, { minLength: 1, maxLength: 90, size: "max" }), fc.boolean(), check),
      { seed: 1 },
    );
  });
});

describe("shape distinct", () => {
  test("equals R's duplicated, and says in which columns the rows left out differ", async () => {
    const { table, report } = await shape.distinct(await example("orders"), { by: ["Customer"], keep: "last" });
    expect(columnValues(table, "Order").slice(0, 20)).toEqual(answer("last orders"));
    expect(warningText(report, "duplicates-differ")).toMatch(/Order, Date, Product/);
  });

  test("compares whole rows but for their ids", async () => {
    const input = await csv("Row ID,A,B", "1,x,", "2,X,", "3,x,0", "4,x,0");
    const { table, report } = await shape.distinct(input);
    expect([[...table.rowIds], warningCodes(report)]).toEqual([[1, 3], ["keys-merged"]]);
    expect([...(await shape.distinct(input, { matchCase: true })).table.rowIds]).toEqual([1, 2, 3]);
  });
});

describe("shape lag", () => {
  const months = (...more) =>
    csv(
      "Shop,Month,X",
      "b,2024-02-01,20",
      "a,2024-01-01,1",
      "a,2024-02-01,2",
      "b,2024-01-01,10",
      "a,2024-04-01,4",
      "a,2024-05-01,5",
      ...more,
    );
  const options = { inputs: ["X"], time: "Month", by: ["Shop"] };

  test("a trailing mean equals R's filter, a period behind", async () => {
    const { table } = await shape.lag(await example("airline"), { inputs: ["Passengers"], time: "Month", window: 5 });
    expectClose(columnValues(table, "Passengers_Mean5").slice(0, 30), answer("trailing means"));
  });

  test("an absent month gives an empty cell, unless rows are counted", async () => {
    const { table, report } = await shape.lag(await months(), { ...options, lags: [1, 2] });
    expect(columnValues(table, "X_Lag1")).toEqual([10, null, 1, null, null, 4]);
    expect(columnValues(table, "X_Lag2")).toEqual([null, null, null, null, 2, null]);
    expect(warningText(report, "absent-periods")).toMatch(/1 month .*B6/);
    expect(columnValues((await shape.lag(await months(), { ...options, count: "rows" })).table, "X_Lag1")).toEqual([
      10,
      null,
      1,
      null,
      2,
      4,
    ]);
  });

  test("ties and rows without a time are pointed out", async () => {
    const input = await months("a,2024-05-01,6", "a,,7");
    const { table, report } = await shape.lag(input, options);
    expect(columnValues(table, "X_Lag1").slice(-3)).toEqual([4, 5, null]);
    expect(warningCodes(report)).toEqual(["missing-times", "tied-times"]);
    expect(await refusalOf(shape.lag(input, { ...options, count: "periods" }))).toMatch(/B8.*--count rows/);
  });

  test("any lag and mean equal a search for the periods", async () => {
    const record = fc.record({
      S: fc.constantFrom("a", "b"),
      T: fc.integer({ min: 2, max: 14 }),
      X: fc.option(fc.integer({ min: -9, max: 9 }), { freq: 12 }),
    });
    const rows = fc.uniqueArray(record, { selector: ({ S, T }) => S + T, maxLength: 24, size: "max" });
    const check = async (some, back) => {
      // A third series in every period fixes the step at 1.
      const records = [...some, ...Array.from({ length: 15 }, (_, T) => ({ S: "c", T, X: T }))];
      const before = ({ S, T }, steps) => records.find((one) => one.S === S && one.T === T - steps)?.X ?? null;
      const means = records.map((one) => {
        const values = Array.from({ length: back }, (_, at) => before(one, at + 1));
        return values.includes(null) ? null : values.reduce((a, b) => a + b) / back;
      });
      const { table } = await shape.lag(tableFromRecords(records), {
        inputs: ["X"],
        time: "T",
        by: ["S"],
        count: "periods",
        lags: back,
        window: back,
      });
      expect(columnValues(table, `X_Lag${back}`)).toEqual(records.map((one) => before(one, back)));
      expectClose(columnValues(table, `X_Mean${back}`), means);
    };
    await fc.assert(fc.asyncProperty(rows, fc.integer({ min: 1, max: 4 }), check), { seed: 1 });
  });
});
