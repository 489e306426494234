import { beforeAll, expect, test } from "vitest";
import { predict, score, shape } from "../../src/index.ts";
import { readTable, runRecipe, shapeDatabase } from "../../src/node/index.ts";
import { COLUMNS, generatedFormulas, RECORDS } from "../expression/generated.ts";
import { cellsOf, type TestEngine } from "./engine.ts";
import { ORDER_COLUMNS, orderRows } from "./orders.ts";
import { ODD_NAME, ODD_TEXT } from "./reading-suite.ts";

const GENERATED = 15;

/** Numbers to 11 digits, since engines add in another order. */
const rounded = (cell) => (typeof cell === "number" ? Number(cell.toPrecision(11)) : cell);

/** In the engine, rows have no place in a sheet to be named by. */
const warningsOf = ({ warnings }) =>
  warnings.map(({ code, message }) => [code, message.replace(/ \((?:row|record)s? [^)]*\)/g, "")]);

const errorsOf = (report) => warningsOf(report).filter(([code]) => code === "formula-errors");
const factsOf = ({ sections }) => sections.find(({ id }) => id === "rows").facts;
const summaryOf = ({ sections }) => sections[0].sentences.join(" ");

const FILTERS = [
  '[region]="NORTH"',
  '[customer]="ÉMILE"',
  'OR([units]/[returns]>2, [note]="\'); drop table sm_orders; --", [note]="sm__v0")',
  "AND(YEAR([placed])=2024, NOT(ISBLANK([region])), HOUR([placed])>=12)",
  '[day]>="2023-12-15"',
  '[region]="Sout"',
];

const FORMULAS = [
  ["Total=[units]*[price]", "Half=[units]/2", "Share=[Total]/[returns]", "units=-[units]"],
  ["Root=SQRT([units])+1/[returns]", "Safe=IFERROR([units]/[returns], -1)", "Chosen=IF([returns]=0, LN([units]), 0)"],
  ['Label=" "&[region]&": "&[units]', "Short=LEFT([customer], 2)", "Amount=VALUE([note])", "Large=[units]>=4"],
  ["Due=EDATE([day], 1)", "Later=[placed]+0.25", "Age=DATE(2025, 1, 1)-[day]", "Old=[day]-30000", "Nothing=1/0"],
];

const ADDITIVE = [
  "n=ROWS()",
  "Spend=SUM([units]*[price])",
  "Mean=AVERAGE([price])",
  "Low=MIN([units])",
  "Latest=MAX([placed])",
  "Notes=COUNTA([note])",
  "Rate=SUM([units]/[returns])",
  "Ratio=SUM([returns])/SUM([units]=-1)",
  "Two=SUM(2)",
];
const OTHERS = [
  "Middle=MEDIAN([price])",
  "High=PERCENTILE([price], 0.9)",
  "Spread=STDEV([price])",
  "Midday=MEDIAN([placed])",
  "Regions=DISTINCTCOUNT([region])",
  "Sizes=DISTINCTCOUNT([units])",
  "Opening=FIRST([note])",
  "Closing=LAST([units])",
];

const GROUPINGS = [
  { column: [...ADDITIVE, ...OTHERS] },
  { by: ["customer"], column: [...ADDITIVE, ...OTHERS] },
  { by: ["region", "units"], matchCase: true, column: ["n=ROWS()", "Middle=MEDIAN([price])", "Twice=2*[units]"] },
  { by: ["placed"] },
  ...["day", "week", "quarter", "year"].map((every) => ({ time: "placed", every })),
  { by: ["region"], time: "day", every: "month", column: ["Units=SUM([units])"] },
  { time: "day", every: "month", fillPeriods: true, column: [...ADDITIVE, "Sizes=DISTINCTCOUNT([units])"] },
];

