import { indexesWhere } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import type { Pace } from "../../base/task.ts";
import type { sizeLimits } from "../../options/common.ts";
import type { Resolved } from "../../options/option.ts";
import type { Unchecked } from "../../options/resolve.ts";
import { type Column, lookUpCells, takeCells } from "../../table/column.ts";
import { stackColumns } from "../../table/stack.ts";
import { type Table, takeRows } from "../../table/table.ts";
import { checkSize, dataColumns, newTable } from "./findings.ts";
import type { KeyMatches, MatchCounts } from "./matches.ts";

type RowRules = Resolved<typeof sizeLimits> & { readonly keep: "left" | "matched" | "all"; readonly many: boolean };

/** A lookup adds columns to the rows that it is given, so a model can repeat it for new records. */
export const isLookup = ({ many, keep }: Unchecked): boolean => many !== true && keep !== "all";

/** The rows of both tables for each row of the result. -1 is no row. */
function pairRows(
  { left, index, rightKeyCount }: KeyMatches,
  count: number,
  keepsUnmatched: boolean,
): [Uint32Array, Int32Array] {
  const [{ codes }, { rows, starts }] = [left, index];
  const [leftRows, rightRows] = [new Uint32Array(count), new Int32Array(count)];
  for (let row = 0, end = 0; row < codes.length; row++) {
    const key = codes[row];
    if (key >= 0 && key < rightKeyCount) {
      for (let at = starts[key]; at < starts[key + 1]; at++) {
        leftRows[end] = row;
        rightRows[end++] = rows[at];
      }
    } else if (keepsUnmatched) {
      leftRows[end] = row;
      rightRows[end++] = -1;
    }
  }
  return [leftRows, rightRows];
}

/** The first table's columns, lengthened by rows that only the second has. Those bring their own key. */
function withExtraRows({ left, right }: KeyMatches, leftRows: Uint32Array, extra: Uint32Array): Column[] {
  return dataColumns(left.table).map((column) => {
    const [own, key] = [takeCells(column, leftRows), right.keys[left.keys.indexOf(column)] as Column | undefined];
    if (extra.length === 0) return own;
    return stackColumns(column.name, [
      { column: own, rowCount: leftRows.length },
      { column: key && takeCells(key, extra), rowCount: extra.length },
    ]);
  });
}

/** The second table's row for each of the first's, or -1. */
function lookedUpRows({ left: { codes }, firstRows, rightKeyCount }: KeyMatches): Int32Array {
  const rows = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++)
    rows[row] = codes[row] >= 0 && codes[row] < rightKeyCount ? firstRows[codes[row]] : -1;
  return rows;
}

/** The first table's part of the result, and the second table's row for each of its rows. Those after `paired` are the second's alone. */
function leftPart(matches: KeyMatches, paired: number, rowCount: number, settings: RowRules): [Table, Int32Array] {
  const [{ left, right, leftCounts }, { keep }] = [matches, settings];
  const [allLeftRows, rightRows] = pairRows(matches, rowCount, keep !== "matched");
  if (isLookup(settings)) return [takeRows(left.table, allLeftRows), rightRows];
  const extra = indexesWhere(keep === "all" ? right.table.rowCount : 0, (row) => !leftCounts[right.codes[row]]);
  rightRows.set(extra, paired);
  return [
    newTable(withExtraRows(matches, allLeftRows.subarray(0, paired), extra), rowCount, left.table.warnings),
    rightRows,
  ];
}

export async function joinedTable(
  matches: KeyMatches,
  counts: MatchCounts,
  brought: readonly Column[],
  settings: RowRules,
  pace: Pace,
): Promise<Table> {
  const [{ left }, { keep }] = [matches, settings];
  const paired = counts.pairs + (keep === "matched" ? 0 : counts.unmatched);
  const rowCount = paired + (keep === "all" ? counts.unusedRight : 0);
  const advice =
    counts.repeatedKeys.total > 0
      ? msg`Each row is repeated for all its matches: add a column to --on, or total the second table first.`
      : msg`Take fewer columns with --bring.`;
  checkSize(rowCount, left.table.columns.length + brought.length, settings, advice);

  const [own, rightRows] =
    isLookup(settings) && paired === left.table.rowCount
      ? [left.table, lookedUpRows(matches)]
      : leftPart(matches, paired, rowCount, settings);
  const added: Column[] = [];
  for (const column of brought) await pace(added.push(lookUpCells(column, rightRows)) / brought.length);
  return { ...own, columns: [...own.columns, ...added] };
}
