import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { shape, tableFromRecords, tableToRecords } from "../../src/index.ts";
import { countMatches } from "../../src/methods/shape/matches.ts";
import { answersOf, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { columnValues, csv, example, rowsOf, warningCodes } from "../support/tables.ts";

const answer = answersOf("shape");

/** What each key of the first list finds in the second, as its position there. */
async function lookUp(left, right, options = {}) {
  const [first, second] = await Promise.all(
    [left, right].map((keys) => csv("Key,N", ...keys.map((key, at) => `${key},${at}`))),
  );
  const { table, report } = await shape.join(first, { with: second, on: ["Key"], ...options });
  return { found: columnValues(table, "N_2"), report };
}

describe("shape join", () => {
  test("a lookup equals R's match, and shares the first table's columns", async () => {
    const orders = await example("orders");
    const { table, report } = await shape.join(orders, {
      with: await example("accounts"),
      on: ["Customer=Customer ID"],
    });
    expect(columnValues(table, "Region").slice(0, 20)).toEqual(answer("looked-up regions"));
    expect(table.columns[0]).toBe(orders.columns[0]);
    expect(report.warnings).toEqual([]);
    expect([valuesAt(report, "rows.rowsIn"), valuesAt(report, "rows.rowsOut")]).toEqual([[4455], [4455]]);
  });

  test.each([
    ["case and spacing", ["ab  c", "ÉA", "x"], ["éa", "AB C"], [1, 0, null]],
    ["numbers among texts", [7, 8, 9], ["a", "b", "8.0", "7"], [3, 2, null]],
    ["text among numbers", [1, 2, 3, 4, 5, "a17"], ["A17", 1, 2, 3, 4, 6], [1, 2, 3, 4, null, 0]],
    ["leading zeros", ["007", "7", "07"], ["7", "007"], [1, 0, null]],
    ["long ids", ["12345678901234567891", "12345678901234567892"], ["12345678901234567892", "1"], [null, 0]],
    ["dates in two spellings", ["2024-03-15", "2024-03-16"], ["16 Mar 2024", "17 Mar 2024"], [null, 0]],
    ["dates among texts", ["2024-03-15", "2024-03-16"], ["soon", "late", "2024-03-16"], [null, 2]],
    ["yes and TRUE", ["Yes", "No"], ["FALSE", "TRUE"], [1, 0]],
    ["empty keys", ["a", "", "b"], ["", "b", ""], [null, null, 1]],
  ])("keys: %s", async (_, left, right, found) => {
    expect((await lookUp(left, right)).found).toEqual(found);
  });

  test("unmatched keys are named, with one that nearly matches", async () => {
    const { report } = await lookUp([7, 8, 7, ""], ["007", "009"]);
    expect(warningText(report, "unmatched-keys")).toMatch(/3 rows have a Key .*"7" and "8".*"7" is not "007"/);
    expect(warningText(report, "blank-keys")).toMatch(/Key is empty in 1 row \(A5\).* Its new columns/);
    expect(warningText(report, "columns-renamed")).toMatch(/N is N_2/);
  });

  test("a key that stands twice is refused, unless case tells them apart", async () => {
    expect(await refusalOf(lookUp(["x"], ["aB", "x", "Ab"]))).toMatch(/"aB" .*A2 and A4.*--many.*--match-case/);
    expect((await lookUp(["Ab", "ab"], ["aB", "Ab"], { matchCase: true })).found).toEqual([1, null]);
  });

  test("keys that cannot be compared are refused, and numbers too long to be exact pointed out", async () => {
    expect(await refusalOf(lookUp(["2024-01-31"], [5]))).toMatch(/holds dates/);
    const ids = tableFromRecords([{ Id: 2 ** 60 }]);
    expect(warningCodes((await shape.join(ids, { with: ids, on: ["Id"] })).report)).toContain("keys-rounded");
    expect(await refusalOf(shape.join(ids, { with: await csv("Ids,A", "1,2"), on: ["Id"] }))).toMatch(
      /Did you mean "Ids"/,
    );
  });

  test("names may hold commas and equals signs", async () => {
    const [left, right] = [await csv('"a,b",c=d,e', "1,2,3"), await csv("x,c=d,e,v,w", "1,2,3,4,5")];
    for (const on of [["a,b=x", "c=d"], ["c=d,e"], ["c=d=c=d,e=e"]])
      expect(columnValues((await shape.join(left, { with: right, on, bring: ["w"] })).table, "w")).toEqual([5]);
  });

  test("rows keep their ids and addresses, and the second table's warnings say where they are from", async () => {
    const left = await csv("Key,Text", "a,1", "b,2", "c,3");
    const right = await csv("Key,Size,Other", ...["b", "c", "d", "e", "f"].map((key) => `${key},1,1`), "g,big,odd");
    const { table, report } = await shape.join(left, { with: right, on: ["Key"], keep: "matched", bring: ["Size"] });
    expect([[...table.rowIds], [...table.sheetRows]]).toEqual([
      [2, 3],
      [2, 3],
    ]);
    expect(table.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/^In the data: .*Size.*B7/)]);
    expect(report.warnings[0].message).toBe(table.warnings[0].message);
  });

  test("all rows of both tables, with the keys of the second", async () => {
    const [left, right] = [await csv("Key,A", "1,p", "2,q"), await csv("Id,B", "x,r", "2,s", "y,t")];
    const { table } = await shape.join(left, { with: right, on: ["Key=Id"], keep: "all" });
    expect(rowsOf(table)).toEqual([
      ["Key", "A", "B"],
      ["1", "p", null],
      ["2", "q", "s"],
      ["x", null, "r"],
      ["y", null, "t"],
    ]);
  });

  test("ten billion pairs are counted and refused, not made", async () => {
    const same = tableFromRecords(Array.from({ length: 100_000 }, () => ({ Key: 1 })));
    expect(await countMatches(same, same, { on: ["Key"] })).toMatchObject({ pairs: 1e10, repeatedKeys: { total: 1 } });
    expect(await refusalOf(shape.join(same, { with: same, on: ["Key"], many: true }))).toMatch(
      /10,000,000,000 rows.*--max-rows/,
    );
  });

  test("any join equals a nested loop", async () => {
    const record = fc.record({ K: fc.constantFrom("a", "A", "b", "c", null), J: fc.constantFrom(0, -0, 1, 2.5, null) });
    const side = fc.array(record, { minLength: 1, maxLength: 12 });
    const isMatch = (a, b) => a.K !== null && a.J !== null && a.K.toLowerCase() === b.K?.toLowerCase() && a.J === b.J;
    const check = async (left, right, keep) => {
      const wanted = left.flatMap((one, L) => {
        const pairs = right.flatMap((other, R) => (isMatch(one, other) ? { L, R } : []));
        return pairs.length > 0 || keep === "matched" ? pairs : { L, R: null };
      });
      if (keep === "all")
        right.forEach((other, R) => left.some((one) => isMatch(one, other)) || wanted.push({ L: null, R }));
      const { table } = await shape.join(tableFromRecords(left.map((one, L) => ({ ...one, L }))), {
        with: tableFromRecords(right.map((one, R) => ({ ...one, R }))),
        on: ["K", "J"],
        many: true,
        keep,
      });
      expect(tableToRecords(table).map(({ L, R }) => ({ L, R }))).toEqual(wanted);
    };
    await fc.assert(fc.asyncProperty(side, side, fc.constantFrom("left", "matched", "all"), check), {
      seed: 1,
      numRuns: 300,
    });
  });

  test("many distinct keys of two parts find their rows", async () => {
    const records = Array.from({ length: 40_000 }, (_, at) => ({ A: at * 0.1, B: (at * 2 ** 32) % 1e13, N: at }));
    const { table } = await shape.join(tableFromRecords(records.toReversed()), {
      with: tableFromRecords(records),
      on: ["A,B"],
    });
    expect(columnValues(table, "N_2")).toEqual(columnValues(table, "N"));
  });
});

