import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { explore, exportModel, predict, score, sectionRows, shape, tableFromRecords } from "../../src/index.ts";
import { scratch, sheetminer } from "../support/command.ts";
import { expectClose, refusalOf, warningText } from "../support/reports.ts";
import { columnValues, csv, rowsOf, warningCodes } from "../support/tables.ts";

const orders = await csv(
  "Units,Price,Product,Date",
  "4,2.5,Lamp,2024-01-31",
  "0,10,desk,2023-03-15",
  ",3,LAMP,2024-02-01",
  "2,8,,2024-02-29",
);

describe("compute", () => {
  test("later formulas see earlier ones, and a name that exists is replaced in its place", async () => {
    const column = ["price=[Price]*2", "Total==[Units]*[Price]", "Total=[Total]+1"];
    const { table, report } = await shape.compute(orders, { column });
    expect(rowsOf(table).slice(0, 2)).toEqual([
      ["Units", "Price", "Product", "Date", "Total"],
      [4, 5, "Lamp", "2024-01-31", 21],
    ]);
    expect(sectionRows(report, "formulas").map(({ column: name, missing }) => [name, missing])).toEqual([
      ["Price", 0],
      ["Total", 1],
    ]);
  });

  test("errors are counted by column", async () => {
    const { report } = await shape.compute(orders, { column: ["Each=[Price]/[Units]", "Log=LN([Units]-2)"] });
    expect(warningText(report, "formula-errors").match(/^The .*?\)/gm)).toEqual([
      'The formula for "Each" met a division by zero in 1 row (row 3)',
      'The formula for "Log" met a number that a function cannot take in 2 rows (row 3 and row 5)',
    ]);
  });

  test("a column that is empty this month can still be compared", async () => {
    const column = ["a=IFERROR([Rebate]>5,FALSE)"];
    const empty = tableFromRecords([{ Id: 1, Rebate: null }]);
    expect(columnValues((await shape.compute(empty, { column })).table, "a")).toEqual([false]);
    expect(columnValues((await shape.compute(empty, { column: ['a=[Rebate]="x"'] })).table, "a")).toEqual([null]);
  });

  test("text stays text in a file, and commas survive the command line", () => {
    const cwd = scratch();
    writeFileSync(join(cwd, "in.csv"), "__proto__,n\n'; DROP TABLE t; --,1\n");
    const column = 'constructor=IF([n]=1,[__proto__]&",""",2)';
    const { status, stderr } = sheetminer(`shape compute in.csv --column '${column}' --out out.csv`, { cwd });
    expect(status, stderr).toBe(0);
    expect(readFileSync(join(cwd, "out.csv"), "utf8")).toContain(`,1,"'; DROP TABLE t; --,"""`);
  });
});

