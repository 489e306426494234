import { describe, expect, test } from "vitest";
import { unpaced } from "../../src/base/task.ts";
import { computedColumns } from "../../src/expression/evaluate/columns.ts";
import { compileFormulas } from "../../src/expression/formula/compile.ts";
import { joinNamedFormula, readNamedFormulas } from "../../src/expression/formula/named.ts";
import { columnReference, textLiteral } from "../../src/expression/formula/tokens.ts";
import { errorWarnings } from "../../src/expression/formula/warnings.ts";
import { tableFromRecords } from "../../src/index.ts";
import { numberColumn, textColumn } from "../../src/table/column.ts";
import { csv } from "../support/tables.ts";
import { cells, cellsOf, computed, refusalOf } from "./formulas.ts";

const orders = await csv(
  "Units,Unit price,Product,Date,Paid",
  "4,2.5,Lamp,2024-01-31,Yes",
  "0,10,desk,2023-03-15T17:30:00,No",
  ",3,LAMP,,Yes",
  "2,,,2024-02-29,",
);

// From the examples and the rules in Microsoft's help for each function.
test.each([
  ["-2^2", 4],
  ["2^3^2", 64],
  ["2^-1", 0.5],
  ["1+2*3-4/8", 6.5],
  ["=50%*200", 100],
  ["1+1&2*2", "24"],
  ['1&2="12"', true],
  ["0.1+0.2=0.3", true],
  ["0.1+0.2>0.3", false],
  ["999999999999999=999999999999998", false],
  ['"3"+TRUE', 4],
  ['1/3&""', "0.333333333333333"],
  ['1e21&" "&1e-7', "1E+21 0.0000001"],
  ["IF(1,5>1;2,25;3)", 2.25],
  ["IF(FALSE,1)", 0],
  ["ROUND(-2.5,0)", -3],
  ["ROUND(1.005,2)", 1.01],
  ["ROUND(626.3,-3)", 1000],
  ["ROUNDUP(-3.14159,1)", -3.2],
  ["ROUNDUP(0.1+0.2,1)", 0.3],
  ["ROUNDDOWN(31415.92654,-2)", 31_400],
  ["INT(-8.9)", -9],
  ["MOD(-7,3)", 2],
  ["MOD(3,-2)", -1],
  ["LOG(8,2)", 3],
  ["LOG(1000)", 3],
  ["(-8)^(1/3)", null],
  ["0^0", null],
  ['SWITCH(3,1,"a",2,"b","none")', "none"],
  ['IFS(FALSE,"a",TRUE,"b")', "b"],
  ['MID("Fluid Flow",7,20)', "Flow"],
  ['RIGHT("a😀b",2)', "😀b"],
  ['PROPER("76BudGet 2-way o\'neil")', "76Budget 2-Way O'Neil"],
  ['TRIM(" First  Quarter ")', "First Quarter"],
  ['SUBSTITUTE("Quarter 1, 2011","1","2",3)', "Quarter 1, 2012"],
  ['LEN(SUBSTITUTE("aa","a",""))', 0],
  ['FIND("M","Miriam McGovern",3)', 8],
  ['SEARCH("M?r*n","a margin")', 3],
  ['SEARCH("~*","2*3")', 2],
  ['TEXTBEFORE("a-b-c","-",-1)', "a-b"],
  ['TEXTAFTER("a-b-c","-",2)', "c"],
  ['TEXTAFTER("aXb","x",,1)', "b"],
  ['TEXTBEFORE("Socrates"," ",,,1)', "Socrates"],
  ['TEXTBEFORE("Socrates"," ",,,,"none")', "none"],
  ['VALUE("$1,000.50")', 1000.5],
  ['VALUE("12%")', 0.12],
  ['VALUE("1,5")', null],
  ['VALUE("2024-01-01")', 45_292],
  ['TEXT(1234.567,"$#,##0.00")', "$1,234.57"],
  ['TEXT(-0.285,"0.0%")', "-28.5%"],
  ['TEXT(1234,"0000000")', "0001234"],
  ['TEXT(0.5,"#.##")', ".5"],
  ['TEXT(-5,"0;(0)")', "(5)"],
  ['TEXT(12200000,"0.0,,""M""")', "12.2M"],
  ['TEXT(DATE(2012,3,14)+0.5625,"dddd d mmm yy, h:mm AM/PM")', "Wednesday 14 Mar 12, 1:30 PM"],
  ["DATE(2008,14,2)", "2009-02-02"],
  ["DATE(108,1,-15)", "2007-12-16"],
  ["DATE(2024,1,1)*1", 45_292],
  ["YEAR(45292)", 2024],
  ["WEEKDAY(DATE(2008,2,14))", 5],
  ["WEEKDAY(DATE(2008,2,14),3)", 3],
  ["ISOWEEKNUM(DATE(2021,1,3))", 53],
  ["HOUR(0.75)", 18],
  ['EDATE("2024-01-31",1)', "2024-02-29"],
  ["EOMONTH(DATE(2011,1,1),-3)", "2010-10-31"],
  ['DATEDIF("2001-06-01","2002-08-15","YD")', 75],
  ['DATEDIF("2001-01-01","2003-01-01","y")', 2],
  ['DAYS("2021-03-15","2021-02-01")', 42],
  ['NETWORKDAYS("2012-10-01","2013-03-01")', 110],
  ['NETWORKDAYS("2012-10-01","2013-03-01","2012-11-22")', 109],
])("%s is %s", (formula, expected) => {
  expect(cells(formula)).toEqual([expected]);
});

