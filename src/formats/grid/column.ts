import { isRun } from "../../base/arrays.ts";
import { BOOLEAN_LABELS } from "../../table/column.ts";
import { formatDate } from "../../table/dates.ts";
import { DIGITS, digitsText } from "../../table/typed.ts";
import { Dictionary } from "./dictionary.ts";

/** What a cell holds, before anything is known about its column. */
export const Kind = {
  empty: 0,
  number: 1,
  date: 2,
  boolean: 3,
  /** The value is a position in the column's `texts`. */
  text: 4,
  error: 5,
  /** Plain digits in a text file, plus the number of decimals after the point. The text can be spelled again from it. */
  point: DIGITS.point,
  /** The same with a comma. */
  comma: DIGITS.comma,
} as const;

/** After so many texts, a column seldom turns to numbers. */
const LEAST_NARROW = 16;

/** Whether the cells are all text or empty. */
function areTexts(kinds: Uint8Array): boolean {
  let bits = 0;
  for (let at = 0; at < kinds.length; at++) bits |= kinds[at];
  return (bits | Kind.text) === Kind.text;
}

/** The raw cells of one column of a sheet, at nine bytes each, or five while a long column has only texts. */
export class GridColumn {
  kinds: Uint8Array;
  /** Write them with `set` and `append`. */
  values: Float64Array | Int32Array;
  private readonly dictionary = new Dictionary();
  readonly texts = this.dictionary.texts;
  /** The sum and the nonzero count of the numbers that were not stored (see `text/unused.ts`). */
  discarded?: { sum: number; terms: number };
  /** In a text file, whether each of `texts` first came in quotes. */
  readonly quoted: boolean[] = [];
  /** A cell format marks its times as elapsed time. */
  hasDurations = false;
  private isNarrow = false;
  private quotedNa: number | undefined;

  constructor(capacity: number) {
    this.kinds = new Uint8Array(capacity);
    this.values = new Float64Array(capacity);
  }

  grow(capacity: number, used: number): void {
    const { kinds, values } = this;
    (this.kinds = new Uint8Array(capacity)).set(kinds.subarray(0, used));
    const isNarrow = used >= LEAST_NARROW && this.texts.length > 1 && areTexts(kinds.subarray(0, used));
    (this.values = new (isNarrow ? Int32Array : Float64Array)(capacity)).set(values.subarray(0, used));
    this.isNarrow = isNarrow;
  }

  /** `used` is the number of rows so far. */
  set(row: number, kind: number, value: number, used: number): void {
    if (this.isNarrow && kind !== Kind.text) this.widen(used);
    this.kinds[row] = kind;
    this.values[row] = value;
  }

  /** Adds cells after the last. */
  append(row: number, kinds: Uint8Array, values: Float64Array, keepsValues: boolean): void {
    if (this.isNarrow && !areTexts(kinds)) this.widen(row);
    this.kinds.set(kinds, row);
    if (keepsValues) this.values.set(values, row);
    else this.discardValues(row, kinds, values);
  }

  private widen(used: number): void {
    const { values } = this;
    (this.values = new Float64Array(values.length)).set(values.subarray(0, used));
    this.isNarrow = false;
  }

  /** Texts are stored all the same. */
  private discardValues(row: number, kinds: Uint8Array, numbers: Float64Array): void {
    let { sum, terms } = this.discarded ?? { sum: 0, terms: 0 };
    for (let at = 0; at < numbers.length; at++) {
      if (kinds[at] === Kind.text) this.values[row + at] = numbers[at];
      else {
        sum += numbers[at];
        terms += Number(numbers[at] !== 0);
      }
    }
    this.discarded = { sum, terms };
  }

  /** Counts the cells of each kind in the rows, which must be ascending. */
  countKinds(rows: Uint32Array): Uint32Array {
    const { kinds } = this;
    const counts = new Uint32Array(Kind.comma + 16);
    let at = 0;
    if (isRun(rows)) {
      // Compares four cells at a time, and skips the per-kind counts while all match the first.
      const first = rows[0];
      const cells = new DataView(kinds.buffer, first);
      const usual = Math.imul(kinds[first], 0x0101_0101);
      let alike = 0;
      for (; at + 4 <= rows.length; at += 4) {
        if (cells.getInt32(at) === usual) alike += 4;
        else for (let row = first + at; row < first + at + 4; row++) counts[kinds[row]]++;
      }
      counts[kinds[first]] += alike;
    }
    for (; at < rows.length; at++) counts[kinds[rows[at]]]++;
    return counts;
  }

  /** A quoted NA is kept apart from a bare one, which R writes for a missing value. */
  intern(text: string, isQuoted = false): number {
    const count = this.texts.length;
    const code = isQuoted && text === "NA" ? (this.quotedNa ??= this.texts.push(text) - 1) : this.dictionary.add(text);
    if (isQuoted && code === count) this.quoted[code] = true;
    return code;
  }

  /** The position of a text in `texts`, or -1. */
  find(text: string): number {
    return this.dictionary.find(text);
  }

  /** The cell as its sheet shows it, untrimmed. "" for an empty cell. */
  spelling(row: number): string {
    const [kind, value] = [this.kinds[row], this.values[row]];
    if (kind >= Kind.point) return digitsText(value, kind);
    if (kind === Kind.text || kind === Kind.error) return this.texts[value];
    if (kind === Kind.date) return formatDate(value);
    if (kind === Kind.boolean) return BOOLEAN_LABELS[value];
    return kind === Kind.empty ? "" : String(value);
  }
}