describe("shape append", () => {
  test("columns match by name, and those that differ are pointed out", async () => {
    const tables = [await csv("Code,Units,Note", "1.10,2,", "5,3,"), await csv("note,code,Unit", "late,x,4")];
    const { table, report } = await shape.append(tables[0], { with: [tables[1]], sourceColumn: "File" });
    expect(rowsOf(table)).toEqual([
      ["Code", "Units", "Note", "Unit", "File"],
      ["1.10", 2, null, null, "the data"],
      ["5", 3, null, null, "the data"],
      ["x", null, "late", 4, "the data (2)"],
    ]);
    expect(warningText(report, "types-differ")).toMatch(/^Code holds numbers in .*, but text in [^\n]*$/);
    expect(warningText(report, "columns-differ")).toMatch(/If its "Unit" is "Units"/);
    expect([...table.rowIds]).toEqual([1, 2, 3]);
  });

  test.each([
    ["dates", ["25/01/2024", "26/01/2024"], ["03/02/2024"], ["2024-01-25", "2024-01-26", "2024-02-03"]],
    ["numbers", ["1,5", "2,25"], ["1,250"], [1.5, 2.25, 1.25]],
  ])("%s that one file leaves in doubt are read as in the other", async (kind, sure, doubtful, values) => {
    const [first, second] = await Promise.all(
      [sure, doubtful].map((cells) => csv("X\tY", ...cells.map((cell) => `${cell}\ty`))),
    );
    const { table, report } = await shape.append(first, { with: [second] });
    expect(columnValues(table, "X")).toEqual(values);
    expect(warningText(report, `ambiguous-${kind}`)).toMatch(/^[^\n]*as in the data\.$/);
    expect(columnValues((await shape.append(second, { with: [first] })).table, "X")[0]).toEqual(values[2]);
  });

  test("one table given twice is pointed out, and written row ids are not data", async () => {
    const written = await csv("Row ID,X", "4,1", "9,2");
    const { table, report } = await shape.append(written, { with: [written] });
    expect([rowsOf(table).flat(), warningCodes(report)]).toEqual([["X", 1, 2, 1, 2], ["table-repeated"]]);
  });
});