test.each([
  ["[Units]*[@[unit PRICE]]", [10, 0, null, null]],
  ['[Product]="lamp"', [true, false, true, null]],
  ['[Product]&"/"&[@Units]', ["Lamp/4", "desk/0", "LAMP/", "/2"]],
  ["LEN([Product])", [4, 4, 4, null]],
  ['IF([Units]>1,"many","few")', ["many", "few", null, "many"]],
  ['IF([Units]>1,[Date],"")', ["2024-01-31", null, null, "2024-02-29"]],
  ['IFS([Units]=2,"two",[Paid],[Product],TRUE,0)', ["Lamp", "0", null, "two"]],
  ["AND([Units]>1,[Paid])", [true, false, null, null]],
  ['OR([Units]>1,[Paid]="yes")', [true, false, true, true]],
  ["AND([Units]>3,[Paid])", [true, false, null, false]],
  ["IFERROR([Unit price]/[Units],-1)", [0.625, -1, -1, -1]],
  ['IFERROR([Product],"none")', ["Lamp", "desk", "LAMP", "none"]],
  ["ISBLANK([Units])", [false, false, true, false]],
  ['[Product]<>""', [true, true, true, false]],
  ["SUM([Units],[Unit price])", [6.5, 10, 3, 2]],
  ["AVERAGE([Units],[Unit price])", [3.25, 5, 3, 2]],
  ["MIN([Units],[Unit price])", [2.5, 0, 3, 2]],
  ["MAX([Date],DATE(2024,2,1))", ["2024-02-01", "2024-02-01", "2024-02-01", "2024-02-29"]],
  ["[Date]+1", ["2024-02-01", "2023-03-16T17:30:00", null, "2024-03-01"]],
  ["DATE(2024,3,1)-INT([Date])", [30, 352, null, 1]],
  ['[Date]>="2024-01-31"', [true, false, null, true]],
  ['[Paid]&""', ["Yes", "No", "Yes", null]],
  ['ISNUMBER(SEARCH("am",[Product]))', [true, false, true, false]],
])("missing values in %s", (formula, expected) => {
  expect(cells(formula, orders)).toEqual(expected);
});

test.each([
  ["[Unit price]/[Units]", [["division", [1]]]],
  ['[Unit price]/[Units]&"!"', [["division", [1]]]],
  ['IF(1/[Units]&""="1",1,2)', [["division", [1]]]],
  ['ISBLANK(TEXTAFTER([Product],"-"))', []],
  ["SUM(1,LN([Units]))", [["domain", [1]]]],
  ['LEFT([Product],FIND("a",[Product]))', [["search", [1, 2]]]],
  ["[Units]*1e308", [["overflow", [0, 3]]]],
  ["[Date]+1e7", [["date", [0, 1, 3]]]],
  ["IF([Units]=0,0,1/[Units])", []],
  ["IFERROR(1/[Units],0)", []],
  ["ISBLANK(1/[Units])", []],
])("%s counts only the errors that reach its result", (formula, expected) => {
  expect(computed(formula, orders).errors.map(({ reason, rows }) => [reason, [...rows]])).toEqual(expected);
});

