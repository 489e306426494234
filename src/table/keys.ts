// Which rows hold the same key. Joins, lookups in a model, groups, pivots, lags and duplicates all decide it here.

import { foldName } from "../base/names.ts";
import { inBlocks, type Slices } from "../base/task.ts";
import { NumberIndex } from "../numeric/number-index.ts";
import { type Column, type ColumnType, holdsNothing, truthOf } from "./column.ts";
import { parseIsoDate } from "./dates.ts";

export interface KeyRules {
  /** Texts must be spelled alike. Otherwise case and spacing do not matter. */
  readonly matchCase?: boolean;
  /** A key with an empty part gets the code -1. Otherwise being empty is a value like any other. */
  readonly skipsBlanks?: boolean;
}

/** The key columns of one table. */
export interface KeyColumns {
  readonly columns: readonly Column[];
  readonly rowCount: number;
}

/** The rows of several tables are counted on, one table after the other. */
export interface KeyCodes {
  /** For each row, its key's number, in order of first appearance. */
  readonly codes: Int32Array;
  /** For each key, the first row that holds it. */
  readonly firstRows: Uint32Array;
}

/** The form in which texts are compared as keys. */
export const foldKey = (text: string): string => (/[^!-~]/.test(text) ? foldName(text) : text.toLowerCase());

/** A text as a value of the type, or NaN. Leading zeros and digits past a double's precision make a code, not a number. */
export function valueOfKey(text: string, type: ColumnType): number {
  if (type === "text") return NaN;
  if (type === "date") return parseIsoDate(text.trim());
  const truth = type === "boolean" ? truthOf(text.trim()) : undefined;
  if (truth !== undefined) return Number(truth);
  const isNumber = /^\s*-?(?:(?:0|[1-9]\d{0,14})(?:\.\d+)?|[1-9]\d{15})\s*$/.test(text);
  return isNumber && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : NaN;
}

/** Codes the cells of columns that are compared with each other. Values get even codes and texts odd ones, from 1. */
class CellCoder {
  private readonly numbers = new NumberIndex();
  private readonly texts = new Map<string, number>();
  private readonly type: ColumnType;
  private readonly matchCase: boolean;

  constructor(columns: readonly Column[], matchCase: boolean) {
    this.type = columns.find((column) => column.type !== "text" && !holdsNothing(column))?.type ?? "text";
    this.matchCase = matchCase;
  }

  /** Above every code. */
  get bound(): number {
    return 2 * Math.max(this.numbers.size, this.texts.size) + 1;
  }

  private codeOfText(text: string): number {
    const value = valueOfKey(text, this.type);
    if (!Number.isNaN(value)) return 2 * this.numbers.codeOf(value) + 2;
    const key = this.matchCase ? text : foldKey(text);
    if (key === "") return 0;
    let code = this.texts.get(key);
    if (code === undefined) this.texts.set(key, (code = 2 * this.texts.size + 1));
    return code;
  }

  /** An empty cell gets 0. */
  *write(column: Column, into: Int32Array): Slices<void> {
    if (column.type === "text") {
      const { codes, levels } = column;
      const ofLevel = new Int32Array(levels.length).fill(-1);
      return yield* inBlocks(into.length, (start, end) => {
        for (let row = start; row < end; row++) {
          const level = codes[row];
          if (level >= 0 && ofLevel[level] < 0) ofLevel[level] = this.codeOfText(levels[level]);
          into[row] = level < 0 ? 0 : ofLevel[level];
        }
      });
    }
    const [{ values, unparsed }, { numbers }] = [column, this];
    yield* inBlocks(into.length, (start, end) => {
      for (let row = start; row < end; row++)
        into[row] = Number.isNaN(values[row]) ? 0 : 2 * numbers.codeOf(values[row]) + 2;
    });
    // A17 among numbered keys is a key too.
    for (const [row, text] of unparsed ?? []) into[row] = this.codeOfText(text);
  }
}

/** Splits the keys so far by one more column's codes, in place, and gives their new count. */
function* refine(
  codes: Int32Array,
  count: number,
  cells: { readonly codes: Int32Array; readonly bound: number },
  skipsBlanks: boolean,
): Slices<number> {
  const { codes: parts, bound } = cells;
  // Where the pairs are few enough to list, no hashing is needed.
  const listed = count * bound <= 2 * codes.length + 1 ? new Int32Array(count * bound) : undefined;
  const hashed = new NumberIndex();
  let listedCount = 0;
  yield* inBlocks(codes.length, (start, end) => {
    for (let row = start; row < end; row++) {
      const pair = codes[row] * bound + parts[row];
      if (skipsBlanks && (codes[row] < 0 || parts[row] === 0)) codes[row] = -1;
      else codes[row] = listed ? (listed[pair] ||= ++listedCount) - 1 : hashed.codeOf(pair);
    }
  });
  return listed ? listedCount : hashed.size;
}

/** Numbers the keys of tables that each have as many key columns. Without any column, all rows have one key. */
export function* codeKeys(tables: readonly KeyColumns[], rules: KeyRules = {}): Slices<KeyCodes> {
  const total = tables.reduce((rows, { rowCount }) => rows + rowCount, 0);
  const [codes, cells] = [new Int32Array(total), new Int32Array(total)];
  let count = Math.min(1, total);
  for (const part of tables[0].columns.keys()) {
    const coder = new CellCoder(
      tables.map(({ columns }) => columns[part]),
      rules.matchCase ?? false,
    );
    let end = 0;
    for (const { columns, rowCount } of tables)
      yield* coder.write(columns[part], cells.subarray(end, (end += rowCount)));
    count = yield* refine(codes, count, { codes: cells, bound: coder.bound }, rules.skipsBlanks ?? false);
  }
  const firstRows = new Uint32Array(count);
  for (let row = 0, next = 0; next < count; row++) if (codes[row] === next) firstRows[next++] = row;
  return { codes, firstRows };
}

/** For each row of `sought`, the first row of `among` with its key, or -1. An empty key matches nothing. */
export function* findKeys(sought: KeyColumns, among: KeyColumns, matchCase: boolean): Slices<Int32Array> {
  const { codes, firstRows } = yield* codeKeys([among, sought], { matchCase, skipsBlanks: true });
  return codes
    .subarray(among.rowCount)
    .map((code) => (code >= 0 && firstRows[code] < among.rowCount ? firstRows[code] : -1));
}

export interface RowsByCode {
  /** The rows of one code after those of another, each in their own order. */
  readonly rows: Uint32Array;
  /** Where each code's rows start, and last where they all end. */
  readonly starts: Uint32Array;
}

/** A counting sort. Rows with the code -1 are left out. */
export function rowsByCode(codes: Int32Array, count: number): RowsByCode {
  const starts = new Uint32Array(count + 2);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) starts[codes[row] + 2]++;
  for (let code = 2; code < starts.length; code++) starts[code] += starts[code - 1];
  const rows = new Uint32Array(starts[count + 1]);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) rows[starts[codes[row] + 1]++] = row;
  return { rows, starts: starts.subarray(0, count + 1) };
}
