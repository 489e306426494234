import { unpaced } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import { floor, minus, modulo, named, sum } from "../../expression/build.ts";
import { calendarDate, daysOfDate, weekdayOf } from "../../expression/calendar.ts";
import type { Expression } from "../../expression/graph.ts";
import type { Entry } from "../../export/sql/dialect.ts";
import { tidyText } from "../../formats/values/reading.ts";
import { type Column, textColumn } from "../../table/column.ts";
import { codeKeys } from "../../table/keys.ts";
import type { CalendarPeriod } from "../../table/periods.ts";
import type { DriverRow } from "../connection.ts";
import { NotInEngine } from "./refusal.ts";
import { computedColumn, textIn } from "./results.ts";
import type { ShapedRows } from "./rows.ts";

// The engine groups by exact spellings, whatever its collation. Which of those are one key is decided here, as in memory.

/** One value that the engine groups by. */
export interface KeyPart {
  readonly name: string;
  readonly isText: boolean;
}

/** A statement with more would be slow, or longer than some engines take. */
const MOST_RESPELLINGS = 2000;

/** The whole days of a column of dates. */
export const dayOf = (name: string): Expression => named("Day", floor({ op: "column", name, type: "date" }));

function startOfPeriod(name: string, every: CalendarPeriod): Expression {
  const days = dayOf(name);
  if (every === "day") return days;
  if (every === "week") return minus(days, weekdayOf(days));
  const { year, month, day } = calendarDate(name, days);
  if (every === "month") return sum([minus(days, day), 1]);
  return daysOfDate(year, every === "year" ? 1 : minus(month, modulo(sum([month, -1]), 3)), 1);
}

/** The keys of a group, as the first columns of a result. */
export class GroupKeys {
  readonly parts: readonly KeyPart[];
  private readonly rows: ShapedRows;
  private readonly keys: readonly { readonly like: Column; readonly at: number; readonly strayAt?: number }[];

  constructor(rows: ShapedRows, by: readonly Column[], period?: { time: Column; every: CalendarPeriod }) {
    const parts: KeyPart[] = [];
    const add = (name: string, isText: boolean): number => parts.push({ name, isText }) - 1;
    const keys = by.map((like) => {
      const [value, source] = [rows.valueOf(like.name), rows.sources.get(like.name)];
      const at = add(value, like.type === "text");
      if (like.type === "text" || typeof source !== "object" || rows.relation.dialect !== "sqlite") return { like, at };
      // Any cell of SQLite may hold text, and A17 among numbered keys is a key too.
      const typed = rows.query.define(rows.dialect.cellText(`(${source.sql} || '')`));
      return {
        like,
        at,
        strayAt: add(rows.query.define(`CASE WHEN ${value} IS NULL THEN ${typed} ELSE '' END`), true),
      };
    });
    if (period)
      keys.push({ like: period.time, at: add(rows.nameOf(startOfPeriod(period.time.name, period.every)), false) });
    this.rows = rows;
    this.keys = keys;
    this.parts = parts;
  }

  /** What to group by, and what to select, for parts under these names. */
  clauses(names: readonly string[]): { groupBy: string[]; shown: string[] } {
    const groupBy = names.map((name, at) => (this.parts[at].isText ? this.rows.exact(name) : name));
    return { groupBy, shown: names.map((name, at) => (groupBy[at] === name ? name : `MIN(${name})`)) };
  }

  columnsIn(found: readonly DriverRow[]): Column[] {
    return this.keys.map(({ like, at, strayAt }) => {
      if (like.type === "text" && typeof this.rows.sources.get(like.name) === "object")
        return textColumn(like.name, found.length, (row) => tidyText(textIn(found[row][at])) || null);
      const column = computedColumn(like, found, at);
      if (strayAt === undefined) return column;
      const strays = found
        .map((row, index) => [index, textIn(row[strayAt])] as const)
        .filter(([, text]) => text !== "");
      return strays.length > 0 ? { ...column, unparsed: new Map(strays) } : column;
    });
  }

  /** The parts' names, with one spelling for all that were found of each key. */
  respelled(found: readonly DriverRow[], rules: { readonly matchCase: boolean }): string[] {
    const { rows } = this;
    const { dialect, query } = rows;
    return this.parts.map(({ name, isText }, at) => {
      const spellings = isText ? [...new Set(found.map((row) => textIn(row[at])))] : [];
      const column = textColumn("", spellings.length, (row) => tidyText(spellings[row]) || null);
      const { codes, firstRows } = unpaced(codeKeys([{ columns: [column], rowCount: spellings.length }], rules));
      const entries = spellings.flatMap((text, row): Entry[] => {
        const first = spellings[firstRows[codes[row]]];
        return first === text ? [] : [[rows.exact(dialect.quoteText(text)), dialect.quoteText(first)]];
      });
      if (entries.length > MOST_RESPELLINGS) {
        throw new NotInEngine(
          `The keys have ${counted(entries.length, "spelling")} that differ from others only by case or spacing, and a database can take ${MOST_RESPELLINGS} as one for MEDIAN, PERCENTILE, STDEV, DISTINCTCOUNT, FIRST and LAST.`,
        );
      }
      return entries.length === 0 ? name : query.define(dialect.lookUp(rows.exact(name), entries, name));
    });
  }
}