/** Filters, formulas and groups inside the engine, against the same steps on the rows once they are read. */
export function shapingSuite(engine: () => TestEngine, create = (...given) => engine().create(...given)) {
  const table = "sm_orders";
  let orders;
  beforeAll(async () => {
    await create(table, ORDER_COLUMNS, orderRows(300));
    orders = await readTable(engine().input, {
      query: `SELECT * FROM ${engine().quote(table)} ORDER BY ${engine().quote("id")}`,
    });
  });
  // ClickHouse has no primary keys, and no row numbers by which to find a key's first spelling.
  const isClickhouse = () => engine().name === "clickhouse";
  const inEngine = (verb, options) =>
    shapeDatabase(verb, engine().input, { table, ...(isClickhouse() && { key: ["id"] }), ...options });

  function contentOf(result) {
    return Object.entries(cellsOf(result)).map(([name, cells], at) => [
      name,
      result.columns[at].type,
      cells.map(rounded),
    ]);
  }

  async function expectSame(verb, options) {
    const [found, expected] = [await inEngine(verb, options), await shape[verb](orders, options)];
    expect(summaryOf(found.report)).toContain(`${summaryOf(expected.report)} The work was done inside`);
    expect(contentOf(found.table)).toEqual(contentOf(expected.table));
    expect([factsOf(found.report), warningsOf(found.report)]).toEqual([
      factsOf(expected.report),
      warningsOf(expected.report),
    ]);
    if (!isClickhouse()) expect(found.table.rowIds).toEqual(expected.table.rowIds);
    return found;
  }

  test.each(FILTERS)("filter %s", (where) => expectSame("filter", { where }));
  test.each(FORMULAS.map((column) => [column]))("compute %j", (column) => expectSame("compute", { column }));
  test.each(GROUPINGS)("group %j", (options) => expectSame("group", options));

  test("generated formulas meet the same errors", async () => {
    const types = { number: "number", text: "text", date: "stamp", boolean: "whole" };
    const columns = Object.entries(COLUMNS);
    const stored = (cell, type) => {
      if (cell === null || type === "number" || type === "text") return cell;
      return type === "boolean" ? Number(cell) : `${cell}T00:00:00`.slice(0, 19);
    };
    const rows = RECORDS.map((record, id) => [id, ...columns.map(([name, type]) => stored(record[name], type))]);
    await create(
      `${table}_made`,
      { id: "whole", ...Object.fromEntries(columns.map(([name, type]) => [name, types[type]])) },
      rows,
    );
    const records = await readTable(engine().input, { table: `${table}_made` });
    let compared = 0;
    for (const formula of generatedFormulas(150).toReversed()) {
      const options = { column: [`made=${formula}`] };
      // Those of a boolean may not suit the column of 0 and 1 that stands for it here.
      const expected = await shape.compute(records, options).catch(() => undefined);
      if (!expected || errorsOf(expected.report).length === 0) continue;
      const found = await inEngine("compute", { ...options, table: `${table}_made` }).catch((error) => error);
      if (/cannot express|leaves some beyond A to Z/.test(found.message ?? "")) continue;
      expect([formula, found.message ?? errorsOf(found.report)]).toEqual([formula, errorsOf(expected.report)]);
      if (++compared === GENERATED) break;
    }
    expect(compared).toBe(GENERATED);
  });

  test("prices add up to the cent", async () => {
    const { table: totals } = await inEngine("group", { column: ["Sum=SUM([price])"] });
    const cents = orderRows(300).reduce((sum, row) => sum + Math.round(100 * Number(row[7])), 0);
    expect(cellsOf(totals).Sum).toEqual([cents / 100]);
  });

  test("a table without rows has totals, and no groups", async () => {
    await create(`${table}_none`, ORDER_COLUMNS, []);
    const options = {
      table: `${table}_none`,
      column: ["n=ROWS()", "Sum=SUM([units])", "Low=MIN([units])", "Middle=MEDIAN([units])"],
    };
    expect(cellsOf((await inEngine("group", options)).table)).toEqual({
      n: [0],
      Sum: [0],
      Low: [null],
      Middle: [null],
    });
    expect((await inEngine("group", { ...options, by: ["region"] })).table.rowCount).toBe(0);
  });

  test("names and texts stay what they are", async () => {
    await create(`${table}_odd`, { id: "whole", [ODD_NAME]: "text" }, [
      [1, ODD_TEXT],
      [2, "other"],
    ]);
    const [column, text] = [`[${ODD_NAME.replace(/['[\]#]/g, "'$&")}]`, `"${ODD_TEXT.replaceAll('"', '""')}"`];
    const { table: kept } = await inEngine("filter", { table: `${table}_odd`, where: `${column}=${text}` });
    expect(cellsOf(kept)).toEqual({ id: [1], [ODD_NAME]: [ODD_TEXT] });
  });

  test("a formula too long to write out in one piece", async () => {
    const column = ["d0=[day]", ...[1, 2, 3].map((at) => `d${at}=EOMONTH([d${at - 1}], [returns])`)];
    await expectSame("compute", { column });
  });

  test("what the engine lacks is refused by name, and works in memory", async () => {
    const options = { column: ["Name=PROPER([customer])"] };
    const expected = contentOf((await shape.compute(orders, options)).table).at(-1)[2];
    if (engine().name === "sqlite") await expectSame("compute", options);
    else await expect(inEngine("compute", options)).rejects.toThrow(/cannot express PROPER\. .* add --in-memory/);
    const { table: read } = await inEngine("compute", { ...options, inMemory: true });
    expect(cellsOf(read).Name.toSorted()).toEqual(expected.toSorted());
  });

  test("letters beyond A to Z change their case, or are refused", async () => {
    const outcome = await expectSame("compute", { column: ["Loud=UPPER([customer])"] }).catch((error) => error);
    // Under the locale C, it knows only A to Z.
    if (engine().name === "postgresql" && outcome.code) expect(outcome.message).toContain("leaves some beyond A to Z");
    else expect(outcome).toHaveProperty("table");
  });

  test("FIRST needs an order", async () => {
    const query = `SELECT * FROM ${engine().quote(table)}`;
    const first = (more) => shapeDatabase("group", engine().input, { query, column: ["Day=FIRST([day])"], ...more });
    await expect(first({})).rejects.toThrow(/FIRST and LAST need an order.*--key/);
    expect(cellsOf((await first({ key: ["day"] })).table).Day).toEqual([cellsOf(orders).day.toSorted()[0]]);
  });

  test("more rows than may be held are refused, and more may be grouped", async () => {
    await expect(inEngine("filter", { where: "[id]>0", maxRows: 100 })).rejects.toThrow("--max-rows");
    await expect(inEngine("group", { by: ["id"], maxRows: 100 })).rejects.toThrow("--max-rows");
    expect((await inEngine("group", { by: ["returns"], maxRows: 100 })).table.rowCount).toBe(3);
  });

  test.each([
    ["filter", { where: FILTERS[0] }, "id"],
    ["compute", { column: [...FORMULAS[2], ...FORMULAS[3]] }, "id"],
    [
      "group",
      { by: ["customer"], time: "day", every: "year", column: ["Spend=SUM([price])", "Latest=MAX([placed])"] },
      "Spend",
    ],
  ])("%s writes a new table", async (verb, options, order) => {
    const intoTable = `${table}_${verb}`;
    const { report } = await inEngine(verb, { ...options, intoTable, overwrite: true });
    expect(summaryOf(report)).toContain(`is in the new table "${intoTable}"`);
    await expect(inEngine(verb, { ...options, intoTable })).rejects.toThrow("add --overwrite");
    // Not every engine has types for dates and booleans, and reading takes outer spaces off.
    const plain = (cell) =>
      typeof cell === "string"
        ? cell.trim().replace(/(?<=^\d{4}-\d\d-\d\d) /, "T")
        : rounded(cell === null ? null : Number(cell));
    const sorted = async (one) =>
      Object.entries(cellsOf((await shape.sort(one, { by: [order] })).table)).map(([name, cells]) => [
        name,
        cells.map(plain),
      ]);
    const [written, expected] = [
      await readTable(engine().input, { table: intoTable }),
      (await shape[verb](orders, options)).table,
    ];
    expect(await sorted(written)).toEqual(await sorted(expected));
  });

  const recipeOf = (...steps) => ({
    sheetminer: "recipe",
    format: 2,
    steps: [
      { id: "0", input: engine().input.replace(/:[^:/@]*@/, "@"), reading: { table, maxRows: 250 } },
      ...steps.map(([method, options], at) => ({ id: String(at + 1), from: String(at), method, options })),
    ],
  });
  const replayed = (recipe) => runRecipe(recipe, { input: engine().input });
  const compute = ["shape compute", { column: ["Total=[units]*[price]", "Rate=[units]/[returns]"] }];
  const filter = ["shape filter", { where: "[Rate]>0" }];

  test("steps of a recipe run in the engine, one after another", async () => {
    const group = { by: ["returns"], column: ["Spend=SUM([Total])", "Middle=MEDIAN([Rate])"] };
    const { table: found, report } = await replayed(
      recipeOf(compute, filter, ["shape group", group], ["shape filter", { where: "[returns]>1" }]),
    );
    const kept = (await shape.filter((await shape.compute(orders, compute[1])).table, filter[1])).table;
    const expected = await shape.filter((await shape.group(kept, group)).table, { where: "[returns]>1" });
    expect(contentOf(found)).toEqual(contentOf(expected.table));
    expect(report.warnings.map(({ code }) => code)).toEqual(["formula-errors", "condition-missing"]);
  });

  test("a model fitted after such steps takes raw records", async () => {
    const fit = { target: "price", inputs: ["Rate", "units"] };
    const { model } = await replayed(recipeOf(compute, filter, ["predict linear", fit]));
    const kept = (await shape.filter((await shape.compute(orders, compute[1])).table, filter[1])).table;
    const predictions = async (one) => contentOf((await score(one, orders)).table);
    expect(await predictions(model)).toEqual(await predictions((await predict.linear(kept, fit)).pipeline));
  });

  test("a step of a recipe that the engine cannot run gets the rows so far", async () => {
    const steps = [compute, filter, ["shape compute", { column: ["Name=PROPER([customer])"] }]];
    const { table: found, report } = await replayed(recipeOf(...steps));
    expect(cellsOf(found).Name).toContain("O'Neil");
    expect(report.warnings.some(({ message }) => /PROPER.*rows were read/.test(message))).toBe(
      engine().name !== "sqlite",
    );
  });
}