test("a warning names the column, the cause and the rows", () => {
  const [{ code, message }] = errorWarnings([computed("1/[Units]", orders)], orders);
  expect(code).toBe("formula-errors");
  expect(message).toContain('"result" met a division by zero in 1 row (row 3)');
});

test("long tables give the same by distinct text as row by row, across blocks", () => {
  const texts = ["a-1", "bb-22", null, "c", "d-x"];
  const rowCount = 5003;
  const columns = [
    textColumn("t", rowCount, (row) => texts[row % 5]),
    numberColumn(
      "n",
      Float64Array.from({ length: rowCount }, (_, row) => row),
    ),
  ];
  const { column, errors } = computed('TEXTAFTER([t],"-")*1+[n]', { columns, rowCount });
  expect(cellsOf(column)).toEqual(Array.from({ length: rowCount }, (_, n) => [1 + n, 22 + n][n % 5] ?? null));
  expect(errors.map(({ reason, rows }) => [reason, rows.length, rows.at(-1)])).toEqual([
    ["number", 1000, 4999],
    ["search", 1000, 4998],
  ]);
});

test.each([
  ["[Unit prize]*2", "[Unit prize]", 'Did you mean "Unit price"?'],
  ["ROUDN([Units],1)", "ROUDN", "Did you mean ROUND?"],
  ["1+Units", "Units", "[Units] is a column"],
  ["1<[Units]<=20", "<=", "two values at a time"],
  ["[Date]>=1/1/2024", "1/1/2024", "DATE(2024, 12, 31)"],
  ["2025-01-31-[Date]", "2025-01-31", "DATE(2024, 12, 31)"],
  ["B2*C2", "B2", "In place of a cell"],
  ["VLOOKUP([Product],Prices!A:B,2,0)", "Prices", "shape join"],
  ["IFNA([Units],0)", "IFNA", "Use IFERROR"],
  ["Orders[@Units]", "Orders", "write [Units]"],
  ["LEFT([Product],1,2)", "2", "LEFT(text, [count])"],
  ["IF([Product],1,2)", "[Product]", "A condition is needed"],
  ["[Product]>3", "[Product]", "compared with a number"],
  ['[Units]="4"', '"4"', "without quotation marks"],
  ['[Paid]="maybe"', '"maybe"', "No or Yes"],
  ['[Date]>"1/2/2024"', '"1/2/2024"', "DATE(2024, 12, 31)"],
  ['[Units]+"x"', '"x"', "is not a number"],
  ["[Units]/SUM([Units])", "SUM([Units])", "--keep-rows"],
  ["[Units]!=2", "!", "<>"],
  ["[Units]>1 and [Paid]", "and", "AND("],
  ["[Product]='Lamp'", "'", "double quotation marks"],
  ["ABS((1+2)", "(", "never closed"],
  ['"abc', '"abc', "no closing"],
  ["1+", "", "ends where a value"],
  ["TODAY()", "TODAY", "change from day to day"],
  ['TEXT(1,"0.0E+0")', '"0.0E+0"', "not supported"],
  ["WEEKDAY([Date],[Units])", "[Units]", "the same in every row"],
  [`${"(".repeat(65)}1${")".repeat(65)}`, "(", "64 levels"],
  ["1".padEnd(8194, "+1"), "1+", "8,192 characters"],
])("a wrong formula is refused at its place (%#)", (formula, place, words) => {
  const refusal = refusalOf(formula, orders);
  expect([refusal.code, formula.slice(refusal.from, refusal.to)]).toEqual(["bad-formula", place]);
  expect(refusal.message).toContain(words);
});

test("the longest and the deepest formulas are computed", () => {
  expect(cells("[Units]" + "+[Units]/2*2".repeat(680), orders)[0]).toBe(4 * 681);
  expect(cells("[Units]" + "/1".repeat(4000), orders)[0]).toBe(4);
  expect(cells(`${"ROUND(".repeat(64)}[Unit price]${",1)".repeat(64)}`, orders)[0]).toBe(2.5);
});

