import { indexesWhere, numbersFrom } from "../../base/arrays.ts";
import { tidyText } from "../../formats/values/reading.ts";
import { type Categories, categoriesOf, levelIndexes } from "../../table/categories.ts";
import { type Column, textColumn } from "../../table/column.ts";
import { dateFromParts } from "../../table/dates.ts";
import { longNumbersWarning, typeOfField } from "../cells.ts";
import { alias, type Attribute, type Relation, withFields } from "./relation.ts";
import { aggregate, countAll, selectRows } from "./select.ts";

// A column's cells in SQL, with the meaning that they have once they are read.

export interface SqlValue {
  /** The condition that the cell is neither empty nor unusable. */
  readonly isFilled: string;
  /** Where it is filled: its text, or a double. That of a date is its milliseconds. */
  readonly sql: string;
}

const LARGEST_NUMBER = 1e150;
const CALENDAR = [dateFromParts(1, 1, 1), dateFromParts(10_000, 1, 1) - 1];

export function valueOf(
  { syntax, dialect }: Relation,
  { field, sql: column }: Attribute,
  largest = LARGEST_NUMBER,
): SqlValue {
  const type = typeOfField(field);
  const between = (sql: string, [least, greatest]: readonly number[]): string =>
    `${sql} BETWEEN ${syntax.float(least)} AND ${syntax.float(greatest)}`;
  if (type === "text") {
    const text = syntax.asText(column, field);
    const sql = syntax.toText(dialect === "clickhouse" ? column : text);
    // To Oracle the empty text is NULL, so it cannot be compared with.
    return { sql, isFilled: `${sql} LIKE '_%'` };
  }
  if (type === "date") {
    const time = syntax.milliseconds(syntax.inUtc?.(column, field) ?? column);
    const sql = dialect === "clickhouse" ? `ifNull(${time}, 1e300)` : time;
    return { sql, isFilled: between(sql, CALENDAR) };
  }
  const sql = syntax.asNumber(column, field);
  const guard =
    dialect === "sqlite" ? syntax.parse(column)[0] : field.native?.includes("Nullable") && `isNotNull(${column})`;
  return { sql, isFilled: `(${guard ? `${guard} AND ` : ""}${between(sql, [-largest, largest])})` };
}

/** Whole numbers that a double cannot hold make their column text, as they do when it is read. */
export async function withLongNumbersAsText(relation: Relation): Promise<Relation> {
  const exact = relation.attributes.filter(({ field }) => field.kind === "exact");
  const sizes = await aggregate(
    relation,
    {},
    exact.map((attribute) => {
      const { isFilled, sql } = valueOf(relation, attribute);
      return `MAX(CASE WHEN ${isFilled} THEN abs(${sql}) ELSE ${relation.syntax.float(0)} END)`;
    }),
  );
  const long = exact.filter((_, at) => sizes[at] > Number.MAX_SAFE_INTEGER);
  const fields = relation.attributes.map((one) =>
    long.includes(one) ? { ...one.field, kind: "text" as const } : one.field,
  );
  const warnings = long.map((one) => longNumbersWarning(one.name, sizes[exact.indexOf(one)].toExponential(2)));
  return withFields(relation, fields, relation.reading, warnings);
}

/** The distinct values of a column. */
export interface Levels {
  readonly categories: Categories;
  readonly counts: readonly number[];
  /** For each level, the condition that a row has it. */
  readonly tests: readonly string[];
  /** The condition that a row has one of the levels at these positions. */
  isAmong(levels: readonly number[]): string;
}

export const MOST_LEVELS = 1000;
/** Oracle takes no more after IN. */
const LONGEST_LIST = 1000;

/** Undefined where there are too many. Text comes back as it is stored, and is tidied here as a reader would. */
export async function levelsOf(
  relation: Relation,
  attribute: Attribute,
  where: readonly string[] = [],
): Promise<Levels | undefined> {
  const [{ syntax }, { name, field }, value] = [relation, attribute, valueOf(relation, attribute)];
  const [type, own] = [typeOfField(field), alias("value")];
  const stored = type === "text" ? syntax.asText(attribute.sql, field) : value.sql;
  const comparable = (sql: string): string => (type === "text" ? syntax.exact(sql) : sql);
  const pass = {
    where: type === "text" ? where : [...where, value.isFilled],
    layers: [[[own, stored] as const]],
    groupBy: [comparable(own)],
    ending: `ORDER BY ${countAll(relation)} DESC ${syntax.limit(2 * MOST_LEVELS)}`,
  };
  const rows = await selectRows(relation, pass, [comparable(own) === own ? own : `MIN(${own})`, countAll(relation)]);
  const column: Column =
    type === "text"
      ? textColumn(name, rows.length, (row) => tidyText(String(rows[row][0] ?? "")) || null)
      : { name, type, values: numbersFrom(rows.length, (row) => Number(rows[row][0])) };
  const categories = categoriesOf(column, indexesWhere(rows.length));
  if (rows.length === 2 * MOST_LEVELS || categories.levels.length > MOST_LEVELS) return undefined;

  const [counts, literals] = [categories.levels.map(() => 0), categories.levels.map((): string[] => [])];
  levelIndexes(categories, column).forEach((level, row) => {
    if (Number.isNaN(level)) return;
    const [cell, count] = rows[row];
    counts[level] += Number(count);
    literals[level].push(comparable(type === "text" ? syntax.quoteText(String(cell)) : syntax.float(Number(cell))));
  });
  const isAmong = (some: readonly string[]): string => {
    if (some.length === 0) return "1 = 0";
    if (some.length > LONGEST_LIST)
      return `(${isAmong(some.slice(0, LONGEST_LIST))} OR ${isAmong(some.slice(LONGEST_LIST))})`;
    const test = `${comparable(stored)} ${some.length === 1 ? `= ${some[0]}` : `IN (${some.join(", ")})`}`;
    return type === "text" ? test : `(${value.isFilled} AND ${test})`;
  };
  return {
    categories,
    counts,
    tests: literals.map(isAmong),
    isAmong: (levels) => isAmong(levels.flatMap((level) => literals[level])),
  };
}

/** The value of the first test that holds. */
export function pick(
  tests: readonly string[],
  values: readonly (string | number)[],
  otherwise: string | number,
): string {
  if (tests.length === 0) return String(otherwise);
  return `CASE ${tests.map((test, at) => `WHEN ${test} THEN ${values[at]}`).join(" ")} ELSE ${otherwise} END`;
}