describe("a model fitted after compute", async () => {
  const training = tableFromRecords(
    [1, 2, 3, 4, 5, 6].map((n) => ({
      n,
      Code: `0${n}`.padEnd(2 + (n % 3), "0"),
      Unused: n,
      y: 3 * Math.log(n) + (n % 3),
    })),
  );
  const column = ["n=LN([n])", "Half=[Unused]/2", "Length=LEN([Code])-2"];
  const { table } = await shape.compute((await shape.filter(training, { where: "[n]>1" })).table, { column });
  const { pipeline } = await predict.linear(table, { target: "y", inputs: ["n", "Length"] });

  test("takes raw records, asks only for what it uses, and scores those that the filter would drop", async () => {
    expect(pipeline.inputs.map(({ name }) => name)).toEqual(["n", "Code"]);
    const { report } = await score(JSON.parse(JSON.stringify(pipeline)), await csv("Code,n", "100,1", "10,2"));
    expectClose(
      sectionRows(report, "records").map(({ predicted }) => predicted),
      [1, 3 * Math.log(2)],
      1e-9,
      1e-9,
    );
  });

  test("does not apply a formula twice", async () => {
    const { report } = await score(pipeline, table);
    expectClose(
      sectionRows(report, "records").map(({ predicted }) => predicted),
      columnValues(table, "y"),
    );
    const { table: part } = await shape.compute(training, { column: ["n=LN([n])"] });
    const { table: both } = await shape.compute(training, { column: ["n=LN([n])", "m=[n]^2"] });
    const fit = await predict.linear(both, { target: "y", inputs: ["n", "m"] });
    expect(await refusalOf(score(fit.pipeline, part))).toContain("only a part");
  });

  test("says why a record has no prediction", async () => {
    const { report } = await score(pipeline, await csv("Code,n", "x,0", "x,", "x,many"));
    expect(sectionRows(report, "records").map(({ note }) => note)).toEqual([
      "n has no value (its formula met a number that a function cannot take): no prediction",
      "n is empty: no prediction",
      'n has "many" (not a usable number): no prediction',
    ]);
  });

  test("follows --map", async () => {
    const { model } = await shape.compute(training, { column: ["Twice=[n]*2"] });
    const mapped = await score(model, tableFromRecords([1, 2, 4].map((k) => ({ k, y: k * 6 }))), { map: ["n=k"] });
    const fit = await predict.linear(mapped.table, { target: "y", inputs: ["Twice"] });
    const { report } = await score(fit.pipeline, tableFromRecords([{ k: 10 }]));
    expectClose(sectionRows(report, "records")[0].predicted, 60);
  });

  test("warns of a computed target, and of an input that reads the target", async () => {
    const made = await shape.compute(training, { column: ["Log=LN([y]+1)", "Ratio=[y]/[n]"] });
    const ofTarget = (await predict.linear(made.table, { target: "Log", inputs: ["n"] })).report;
    expect(warningText(ofTarget, "target-transformed")).toContain("values of the formula LN([y]+1)");
    expect(warningCodes(ofTarget)).not.toContain("target-leak");
    const leaking = (await predict.linear(made.table, { target: "y", inputs: ["Ratio"] })).report;
    expect(warningText(leaking, "target-leak")).toContain('"Ratio"');
  });

  test("is refused by the name of a function that an export lacks, and warned of letters that an engine may not know", async () => {
    const fitted = async (formula) => {
      const made = await shape.compute(training, { column: [`x=${formula}`] });
      return (await predict.linear(made.table, { target: "y", inputs: ["x"] })).pipeline;
    };
    const sql = { as: "sql", dialect: "sqlite", table: "t" };
    expect(await refusalOf(exportModel(await fitted("LEN(PROPER([Code]))"), sql))).toMatch(
      /^SQLite cannot express PROPER/,
    );
    expect(await refusalOf(exportModel(await fitted("VALUE([Code])"), { as: "pmml" }))).toMatch(
      /^PMML cannot express VALUE/,
    );
    expect(warningCodes(await exportModel(await fitted("LEN(UPPER([Code]))"), sql))).toEqual(["case-partly-matched"]);
  });
});

describe("filter", () => {
  test("keeps the rows where the condition is true, and says where it is missing", async () => {
    const { table, report } = await shape.filter(orders, { where: '=[Product]<>"lamp"' });
    expect([...table.rowIds]).toEqual([2]);
    expect(warningText(report, "condition-missing")).toContain("in 1 row (row 5), with Product missing");
  });

  test("points out a value that the column does not have", async () => {
    const { report } = await shape.filter(orders, { where: 'AND([Price]>0,[Product]="dsek")' });
    expect(warningCodes(report)).toContain("no-rows-left");
    expect(warningText(report, "no-such-value")).toContain('Did you mean "desk"?');
  });

  test("refuses what is no condition", async () => {
    expect(await refusalOf(shape.filter(orders, { where: "[Product]" }))).toContain("A condition is needed");
  });

  test("all of several --where must hold", () => {
    const cwd = scratch();
    writeFileSync(join(cwd, "in.csv"), "n\n1\n2\n3\n");
    const { stdout } = sheetminer("shape filter in.csv --where =[n]>1 --where [n]<3 --json", { cwd });
    expect(stdout).toMatch(/3 rows came in, and 1 went out/);
  });

  test("a chart's filter takes a formula", async () => {
    const { report } = await explore.bar(orders, { x: "Product", filter: ["[Price]/[Units]<1", "Date>=2024-01-01"] });
    expect(JSON.stringify(report.sections[0])).toContain("1 row of 4");
    expect(warningText(report, "formula-errors")).toContain("The condition met a division by zero");
  });
});
