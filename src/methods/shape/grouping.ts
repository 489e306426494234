import { indexesWhere } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { namesOf } from "../../base/names.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { type Pace, paced } from "../../base/task.ts";
import { counted, listed, quoted, roughly } from "../../base/words.ts";
import { defaulted } from "../../options/option.ts";
import { onOff } from "../../options/values.ts";
import { locateAll } from "../../table/address.ts";
import { type Column, isMissing, takeCells, textAt } from "../../table/column.ts";
import { codeKeys, type KeyCodes } from "../../table/keys.ts";
import { sortRows } from "../../table/order.ts";
import type { Table } from "../../table/table.ts";

export const matchCase = defaulted(onOff, false, {
  group: "Keys",
  help: "Take texts that differ only by case or spacing as different keys.",
});

/** Rows divided by their keys, with the groups in the keys' order. */
export interface SortedGroups extends KeyCodes {
  readonly count: number;
  /** With a cell for each group, spelled as in its first row. */
  readonly keys: readonly Column[];
}

export async function sortedGroups(
  columns: readonly Column[],
  rowCount: number,
  rules: { readonly matchCase: boolean },
  pace: Pace,
): Promise<SortedGroups> {
  const found = await paced(codeKeys([{ columns, rowCount }], rules), pace);
  const [{ codes }, count] = [found, found.firstRows.length];
  const unsorted = columns.map((column) => ({
    column: takeCells(column, found.firstRows),
    matchCase: rules.matchCase,
  }));
  const order = await paced(sortRows(unsorted, count), pace);
  const places = new Int32Array(count);
  order.forEach((group, place) => (places[group] = place));
  for (let row = 0; row < rowCount; row++) codes[row] = places[codes[row]];
  const keys = unsorted.map(({ column }) => takeCells(column, order));
  return { codes, count, firstRows: order.map((group) => found.firstRows[group]), keys };
}

/** A row's key, for a message. */
export const keyAt = (columns: readonly Column[], row: number): string =>
  columns.map((column) => quoted(textAt(column, row) ?? "")).join(" + ");

export const keyNames = (columns: readonly Column[]): string => listed(namesOf(columns));

export const isBlankAt = (column: Column, row: number): boolean =>
  isMissing(column, row) && textAt(column, row) === null;

export function missingCount(column: Column): number {
  let count = 0;
  if (column.type === "text")
    for (let row = 0; row < column.codes.length; row++) count += Number(column.codes[row] < 0);
  else for (let row = 0; row < column.values.length; row++) count += Number(Number.isNaN(column.values[row]));
  return count;
}

/** `outcome` says what became of those rows. */
export function blankKeyWarnings(table: Table, columns: readonly Column[], outcome: string): Warning[] {
  return columns.flatMap((column) => {
    const rows = indexesWhere(missingCount(column) > 0 ? table.rowCount : 0, (row) => isBlankAt(column, row));
    return rows.length > 0 ? blankKeyWarning(column.name, rows.length, locateAll(table, column, rows), outcome) : [];
  });
}

/** `places` is empty where the rows are not known. */
export function blankKeyWarning(name: string, count: number, places: string, outcome: string): Warning {
  return {
    code: "blank-keys",
    message: `${name} is empty in ${counted(count, "row")}${places && ` (${places})`}. ${outcome}`,
  };
}

const MOST_SPELLINGS = 3;

/** Names the spellings that were taken as one key. */
export function mergedKeyWarnings(columns: readonly Column[], { codes, firstRows }: KeyCodes): Warning[] {
  return columns.flatMap((column) => {
    if (column.type !== "text") return [];
    const [levels, merged] = [column.codes, new Map<number, number>()];
    for (let row = 0; row < levels.length; row++) {
      const first = levels[firstRows[codes[row]]];
      if (first !== levels[row] && first >= 0 && levels[row] >= 0) merged.set(levels[row], first);
    }
    if (merged.size === 0) return [];
    const pairs = [...merged]
      .slice(0, MOST_SPELLINGS)
      .map(([level, first]) => `${quoted(column.levels[level])} as ${quoted(column.levels[first])}`);
    const message = msg`Spellings in ${column.name} that differ only by case or spacing were taken as one: ${listed(pairs, { total: merged.size })}. To keep them apart, give --match-case.`;
    return warning("keys-merged", message, { options: { matchCase: true } });
  });
}

/** The reader's warnings that spellings were kept apart, which keys are not. */
export function caseWarnings(
  { warnings }: Table,
  keys: readonly Column[],
  rules: { readonly matchCase: boolean },
): Warning[] {
  const names = rules.matchCase ? [] : namesOf(keys);
  return warnings.filter(
    ({ code, column = "", message }) =>
      code === "categories-alike" && names.includes(column) && message.includes("letter case"),
  );
}

/** For the summary: the columns among these that have missing values, which totals skip. */
export function skippedSentence(columns: readonly Column[]): string[] {
  return skippedInWords(columns.map((column) => ({ name: column.name, count: missingCount(column) })));
}

export function skippedInWords(gaps: readonly { readonly name: string; readonly count: number }[]): string[] {
  const phrases = gaps.flatMap(({ name, count }) => (count > 0 ? `${roughly(count)} in ${name}` : []));
  return phrases.length > 0 ? [`Missing values are skipped: ${listed(phrases)}.`] : [];
}
