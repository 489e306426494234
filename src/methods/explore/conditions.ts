import { indexesWhere, numbersWhere } from "../../base/arrays.ts";
import { msg, optionName } from "../../base/message.ts";
import { indexOfName, suggestNames } from "../../base/names.ts";
import { Refusal, type Warning } from "../../base/problems.ts";
import { unpaced } from "../../base/task.ts";
import { quoted } from "../../base/words.ts";
import { either, equals, firstOf, holds, named, whenMissing } from "../../expression/build.ts";
import { computedColumns } from "../../expression/evaluate/columns.ts";
import { compileCondition } from "../../expression/formula/compile.ts";
import { errorWarnings } from "../../expression/formula/warnings.ts";
import type { Condition, Expression, Variable } from "../../expression/graph.ts";
import { numberFromText } from "../../options/values.ts";
import { MISSING_LABEL } from "../../report/conditions.ts";
import { type Column, columnKeys, isMissing, type TextColumn, truthOf, type ValueColumn } from "../../table/column.ts";
import { DAY, parseIsoDate } from "../../table/dates.ts";
import { columnNames, getColumn, type Table } from "../../table/table.ts";
import { surveyOf } from "./survey.ts";

const SIGNS = /[!<>]=|[=<>]/g;

type Refuse = (why: string) => never;

const valueOf = ({ name, type }: Column): Variable => named(name, { op: "column", name, type });
const anyOf = (conditions: readonly Condition[]): Expression =>
  firstOf(
    conditions.map((when) => [when, 1]),
    0,
  );

/** Splits at commas. Double quotes keep an item whole, and Null stands for the missing values. */
export function itemsOf(list: string): (string | null)[] {
  return Array.from(list.matchAll(/\s*"((?:[^"]|"")*)"\s*(?=,|$)|[^,]+/g), ([item, inner]: (string | undefined)[]) => {
    if (inner !== undefined) return inner.replaceAll('""', '"');
    return item?.trim() === MISSING_LABEL ? null : (item?.trim() ?? "");
  });
}

