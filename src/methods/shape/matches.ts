import { indexesWhere } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { suggestNames } from "../../base/names.ts";
import { Refusal } from "../../base/problems.ts";
import { type Pace, paced, type RunControl, startStep } from "../../base/task.ts";
import { quoted } from "../../base/words.ts";
import { readPair, splitPairs } from "../../models/matching.ts";
import { type Column, holdsNothing } from "../../table/column.ts";
import { codeKeys, rowsByCode, type RowsByCode } from "../../table/keys.ts";
import { columnNames, findColumn, getColumn, type Table } from "../../table/table.ts";
import { keyAt } from "./grouping.ts";
import { nameOf } from "./second-table.ts";

export interface JoinKeys {
  /** Each as `KEY` or `LEFT=RIGHT`. */
  readonly on: readonly string[];
  readonly matchCase?: boolean;
}

/** One table of a join. */
export interface JoinSide {
  readonly table: Table;
  /** For messages. */
  readonly place: string;
  readonly keys: readonly Column[];
  /** Each row's key, or -1 where a part of it is empty. */
  readonly codes: Int32Array;
}

export interface KeyMatches {
  readonly left: JoinSide;
  readonly right: JoinSide;
  /** The second table's rows for each key. */
  readonly index: RowsByCode;
  /** How many of the first table's rows hold each key. */
  readonly leftCounts: Uint32Array;
  /** The keys below this are the second table's. */
  readonly rightKeyCount: number;
  /** Of each key. The first table's rows are counted on after the second's. */
  readonly firstRows: Uint32Array;
}

/** "A=B", "A", or several of them with commas between. A name may hold either mark itself. */
function pairsIn(entry: string, left: Table): [Column, string][] {
  const names = columnNames(left);
  return splitPairs(entry, names).flatMap((pair): [Column, string][] => {
    const [whole, [at, other] = []] = [findColumn(left, pair), readPair(pair, names)];
    if (whole) return [[whole, pair]];
    if (at !== undefined && other !== undefined) return [[left.columns[at], other]];
    if (pair.includes(",")) return pair.split(",").flatMap((part) => pairsIn(part, left));
    return [[getColumn(left, pair.split("=")[0], "on"), pair]];
  });
}

export function columnOfSecond(right: Table, name: string, option: string): Column {
  const column = findColumn(right, name);
  if (column) return column;
  const hint = suggestNames(columnNames(right), name, "columns");
  const pairing = option === "on" ? " A key that has another name there is given as LEFT=RIGHT." : "";
  const message = `There is no column ${quoted(name)} in ${nameOf(right, "the second table")}. ${hint}${pairing}`;
  throw new Refusal("no-such-column", message, option);
}

/** Text may spell a date or a number, but a number is never taken for a date. */
function checkTypes(left: Column, right: Column): void {
  const types = [left, right].map((column) => (holdsNothing(column) ? "text" : column.type));
  if (types.includes("text") || types[0] === types[1] || !types.includes("date")) return;
  const [dates, other] = left.type === "date" ? [left, right] : [right, left];
  const message = msg`The key ${quoted(dates.name)} holds dates, and ${quoted(other.name)} in the other table does not, so no row can match. Read both as dates with --type, or choose another key.`;
  throw new Refusal("wrong-column-type", message, "on");
}

export async function matchKeys(
  left: Table,
  right: Table,
  { on, matchCase }: JoinKeys,
  pace: Pace,
): Promise<KeyMatches> {
  const pairs = on.flatMap((entry) => pairsIn(entry, left));
  if (pairs.length === 0) throw new Refusal("bad-option", msg`--on names no column.`, "on");
  const [leftKeys, rightKeys] = [pairs.map(([key]) => key), pairs.map(([, name]) => columnOfSecond(right, name, "on"))];
  leftKeys.forEach((key, at) => checkTypes(key, rightKeys[at]));
  const sides = [
    { columns: rightKeys, rowCount: right.rowCount },
    { columns: leftKeys, rowCount: left.rowCount },
  ];
  const { codes, firstRows } = await paced(codeKeys(sides, { matchCase, skipsBlanks: true }), pace);
  const [rightCodes, leftCodes] = [codes.subarray(0, right.rowCount), codes.subarray(right.rowCount)];
  const leftCounts = new Uint32Array(firstRows.length);
  for (let row = 0; row < leftCodes.length; row++) if (leftCodes[row] >= 0) leftCounts[leftCodes[row]]++;
  const rightKeyCount = firstRows.findLastIndex((row) => row < right.rowCount) + 1;
  return {
    left: { table: left, place: nameOf(left, "the first table"), keys: leftKeys, codes: leftCodes },
    right: { table: right, place: nameOf(right, "the second table"), keys: rightKeys, codes: rightCodes },
    index: rowsByCode(rightCodes, rightKeyCount),
    leftCounts,
    rightKeyCount,
    firstRows,
  };
}

/** The first few of some keys, in quotes. */
export interface SomeKeys {
  readonly shown: readonly string[];
  readonly total: number;
}

export interface MatchCounts {
  /** Rows of the first table that find a match. */
  readonly matched: number;
  /** Its other rows, those with an empty key included. */
  readonly unmatched: number;
  readonly blank: number;
  readonly unmatchedKeys: SomeKeys;
  /** Keys that stand in more than one row of the second table. */
  readonly repeatedKeys: SomeKeys;
  /** Rows of the second table that no row matches. */
  readonly unusedRight: number;
  /** Pairs of matching rows. */
  readonly pairs: number;
}

const MOST_KEYS = 5;

export const sizeOfKey = ({ index: { starts } }: KeyMatches, key: number): number => starts[key + 1] - starts[key];

export function countsOf(matches: KeyMatches): MatchCounts {
  const { left, right, leftCounts, rightKeyCount, firstRows } = matches;
  let [matched, keyed, usedRight, pairs] = [0, 0, 0, 0];
  for (let key = 0; key < leftCounts.length; key++) {
    keyed += leftCounts[key];
    if (key >= rightKeyCount || leftCounts[key] === 0) continue;
    matched += leftCounts[key];
    usedRight += sizeOfKey(matches, key);
    pairs += leftCounts[key] * sizeOfKey(matches, key);
  }
  const some = (keys: Uint32Array, spell: (entry: number) => string): SomeKeys => {
    return { shown: Array.from(keys.subarray(0, MOST_KEYS), spell), total: keys.length };
  };
  return {
    matched,
    unmatched: left.table.rowCount - matched,
    blank: left.table.rowCount - keyed,
    unmatchedKeys: some(firstRows.subarray(rightKeyCount), (row) => keyAt(left.keys, row - right.table.rowCount)),
    repeatedKeys: some(
      indexesWhere(rightKeyCount, (key) => sizeOfKey(matches, key) > 1),
      (key) => keyAt(right.keys, firstRows[key]),
    ),
    unusedRight: right.table.rowCount - usedRight,
    pairs,
  };
}

/** How a join would go, without making its table. It refuses only keys that cannot be compared. */
export async function countMatches(
  left: Table,
  right: Table,
  keys: JoinKeys,
  control: RunControl = {},
): Promise<MatchCounts> {
  return countsOf(await matchKeys(left, right, keys, startStep(control, "Matching keys")));
}
