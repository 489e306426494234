// SQL Server and Oracle cannot be run here, so their spelling and their limits are checked on the text.

import { expect, test } from "vitest";
import { DIALECTS } from "../../src/export/sql/dialects.ts";
import { withinLineLimit } from "../../src/export/sql/limits.ts";
import { selectOf } from "../../src/export/sql/select.ts";
import { SPACES } from "../../src/expression/spellings.ts";
import { tidyText } from "../../src/formats/values/reading.ts";
import { exportModel } from "../../src/index.ts";
import { expressible, generatedFormulas } from "../expression/generated.ts";
import { refusalOf, warningText } from "../support/reports.ts";
import { exportCase, fitted, largeCases, manyCategories } from "./cases.ts";

const { sqlserver, oracle } = DIALECTS;
const sqlOf = async (model, dialect) => (await exportModel(model, { as: "sql", dialect, table: "sales.new" })).content;

function caseDepth(sql) {
  let [depth, deepest] = [0, 0];
  for (const [word] of sql.matchAll(/\b(CASE|END)\b/g))
    deepest = Math.max(deepest, (depth += word === "CASE" ? 1 : -1));
  expect(depth).toBe(0);
  return deepest;
}

test("names and values are quoted", () => {
  expect([sqlserver.quoteName("a]b"), sqlserver.quoteText("it's\\\né")]).toEqual(["[a]]b]", "N'it''s\\' + N'\né'"]);
  expect([oracle.quoteText("it's"), oracle.quoteText("R&D \\ é")]).toEqual([
    "N'it''s'",
    "UNISTR('R\\0026D \\005C \\00E9')",
  ]);
  expect([2, 1e-7].flatMap((value) => [sqlserver.float(value), oracle.float(value)])).toEqual([
    "2e0",
    "2d",
    "1e-7",
    "1e-7d",
  ]);
});

// The SQL Language Reference, under Literals and CASE Expressions.
test("Oracle gets no exponent beyond a literal's range, and no RAW in a CASE", async () => {
  expect([9e125, 1e-130, 1e150, -1.25e306, 2.5e-131].map((value) => oracle.float(value))).toEqual([
    "9e+125d",
    "1e-130d",
    "TO_BINARY_DOUBLE('1E150')",
    "-TO_BINARY_DOUBLE('125E304')",
    "TO_BINARY_DOUBLE('25E-132')",
  ]);
  const sql = await sqlOf((await exportCase("naive Bayes with zeros")).model, "oracle");
  expect(sql).not.toMatch(/e\+\d{3}d|(CASE|WHEN) NLSSORT/);
  expect(sql).toContain("WHEN RAWTOHEX(NLSSORT(N'north', 'NLS_SORT=BINARY')) THEN");
});

// The SQL Language Reference, under CAST and TO_BINARY_DOUBLE.
test("Oracle gets no CAST with a default, which takes only text", async () => {
  const sql = await sqlOf((await exportCase("linear")).model, "oracle");
  expect(sql).toContain('TO_BINARY_DOUBLE(t."Size" DEFAULT NULL ON CONVERSION ERROR)');
  expect(sql).not.toMatch(/AS BINARY_DOUBLE DEFAULT/);
});