test("a text that would pass 32,767 characters is an error", () => {
  const formula = `${"SUBSTITUTE(".repeat(12)}[Product]${',"a","aaaaaaaaaa")'.repeat(12)}`;
  const { column, errors } = computed(formula, orders);
  expect(cellsOf(column)).toEqual([null, "desk", "LAMP", null]);
  expect(errors.map(({ reason }) => reason)).toEqual(["length"]);
});

test("any name and any text can be written in a formula", () => {
  for (const name of ["__proto__", "constructor", "a]b[", "it's", "#1 @home", 'say "hi"', "=1+1", "a,b;c", "Q1"]) {
    const table = { columns: [textColumn(name, 1, () => name)], rowCount: 1 };
    expect(cells(`${columnReference(name)}&${textLiteral(name)}`, table)).toEqual([name + name]);
    expect(readNamedFormulas([joinNamedFormula(name, "=1")], "column")).toMatchObject([{ name, formula: "=1" }]);
  }
  for (const entry of ["[Units]*2", "IF([Units]=1,2,3)", "[Units]>=2", "=[Units]"])
    expect(() => readNamedFormulas([entry], "column")).toThrow("has no name");
});

describe("groups", () => {
  const table = tableFromRecords(
    [
      ["a", 1, "x"],
      ["b", null, null],
      ["a", 2, "X"],
      ["b", 0, "z"],
      ["a", 9, "y"],
    ].map(([Key, n, t]) => ({ Key, n, t })),
  );
  const groups = { codes: Int32Array.of(0, 1, 0, 1, 0), count: 3 };
  const keys = [textColumn("Key", 3, (group) => "abc"[group])];
  const grouped = (entries, keepsRows = false) => {
    const scope = { columns: table.columns, groupKeys: keepsRows ? "all" : ["Key"] };
    const formulas = compileFormulas(readNamedFormulas(entries, "column"), scope);
    return unpaced(computedColumns(formulas, table, { ...groups, keys: keepsRows ? undefined : keys }));
  };

  // R: sd(c(1, 2, 9)) and quantile(c(1, 2, 9), 0.9).
  test.each([
    ["SUM([n]*2)/ROWS()", [8, 0, null]],
    ["SUM([n]>1)", [2, 0, 0]],
    ["AVERAGE([n])", [4, 0, null]],
    ["MEDIAN([n])", [2, 0, null]],
    ["ROUND(STDEV([n]),6)", [4.358899, null, null]],
    ["ROUND(PERCENTILE([n],90%),9)", [7.6, 0, null]],
    ["MAX([n])-MIN([n])", [8, 0, null]],
    ["MAX(MAX([n]),5)", [9, 5, 5]],
    ["COUNT([n])&COUNTA([t])&DISTINCTCOUNT([t])", ["332", "111", "000"]],
    ["[Key]&FIRST([t])&LAST([t])", ["axy", "bzz", "c"]],
  ])("%s", (formula, expected) => {
    expect(cellsOf(grouped([`r=${formula}`])[0].column)).toEqual(expected);
  });

  test("later results see earlier ones, and aggregates see the rows", () => {
    const columns = grouped(["n=SUM([n])", "Share=MAX([n])/[n]"]).map(({ column }) => cellsOf(column));
    expect(columns[1]).toEqual([0.75, null, null]);
  });

  test("kept rows get their group's results", () => {
    expect(cellsOf(grouped(["r=[n]/MAX([n])*9"], true)[0].column)).toEqual([1, null, 2, null, 9]);
  });

  test("errors that an aggregate skips are counted", () => {
    expect(grouped(["r=SUM(1/[n])"])[0].errors).toEqual([
      { reason: "division", rows: Uint32Array.of(3), within: "aggregate" },
    ]);
  });

  test.each([
    ["[n]+1", "has many values in a group"],
    ["SUM(MAX([n]))", "cannot stand inside SUM"],
    ["COUNT([t])", "use COUNTA"],
  ])("%s is refused", (formula, words) => {
    expect(() => grouped([`r=${formula}`])).toThrow(words);
  });
});