function amongTexts(column: TextColumn, list: string, refuse: Refuse): Expression {
  const [{ name, levels }, value] = [column, valueOf(column)];
  const isWhole = /^[^"].*,/s.test(list) && levels.includes(list);
  const texts = (isWhole ? [list] : itemsOf(list)).map((item) => {
    if (item === null) return "";
    const code = indexOfName(levels, item);
    if (code < 0) refuse(`${quoted(name)} has no value ${quoted(item)}. ${suggestNames(levels, item, "values")}`);
    return levels[code];
  });
  return anyOf(texts.map((text) => equals(value, text)));
}

/** The least and the greatest value that a text stands for. A date without a time is its whole day. */
function spanOf({ type, name, labels }: ValueColumn, typed: string, refuse: Refuse): [number, number] {
  const text = typed.trim();
  if (type === "date") {
    const date = parseIsoDate(text.replace(" ", "T").replace(/T\d\d:\d\d$/, "$&:00"));
    if (Number.isNaN(date)) refuse(`${quoted(text)} is not a date. Write it as 2024-12-31 or 2024-12-31T17:30.`);
    return [date / DAY, (text.length > 10 ? date : date + DAY - 1) / DAY];
  }
  const truth =
    type === "boolean" ? (truthOf(text) ?? [undefined, false, true][indexOfName(labels ?? [], text) + 1]) : undefined;
  const value = truth === undefined ? numberFromText(text) : Number(truth);
  if (typeof value === "number" && (type === "number" || value === 0 || value === 1)) return [value, value];
  if (type === "boolean")
    refuse(`${quoted(name)} holds ${(labels ?? ["FALSE", "TRUE"]).join(" or ")}, not ${quoted(text)}.`);
  return refuse(`${quoted(text)} is not a number. Write it as 1500 or 0.25, and a range as 10..20.`);
}

function amongValues(column: ValueColumn, list: string, refuse: Refuse): Expression {
  const items = itemsOf(list);
  const hasMissing = items.includes(null);
  if (column.type === "number" && /\d,0\d\d\b|\d,\d{3}\.\.|\.\.<?\s*-?\d{1,3},\d{3}\b/.test(list))
    refuse(
      "A comma separates values, so write numbers without thousands marks. Between two values, put a space after the comma.",
    );
  const spans = items
    .filter((item) => item !== null)
    .map((item) => {
      const [from, to = from, more] = item.split("..");
      if (more !== undefined) refuse("A range has two ends, as in 10..20.");
      const low = from.trim() === "" ? -Infinity : spanOf(column, from, refuse)[0];
      const isOpen = item.includes("..<");
      const high = to.trim() === "" ? Infinity : spanOf(column, isOpen ? to.slice(1) : to, refuse)[isOpen ? 0 : 1];
      return low <= high ? { low, high, isOpen } : refuse(`The range ${item} runs backwards. Put its lower end first.`);
    });
  const value = valueOf(column);
  const tests = spans.map(({ low, high, isOpen }) => {
    if (low === high && !isOpen) return equals(value, low);
    return equals(either(holds(value, ">=", low), either(holds(value, isOpen ? "<" : "<=", high), 1, 0), 0), 1);
  });
  return either(whenMissing(value), Number(hasMissing), anyOf(tests));
}

function compared(column: Column, sign: "<" | "<=" | ">" | ">=", text: string, refuse: Refuse): Expression {
  if (column.type === "text")
    return refuse(`${quoted(column.name)} holds text, so it takes = or != and a list of values.`);
  const [[low, high], value] = [spanOf(column, text, refuse), valueOf(column)];
  return named("Passes", anyOf([holds(value, sign, sign === "<" || sign === ">=" ? low : high)]), [value]);
}

/** Splits a condition after a column's name. A name may itself hold an operator, so the longest match wins. */
export function splitCondition(
  names: readonly string[],
  entry: string,
): { name: string; sign: string; rest: string } | undefined {
  for (const { 0: sign, index } of [...entry.matchAll(SIGNS)].toReversed()) {
    const at = indexOfName(names, entry.slice(0, index));
    if (at >= 0) return { name: names[at], sign, rest: entry.slice(index + sign.length) };
  }
  return undefined;
}

/** Reads "Fuel=Petrol,Diesel", "Fuel!=Petrol", "Age=10..20", "Age=10..<20", "Age>=10", or a formula. 1 is true. */
function readCondition(table: Table, entry: string, option: string): Expression {
  const split = splitCondition(columnNames(table), entry);
  // "Prise [EUR]>3" is no formula, but has a misspelt name.
  if (!split && /^\s*=|^(\P{L}*|[^[]*\(.*)\[/su.test(entry))
    return compileCondition({ formula: entry, option }, table).value;
  const refuse: Refuse = (why) => {
    throw new Refusal("bad-condition", msg`Cannot use ${optionName(option)} ${quoted(entry)}. ${why}`, option);
  };
  if (entry.search(SIGNS) < 0)
    return refuse(
      'Write a column, a sign and values, as in "Fuel=Petrol,Diesel", "Age=10..20" or "Age>=10". Or write a formula, as in "[KM]/[Age]>2000".',
    );
  const { name = entry.split(SIGNS)[0], sign = "", rest = "" } = split ?? {};
  const column = getColumn(table, name, option);
  if (/^[\s,]*$/.test(rest)) refuse(`No value follows the ${sign}. For empty cells, write ${MISSING_LABEL}.`);
  if (sign === "<" || sign === "<=" || sign === ">" || sign === ">=") return compared(column, sign, rest, refuse);
  const isAmong = column.type === "text" ? amongTexts(column, rest, refuse) : amongValues(column, rest, refuse);
  return sign === "=" ? isAmong : anyOf([equals(isAmong, 0)]);
}

/** Those of the rows that meet every condition, with a warning on the errors that formulas met. */
export function testRows(
  table: Table,
  entries: readonly string[],
  option: string,
  among = indexesWhere(table.rowCount),
): { rows: Uint32Array; warnings: Warning[] } {
  const definitions = entries.map((entry) => ({
    name: "",
    type: "boolean" as const,
    value: readCondition(table, entry, option),
  }));
  const computed = entries.length > 0 ? unpaced(computedColumns(definitions, table)) : [];
  const truths = computed.map(({ column }) => columnKeys(column));
  return {
    rows: truths.reduce((rows, truth) => numbersWhere(rows, (row) => truth[row] === 1), among),
    warnings: errorWarnings(computed, table),
  };
}

export const rowsMeeting = (...args: Parameters<typeof testRows>): Uint32Array => testRows(...args).rows;

export function filledRows(rows: Uint32Array, columns: readonly Column[]): Uint32Array {
  return columns
    .filter((column) => surveyOf(column).hasGaps)
    .reduce((kept, column) => numbersWhere(kept, (row) => !isMissing(column, row)), rows);
}
