import { gather, indexesWhere, numbersFrom, numbersWhere } from "../base/arrays.ts";
import { inBlocks, type Slices } from "../base/task.ts";
import { risingOrder } from "../numeric/order.ts";
import { type Column, type TextColumn, textColumn } from "./column.ts";
import { foldKey } from "./keys.ts";

export interface SortKey {
  readonly column: Column;
  readonly isDescending?: boolean;
  /** Texts that differ only by case or spacing are then no tie. */
  readonly matchCase?: boolean;
}

/** Letters that Unicode does not take apart into a base and an accent. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i" };

/**
 * A text whose plain order is the natural one: case does not count, accents only break ties, and Item 2 comes before
 * Item 10. Unlike `Intl.Collator`, it is the same on every machine.
 */
function naturalKey(text: string): string {
  const folded = foldKey(text);
  const plain = /[^ -~]/.test(folded)
    ? folded
        .normalize("NFD")
        .replace(/\p{M}/gu, "")
        .replace(/[ßæœøłđı]/g, (letter) => PLAIN_LETTERS[letter])
    : folded;
  const numbered = plain.replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`);
  return `${numbered}\0${folded}`;
}

/** For each row, a number that rises with its text. NaN where it has none. */
function* textRanks({ codes, levels }: TextColumn, matchCase = false): Slices<Float64Array> {
  const isUsed = new Uint8Array(levels.length);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) isUsed[codes[row]] = 1;
  const used = indexesWhere(levels.length, (level) => isUsed[level] === 1);
  const runs: { level: number; key: string }[][] = [];
  const byKey = (a: { key: string }, b: { key: string }): number => (a.key < b.key ? -1 : Number(a.key > b.key));
  // The last sort cannot be interrupted, but has only to merge the sorted runs.
  yield* inBlocks(used.length, (start, end) => {
    const run = Array.from(used.subarray(start, end), (level) => ({
      level,
      key: naturalKey(levels[level]) + (matchCase ? `\0${levels[level]}` : ""),
    }));
    runs.push(run.toSorted(byKey));
  });
  const sorted = runs.flat().toSorted(byKey);
  const ranks = new Float64Array(levels.length);
  sorted.forEach(({ level, key }, at) => {
    ranks[level] = at > 0 && key === sorted[at - 1].key ? ranks[sorted[at - 1].level] : at;
  });
  return numbersFrom(codes.length, (row) => (codes[row] < 0 ? NaN : ranks[codes[row]]));
}

/** Stable, with NaN last. */
function sortedBy(values: Float64Array, rows: Uint32Array, isDescending: boolean): Uint32Array {
  const filled = numbersWhere(rows, (row) => !Number.isNaN(values[row]));
  const keys = gather(values, filled);
  if (isDescending) for (let at = 0; at < keys.length; at++) keys[at] = -keys[at];
  const [order, sorted] = [risingOrder(keys), new Uint32Array(rows.length)];
  for (let at = 0; at < order.length; at++) sorted[at] = filled[order[at]];
  for (let at = 0, end = order.length; end < rows.length; at++)
    if (Number.isNaN(values[rows[at]])) sorted[end++] = rows[at];
  return sorted;
}

/**
 * The rows in the order of the keys. Ties keep their order. In either direction, text among numbers or dates comes after
 * them, and empty cells come last.
 */
export function* sortRows(keys: readonly SortKey[], rowCount: number): Slices<Uint32Array> {
  let rows = indexesWhere(rowCount);
  for (const [done, { column, isDescending = false, matchCase }] of keys.toReversed().entries()) {
    if (column.type === "text") rows = sortedBy(yield* textRanks(column, matchCase), rows, isDescending);
    else {
      const { unparsed } = column;
      if (unparsed && unparsed.size > 0) {
        const texts = textColumn("", rowCount, (row) => unparsed.get(row) ?? null);
        rows = sortedBy(yield* textRanks(texts, matchCase), rows, isDescending);
      }
      rows = sortedBy(column.values, rows, isDescending);
    }
    yield (done + 1) / keys.length;
  }
  return rows;
}
