// Seeded formulas and the records to try them on, for comparing the evaluator with other programs.

import { expect } from "vitest";
import { named } from "../../src/expression/build.ts";
import { compileFormulas } from "../../src/expression/formula/compile.ts";
import { tableFromRecords } from "../../src/index.ts";
import { rawColumn } from "../../src/models/column-expressions.ts";
import { Random } from "../../src/numeric/random.ts";
import { DAY } from "../../src/table/dates.ts";
import { computed } from "./formulas.ts";

export const COLUMNS = {
  a: "number",
  b: "number",
  k: "number",
  s: "text",
  t: "text",
  n: "text",
  d: "date",
  e: "date",
  y: "boolean",
};

// prettier-ignore
export const FULL_RECORDS = [
  [2.5, 4, 1, "north-east", "North", "12", "2024-01-31", "2024-02-29", true],
  [-7, 3, 2, "it's a \"b\"; --", "a", "-3.5", "2023-12-31T17:30:00", "2021-01-03", false],
  [0, -2, 0, "two  words here", "o", "1,250.50", "1999-03-01", "2000-02-29T06:05:00", true],
  [1234.567, 0, 3, "=1+1", "%", "12%", "2020-02-29", "2020-02-29", false],
  [1.005, 0.1, -1, "café a-b-a", "CAFÉ A-B-A", "x7", "1968-06-15", "2031-08-30", true],
  [-0.25, -0.25, 5, "a\\b_%", "North", "2024-03-05", "2025-12-29", "2026-01-04", false],
  [40, 12.75, 12, "A", "a", "$8", "2022-10-01", "2019-05-31", true],
].map((cells) => Object.fromEntries(Object.keys(COLUMNS).map((name, at) => [name, cells[at]])));

/** Also records that lack some cells. */
export const RECORDS = [
  ...FULL_RECORDS,
  ...[0, 1, 2].map((shift) =>
    Object.fromEntries(
      Object.entries(FULL_RECORDS[shift]).map(([name, cell], at) => [name, (at + shift) % 3 ? cell : null]),
    ),
  ),
];

export const TABLE = tableFromRecords(RECORDS);

// N, W, T, D and B stand for a formula that gives a number, a small whole number, text, a date and a truth.
const LEAVES = {
  N: ["[a]", "[b]", "[k]", "[a]", "[b]", "2", "0.5", "-3", "10%"],
  W: ["[k]", "1", "2", "3"],
  T: ["[s]", "[t]", "[s]", "[t]", '"a"', '"North"', '"it\'s ""#"""'],
  D: ["[d]", "[e]", "[d]", "DATE(2022,3,31)"],
  B: ["[y]", "([a]>[b])", "([k]=1)"],
};

const FORMS = {
  N: `(N+N) (N-N) (N*N) (N/N) (N+N*N-N) (-N) (N^2) (-N^W) POWER(ABS(N),0.5) ABS(N) ROUND(N,W) ROUND(N,-1) ROUND(N,2)
    ROUNDUP(N,1) ROUNDDOWN(N,W) INT(N) MOD([k],W) MOD(INT(N),-3) SIGN(N) SQRT(N) EXP([b]) LN(N) LOG(N,2) LOG(N) LOG10(N)
    MIN(N,N) MAX(N,N,N) SUM(N,N) AVERAGE(N,N,N) IF(B,N,N) IFERROR(N/N,N) IFS(B,N,B,N) SWITCH(W,1,N,2,N,N) LEN(T)
    FIND("a",T) FIND("o",T,W) SEARCH("É",T) SEARCH("n",T) VALUE([n]) (D-D) YEAR(D) MONTH(D) DAY(D) WEEKDAY(D) WEEKDAY(D,2)
    ISOWEEKNUM(D) HOUR(D) MINUTE(D) DATEDIF(D,D,"M") DATEDIF(D,D,"Y") DATEDIF(D,D,"YM") DATEDIF(D,D,"D") DAYS(INT(D),INT(D))
    NETWORKDAYS(D,D) (B*N) FIND([t],T) SEARCH("a*b",T)`,
  W: "LEN([t]) INT(ABS([b])) MONTH(D)",
  T: `(T&T) (T&"-"&ROUND(N,2)) CONCAT(T,T,W) LEFT(T,W) LEFT(T) RIGHT(T,W) MID(T,W,W) UPPER(T) LOWER(T) PROPER([t]) TRIM(T)
    SUBSTITUTE(T,"a",T) SUBSTITUTE(T,"-","") SUBSTITUTE(T,"a","%",2) TEXTBEFORE(T,"-") TEXTAFTER(T,"-",2) TEXTAFTER(T,"-",-1)
    IF(B,T,T) IFERROR(MID(T,W,2),T) SWITCH([t],"north",T,"A",T,"other") TEXT(N,"0.00") TEXT(N,"#,##0") TEXT(N,"0.0%")
    TEXT(D,"yyyy-mm-dd") TEXT(D,"ddd,dmmm") TEXT(D,"hh:mm")`,
  D: "(D+W) (D-W) EDATE(D,W) EDATE(D,-13) EOMONTH(D,W) DATE(2020+W,W,W*9) MAX(D,D) IF(B,D,D) INT(D)",
  B: `(N>N) (N<=N) (N=N) (N<>N) (T=T) (T<>T) (T="café_a-b-a") (D<D) (D>=DATE(2022,1,1)) AND(B,B) OR(B,B,B) NOT(B) EXACT(T,T)
    ISBLANK([a]) ISBLANK([s]) ISNUMBER(SEARCH("a",T)) (LEFT([t])<"m")`,
};

