import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { forecast, parseTable, predict, sample, score, sectionRows, transform } from "../../src/index.ts";
import { readTable, scoreFile, writeTable } from "../../src/node/index.ts";
import { scratch, sheetminer } from "../support/command.ts";
import { expectClose, warningText } from "../support/reports.ts";
import { columnValues, csv, warningCodes } from "../support/tables.ts";

const count = (length, make) => Array.from({ length }, (_, at) => make(at));
const dayOf2023 = (day) => new Date(Date.UTC(2023, 0, 1 + day)).toISOString().slice(0, 10);

/** y is the day of the year, from 0. */
const DAY_FIRST = [
  "When,y",
  ...count(
    20,
    (at) =>
      `${dayOf2023(16 * at)
        .split("-")
        .toReversed()
        .join("/")},${16 * at}`,
  ),
];
/** y is twice x. */
const GERMAN = ["x\ty", ...count(12, (at) => `${at * 300},5\t${at * 600 + 1}`)];
const VERSIONS = ["v,y", ...count(24, (at) => `${["1.1", "1.10", "7", "beta"][at % 4]},${(at % 4) * 100}`)];
const PLAIN = ["x,y", ...count(12, (at) => `${at}.5,${2 * at + 1}`)];

const fit = async (lines, options) =>
  JSON.parse(
    JSON.stringify((await predict.linear(await parseTable(lines.join("\n"), options), { target: "y" })).model),
  );

async function expectScores(model, records, wanted, codes = []) {
  const { table, report } = await score(model, await records);
  expectClose(columnValues(table, "Predicted y"), wanted, 1e-6, 1e-6);
  expect(warningCodes(report)).toEqual(codes);
  return report;
}

describe("the model's spelling breaks ties", () => {
  test("of day and month", async () => expectScores(await fit(DAY_FIRST), csv("When,Ref", "01/12/2023,a"), [334]));
  test("of point and comma", async () => {
    await expectScores(await fit(GERMAN), csv("x\tRef", "1.234\ta", "2\tb"), [2468, 4]);
    await expectScores(await fit(GERMAN), csv("x\tRef", "1,234\ta"), [2.468]);
    await expectScores(await fit(PLAIN.map((line) => line.replace(",", ";"))), csv("x;Ref", "1.250;a"), [2.5]);
  });
  test("in a mapped column, while other columns keep their warnings", async () => {
    const records = await csv("Day,Other", "01/12/2023,02/03/2023");
    const { table, report } = await score(await fit(DAY_FIRST), records, { map: ["When=Day"] });
    expect(columnValues(table, "Day")).toEqual(["2023-12-01"]);
    expect(report.warnings.map(({ message }) => message)).toEqual([expect.stringContaining("dates in Other")]);
  });
  test("after rows were taken, and after Parquet", async () => {
    const { table } = await sample(await csv("When,Ref", "01/12/2023,a", "01/12/2023,b"), { size: 1 });
    await expectScores(await fit(DAY_FIRST), table, [334]);
    const path = join(scratch(), "new.parquet");
    await writeTable(path, table);
    await expectScores(await fit(DAY_FIRST), readTable(path), [334]);
  });
  test("for a learner's own new records", async () => {
    const { table, report } = await predict.linear(await csv(...DAY_FIRST), {
      target: "y",
      score: await csv("When,Ref", "01/12/2023,a"),
    });
    expectClose(columnValues(table, "Predicted y"), [334], 1e-6);
    expect(warningCodes(report)).not.toContain("ambiguous-dates");
  });
  test("for a forecast's newer observations", async () => {
    const history = await csv("Day\tv", ...count(20, (at) => `${at + 12}/01/2024\t${at + 1000},5`));
    const { model } = await forecast.doubleExponential(history, { time: "Day", value: "v" });
    const next = await forecast.next(model, await csv("Day\tv", "01/02/2024\t1.021"));
    expect([next.model.latest, next.model.spellings, next.report.warnings]).toEqual([
      { time: "2024-02-01", value: 1021 },
      model.spellings,
      [],
    ]);
  });
  test("and times are moved to UTC if the model's were", async () => {
    const hours = count(12, (at) => `2024-03-31 ${10 + at}:00${at < 6 ? "Z" : "+01:00"},${at < 6 ? at : at - 1}`);
    await expectScores(await fit(["t,y", ...hours]), csv("t,Ref", "2024-03-31 14:00+01:00,a"), [3]);
  });
});

