import { spreadIndexes } from "../../base/arrays.ts";
import { foldName } from "../../base/names.ts";
import { cellAt, type Column, columnLength } from "../../table/column.ts";
import { ROW_ID, type Table } from "../../table/table.ts";

export interface KeyPair {
  readonly left: string;
  readonly right: string;
}

const [SAMPLED_ROWS, MOST_RIGHT_ROWS, MOST_COLUMNS] = [500, 200_000, 40];

function keysAt(column: Column, rows: readonly number[]): string[] {
  return rows
    .map((row) => cellAt(column, row))
    .flatMap((cell) => (cell === null ? [] : String(cell).trim().toLowerCase()));
}

/** 1 for the same name, and less where one holds the other, as "Customer ID" holds "Customer" and "ID". */
function likeness(left: string, right: string): number {
  const [a, b] = [left, right].map((name) => foldName(name).replace(/[^\p{L}\p{N}]/gu, ""));
  return a === b ? 1 : a.includes(b) || b.includes(a) ? 0.6 : 0;
}

/** The columns on which two tables most likely join, judged by their values and then their names. */
export function proposeKeys(left: Table, right: Table): KeyPair | undefined {
  const candidates = ({ columns }: Table): Column[] =>
    columns.filter(({ name, type }) => name !== ROW_ID && type !== "boolean").slice(0, MOST_COLUMNS);
  const [leftRows, rightRows] = [
    spreadIndexes(left.rowCount, SAMPLED_ROWS),
    spreadIndexes(right.rowCount, MOST_RIGHT_ROWS),
  ];
  const samples = candidates(left).map((column) => ({ column, keys: keysAt(column, leftRows) }));
  let best: { score: number; pair?: KeyPair } = { score: 0.1 };
  for (const other of candidates(right)) {
    const known = new Set(keysAt(other, rightRows));
    const uniqueness = known.size / rightRows.length;
    for (const { column, keys } of samples) {
      const found = keys.filter((key) => known.has(key));
      const matched = Math.min(1, (found.length / keys.length) * (columnLength(other) / rightRows.length));
      // Quantities of 1 to 5 are all among the ids 1 to 500, but reach few of them.
      const reach = new Set(found).size / Math.min(known.size, keys.length);
      const score = matched * (0.2 + 0.8 * uniqueness) * (reach + likeness(column.name, other.name));
      if (score > best.score) best = { score, pair: { left: column.name, right: other.name } };
    }
  }
  return best.pair;
}