const TYPES = Object.keys(FORMS);
const formsOf = (type) => FORMS[type].split(/\s+/).map((form) => form.replaceAll("_", " "));

/** Every form once over plain values, and then `count` nested ones. */
export function generatedFormulas(count, seed = 1) {
  const random = new Random(seed);
  const pick = (items) => items[random.below(items.length)];
  const fill = (form, depth) =>
    form.replace(/"[^"]*"|\b[NWTDB]\b/g, (type) => {
      if (type.startsWith('"')) return type;
      return depth > 0 && random.below(3) > 0 ? fill(pick(formsOf(type)), depth - 1) : pick(LEAVES[type]);
    });
  const nested = Array.from({ length: count }, () => fill(pick(formsOf(pick(TYPES))), 2));
  return [...TYPES.flatMap(formsOf).map((form) => fill(form, 0)), ...nested];
}

/** Formulas as a model's arithmetic, from raw cells, for the exports. */
export function arithmeticFor(formulas) {
  const inputs = Object.entries(COLUMNS).map(([name, type]) => ({ name, type }));
  const raw = inputs.map(({ name }, at) => rawColumn(name, at));
  const read = (at) =>
    inputs[at].type === "text" ? raw[at].text() : raw[at].number(inputs[at].type === "date" ? "date" : "number");
  const sources = formulas.map((formula, at) => ({ formula, name: `f${at}` }));
  const results = compileFormulas(sources, { columns: inputs, read }).map(({ name, value }) => {
    return { key: name, name, label: name, value: named(name, value), kind: "measure" };
  });
  return { inputs, features: [], required: [], treatments: [], results };
}

/** What the evaluator gives, as the exports hold it: a date as its days from 1970, and a truth as 0 or 1. */
export function evaluated(formula, table = TABLE) {
  const { column } = computed(formula, table);
  if (column.type === "text") return Array.from(column.codes, (code) => column.levels[code] ?? null);
  return Array.from(column.values, (value) =>
    Number.isNaN(value) ? null : value / (column.type === "date" ? DAY : 1),
  );
}

function agrees(found, expected) {
  if (typeof expected !== "number") return (found === "" ? null : (found ?? null)) === expected;
  return found !== null && found !== "" && Math.abs(found - expected) <= 1e-9 * Math.max(1, Math.abs(expected));
}

/** `found` has each formula's value in each record. */
export function expectAgreement(formulas, found, table = TABLE) {
  const differences = formulas.flatMap((formula, at) =>
    evaluated(formula, table).flatMap((expected, row) =>
      agrees(found[at][row], expected)
        ? []
        : `${formula} in record ${row}: ${JSON.stringify(found[at][row])}, not ${JSON.stringify(expected)}`,
    ),
  );
  expect(differences).toEqual([]);
}

/** Splits formulas into those that `write` takes, and the messages with which it refuses the others. */
export function expressible(formulas, write) {
  const refusals = new Set();
  const taken = formulas.filter((formula) => {
    try {
      write(arithmeticFor([formula]));
      return true;
    } catch (error) {
      if (error.code !== "cannot-export") throw error;
      refusals.add(/cannot express (.*?)\. Write/.exec(error.message)[1].split(/[ ,]/)[0]);
      return false;
    }
  });
  return { taken, refused: refusals };
}
