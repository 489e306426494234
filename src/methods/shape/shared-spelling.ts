// Files of one kind are spelled alike, but a short one may not show how: in 01/02/2024 and 05/02/2024, either part may be
// the month. Before they are appended, such a file is read as the others that leave no doubt.

import type { Warning } from "../../base/problems.ts";
import { listed } from "../../base/words.ts";
import { typedAt } from "../../table/column.ts";
import { valueOfCell } from "../../table/parse/cell.ts";
import { type ColumnReading, ORDER_WORDS } from "../../table/spelling.ts";
import { type ColumnPart, typesAmong } from "../../table/stack.ts";

export interface SharedSpelling {
  readonly parts: readonly ColumnPart[];
  /** The parts whose reading warning of this code no longer applies. */
  readonly settled: readonly { readonly at: number; readonly code: string }[];
  readonly warnings: readonly Warning[];
  /** For the whole column, so that a model knows the spelling of its new records. */
  readonly reading?: ColumnReading;
}

function reread({ column, rowCount }: ColumnPart, spelling: ColumnReading): ColumnPart {
  if (!column || column.type === "text") return { column, rowCount };
  const values = column.values.map((value, row) => {
    const text = Number.isNaN(value) ? undefined : typedAt(column, row)?.trim();
    const other = text === undefined ? NaN : valueOfCell(text, column.type, spelling);
    return Number.isNaN(other) ? value : other;
  });
  return { column: { ...column, values }, rowCount };
}

function unitWarnings(name: string, readings: readonly (ColumnReading | undefined)[]): Warning[] {
  if (new Set(readings.flatMap((reading) => reading?.notable.durationParts ?? [])).size < 2) return [];
  const message = `The durations in ${name} have two parts in some tables and three in others, and these are read in different units. Write them alike in all.`;
  return [{ code: "units-differ", message }];
}

export function withSharedSpelling(
  name: string,
  parts: readonly ColumnPart[],
  places: readonly string[],
): SharedSpelling {
  const [type, ...others] = typesAmong(parts);
  if (others.length > 0 || (type !== "date" && type !== "number")) return { parts, settled: [], warnings: [] };
  const [key, code] =
    type === "date" ? (["dateOrder", "ambiguous-dates"] as const) : (["decimal", "ambiguous-numbers"] as const);
  const readings = parts.map(({ column }) => (column?.type === type ? column.reading : undefined));
  const certain = readings.flatMap((reading) => (reading?.notable[key] && reading.ties.length === 0 ? reading : []));
  const warnings = unitWarnings(name, readings);
  if (new Set(certain.map((reading) => reading[key])).size !== 1) return { parts, settled: [], warnings };

  const [known] = certain;
  const isDoubtful = readings.map((reading) => reading?.ties.includes(known[key]) ?? false);
  const way = type === "date" ? ORDER_WORDS[known.dateOrder] : `with a decimal ${known.decimal}`;
  const message = `The ${type}s in ${name} can be read in two ways in ${listed(places.filter((_, at) => isDoubtful[at]))}, and were read ${way}, as in ${places[readings.indexOf(known)]}.`;
  return {
    parts: parts.map((part, at) =>
      isDoubtful[at] ? reread(part, { ...known, ...readings[at], [key]: known[key] }) : part,
    ),
    settled: readings.flatMap((reading, at) => (isDoubtful[at] || reading?.[key] === known[key] ? { at, code } : [])),
    warnings: [...warnings, ...(isDoubtful.includes(true) ? [{ code, message }] : [])],
    reading: { ...known, rivals: [] },
  };
}