test("Oracle's lines suit SQL*Plus, and break only between words", async () => {
  for (const { model } of [await exportCase("raw forest"), manyCategories()]) {
    const lines = (await sqlOf(model, "oracle")).trimEnd().split("\n");
    expect(lines.filter((line) => line.length > 2499 || /^\s*([#/.]|$)|[-;]\s*$/.test(line))).toEqual([]);
  }
  const sql = `CASE x ${"WHEN N'a, WHEN b' THEN 1 ".repeat(500)}END`;
  expect(withinLineLimit(oracle, sql).replaceAll("\n", " ")).toBe(sql);
  expect(withinLineLimit(oracle, sql).match(/N'a, WHEN b'/g)).toHaveLength(500);
});

test("more categories than an engine takes are refused, or warned of where a setting helps", async () => {
  const { model } = manyCategories(33_000);
  expect(await refusalOf(sqlOf(model, "oracle"))).toMatch(/a CASE of 33,000 categories, and Oracle allows 32,766/);
  expect(await refusalOf(sqlOf(model, "sqlserver"))).toMatch(/SQL Server allows 65,535.*fewer trees or categories/);
  const exported = await exportModel(model, { as: "sql", dialect: "clickhouse", table: "t" });
  expect(warningText(exported, "query-too-long")).toMatch(/Raise max_query_size/);
});

test("SQLite's limit on case is told only where a category has letters beyond A to Z", async () => {
  const options = { as: "sql", dialect: "sqlite", table: "t" };
  const exported = await exportModel((await exportCase("raw linear")).model, options);
  expect(warningText(exported, "case-partly-matched")).toMatch(/Categories of Shop.* and Town with other letters/);
  expect((await exportModel(manyCategories().model, options)).warnings).toEqual([]);
});

test("the spaces that exports trim are those that a reader trims", () => {
  expect(SPACES).toEqual(
    Array.from({ length: 2 ** 16 }, (_, code) => code).filter((code) => tidyText(String.fromCodePoint(code)) === ""),
  );
});

test("SQL Server reads as a date only what starts with its year", () => {
  expect(sqlserver.milliseconds("d")).toMatch(
    "CASE WHEN LTRIM(CONVERT(nvarchar(4000), d, 126)) LIKE '[0-9][0-9][0-9][0-9]-%' THEN",
  );
});

// Error 8632 counts the whole list of a SELECT. A split takes a name, a threshold and an outcome.
test("a model of more names and constants than SQL Server takes is refused", async () => {
  const { model } = largeCases().find(({ name }) => name === "deep");
  const { tree, pruned: _, sizes: __, ...rest } = model;
  const boosted = (count) => {
    return { ...rest, kind: "boost", scores: [{ start: 0, trees: Array.from({ length: count }, () => tree) }] };
  };
  expect(await sqlOf(boosted(181), "sqlserver")).toContain("CROSS APPLY");
  expect(await refusalOf(sqlOf(boosted(182), "sqlserver"))).toMatch(
    /65,\d{3} names and constants in one SELECT, and SQL Server allows 65,535. Fit a smaller model/,
  );
});

test("more steps than SQL Server can nest are refused", async () => {
  const rescale = ["transform rescale", { inputs: ["Size"], keepInputs: false }];
  const model = await fitted(rescale, ["predict linear", { target: "Price", inputs: ["Size"] }]);
  const after = (count) => ({ ...model, transforms: Array.from({ length: count }, () => model.transforms[0]) });
  expect((await sqlOf(after(30), "sqlserver")).match(/SELECT TOP/g)).toHaveLength(32);
  expect(await refusalOf(sqlOf(after(31), "sqlserver"))).toMatch(/nested 33 deep, and SQL Server allows 32/);
});

test("Oracle's query has no AS before a table's alias, and reads from dual", async () => {
  const sql = await sqlOf((await exportCase("logistic")).model, "oracle");
  expect(sql).toContain('FROM "sales"."new" t\nCROSS APPLY (');
  expect(sql).toContain("FROM dual) sm1");
});

test("a tree of any depth keeps within SQL Server's nesting, and one too bushy for it is refused", async () => {
  const { model } = largeCases().find(({ name }) => name === "deep");
  expect(caseDepth(await sqlOf(model, "sqlserver"))).toBeLessThanOrEqual(10);

  const nodes = Array.from({ length: 2 ** 11 - 1 }, (_, node) => node);
  const [left, right] = [1, 2].map((side) => nodes.map((node) => 2 * node + side));
  const tree = { input: nodes.map(() => 0), cut: nodes, left, right, leaves: [[...nodes, -1]] };
  const bushy = { ...model, tree, pruned: [nodes], sizes: { inUse: nodes.length } };
  expect(await refusalOf(sqlOf(bushy, "sqlserver"))).toMatch(/nested 11 deep, and SQL Server allows 10/);
});

test.each(["sqlserver", "oracle"])(
  "generated formulas are written for %s within SQL Server's depth of CASE",
  (dialect) => {
    const depths = [];
    const { refused } = expressible(generatedFormulas(150), (arithmetic) => {
      depths.push(caseDepth(selectOf(arithmetic, { dialect, from: "t", keep: [] }).sql));
    });
    expect(refused).toEqual(new Set(["PROPER", "SEARCH", "TEXTBEFORE"]));
    expect(Math.max(...depths)).toBeLessThanOrEqual(sqlserver.deepestCase);
  },
);