describe("the new file has the first word", () => {
  test("by its cells", async () =>
    expectScores(await fit(DAY_FIRST), csv("When,Ref", "01/12/2023,a", "01/13/2023,b"), [11, 12]));
  test("by an option", async () =>
    expectScores(await fit(DAY_FIRST), parseTable("When,Ref\n01/12/2023,a", { dateOrder: "mdy" }), [11]));
  test("by its other columns, with a warning", async () => {
    const report = await expectScores(await fit(GERMAN), csv("x,Ref", "1.234,0.5"), [2.468], ["ambiguous-numbers"]);
    expect(warningText(report, "ambiguous-numbers")).toMatch(/--decimal comma, as the model's were/);
  });
});

describe("inputs get the model's types", () => {
  test("1.10 is not 1.1, though 7.0 is 7", async () => {
    const model = await fit(VERSIONS);
    await expectScores(model, csv("v,Ref", "1.10,a"), [100]);
    await expectScores(model, csv("v,Ref", "1.10,a", "1.1,b"), [100, 0]);
    await expectScores(model, csv("v,Ref", "7.0,a"), [200]);
  });
  test("NA is a category or a missing value, as it was in training", async () => {
    const lines = (levels) => ["v,y", ...count(24, (at) => `${levels[at % 3]},${(at % 3) * 100}`)];
    await expectScores(await fit(lines(["low", "high", "NA"])), csv("v,n", "NA,NA", "high,1"), [200, 100]);
    const { table } = await score(await fit(lines(["low", "high", "mid"])), await csv("v,n", "NA,2", "high,1"));
    expect(columnValues(table, "v")).toEqual([null, "high"]);
  });
  test("numbers that look like codes are numbers", async () => {
    await expectScores(await fit(PLAIN), csv("x,Ref", "1.10,a", "1.1,b"), [2.2, 2.2]);
    await expectScores(await fit(PLAIN), csv("x,Ref", "007,a", "$2,b"), [14, 4]);
  });
  test("one odd cell in a short file does not spoil the others", async () => {
    const { table } = await score(await fit(DAY_FIRST), await csv("When,Ref", "01/12/2023,a", "soon,b"));
    expect(columnValues(table, "When")).toEqual(["2023-12-01", null]);
  });
  test("dates that were asked for", async () => {
    const lines = ["When,y", ...count(9, (at) => `${dayOf2023(9 * at).replaceAll("-", "")},${9 * at}`)];
    await expectScores(await fit(lines, { type: ["When=date"] }), csv("When,Ref", "20231201,a"), [334]);
  });
});

describe("stored spellings", () => {
  test("are only those that say something, so a plain file's model stays format 1", async () => {
    const [plain, german] = [await fit(PLAIN), await fit(GERMAN)];
    expect([plain.format, plain.spellings]).toEqual([1, undefined]);
    expect([german.format, german.spellings]).toEqual([2, [{ name: "x", decimal: "comma" }]]);
  });

  test("stand once in a pipeline, which still knows the steps that a table has been through", async () => {
    const scaled = await transform.rescale(await csv(...GERMAN), { inputs: ["x"] });
    const { pipeline } = await predict.linear(scaled.table, { target: "y" });
    expect(JSON.stringify(pipeline).match(/"spellings"/g)).toHaveLength(1);
    const records = await csv("x\tRef", "1.234\ta");
    await expectScores(pipeline, records, [2468]);
    await expectScores(pipeline, (await score(scaled.model, records)).table, [2468]);
  });

  test("survive commands that hand a table on as Parquet", () => {
    const cwd = scratch();
    writeFileSync(
      join(cwd, "a.csv"),
      ["x\tz\ty", ...count(12, (at) => `${at * 300},5\t${at % 5},5\t${at * 600 + 1}`)].join("\n"),
    );
    for (const line of [
      "transform rescale a.csv --inputs x --out b.parquet --save-model b.json",
      "predict linear b.parquet --target y --after b.json --save-model c.json",
    ])
      expect(sheetminer(line, { cwd }).status).toBe(0);
    expect(JSON.parse(readFileSync(join(cwd, "c.json"), "utf8")).spellings).toEqual(
      ["x", "z"].map((name) => ({ name, decimal: "comma" })),
    );
  });
});

describe("columns that the model does not read", () => {
  const header = "x,Price,Phone,When,Share,Flag,Gap,Name,Thousands";
  const rows = [
    '1,2.50,+4420123456,2024-01-01T10:00:00.123456+02:00,5%,YES,NA,é,"1,234"',
    '2,-$3.10,+4420123457,25/03/2024 10:00,0.10,no,#N/A," b ",7.50',
  ];

  test("are written back as they were typed, and keep their types in the result", async () => {
    const [path, result] = [join(scratch(), "out.csv"), await score(await fit(PLAIN), await csv(header, ...rows))];
    await writeTable(path, result.table);
    expect(readFileSync(path, "utf8").split("\n").slice(1, 3)).toEqual(
      rows.map((row, at) => expect.stringContaining(`${at + 1},${row},`)),
    );
    expect(columnValues(result.table, "Price")).toEqual([2.5, -3.1]);
    expect(sectionRows(result.report, "records")).toHaveLength(2);
  });

  test("whatever their digits and marks", async () => {
    const model = await fit(PLAIN);
    const digits = fc.stringMatching(/^-?(0|[1-9]\d{0,3})([.,]0{0,7}\d{1,4})?$/);
    const path = join(scratch(), "out.csv");
    const property = fc.asyncProperty(fc.array(digits, { minLength: 1 }), async (cells) => {
      const records = await csv("x\tid\tother", ...cells.map((cell) => `1\ta\t${cell}`));
      await writeTable(path, (await score(model, records)).table);
      expect(columnValues(await readTable(path, { type: ["other=text"] }), "other")).toEqual(cells);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("in a file that streams too, whose inputs are read alike in every batch", async () => {
    const [input, output] = ["in.csv", "out.csv"].map((name) => join(scratch(), name));
    const lines = count(200_000, (at) => `01/12/2023,${(at / 8).toFixed(2)},$${at % 7}.00,a`);
    writeFileSync(input, ["When,Size,Price,Ref", ...lines].join("\n"));
    const report = await scoreFile(await fit(DAY_FIRST), input, output);
    const written = readFileSync(output, "utf8").trimEnd().split("\n").slice(1);
    const isRight = (line, at) => line.startsWith(`${at + 1},2023-12-01,${lines[at].slice(11)},`);
    expect([written.length, written.find((line, at) => !isRight(line, at)), report.warnings]).toEqual([
      200_000,
      undefined,
      [],
    ]);
  });
});

test.each([
  [
    ["45:00", "1:05:00"],
    [45, null],
  ],
  [
    ["1:05:00", "1:10:00"],
    [null, null],
  ],
])("a duration with other parts than the model's is not read in another unit: %j", async (cells, wanted) => {
  const model = await fit(["Duration,y", ...count(6, (at) => `${25 + 5 * at}:00,${25 + 5 * at}`)]);
  const { table, report } = await score(model, await csv("Duration", ...cells));
  expect(columnValues(table, "Predicted y").map((value) => value && Math.round(value))).toEqual(wanted);
  expect(warningText(report, "rows-not-scored")).toMatch(/"1:05:00".*not a usable number.*--missing use/);
});

test("Y and N are yes and no, for an input of yes and no", async () => {
  const model = await fit(["Flag,y", ...count(6, (at) => (at % 2 ? "yes,5" : "no,1"))]);
  await expectScores(model, csv("Flag", "N", "Y", "1"), [1, 5, 5]);
});

test("a category that is matched in spite of its case is not said to be kept apart", async () => {
  const model = await fit(["Colour,y", ...count(6, (at) => (at % 2 ? "Red,5" : "Blue,1"))]);
  await expectScores(model, csv("Colour", "Red", "red"), [5, 5], ["category-matched"]);
});

test("a record's Note names every bad value, but only counts its empty cells beyond three", async () => {
  const read = (text) => parseTable(new TextEncoder().encode(text));
  const lines = Array.from({ length: 30 }, (_, row) => [1, 2, 3, 4, 5, 6, 7].map((k) => Math.sin(k * k * row)));
  const training = await read(["a,b,c,d,e,f,y", ...lines].join("\n"));
  const records = await read("a,b,c,d,e,f\n1,1,1,1,1,1\n,,,,,x\n,,,,1,1");
  const notes = async (missing) => {
    const { model } = await predict.linear(training, { target: "y", missing });
    return columnValues((await score(model, records)).table, "Note").slice(1);
  };
  expect(await notes("drop")).toEqual([
    'a is empty; b is empty; c is empty; f has "x" (not a usable number); 2 more cells are empty',
    "a is empty; b is empty; c is empty; 1 more cell is empty",
  ]);
  expect((await notes("use"))[1]).toMatch(/^(\w is empty: [^;]+; ){3}1 more cell is empty$/);
});
