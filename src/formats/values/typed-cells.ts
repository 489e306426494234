import { isRun } from "../../base/arrays.ts";
import type { DecimalMark } from "../../table/spelling.ts";
import { packTexts, type TypedCells } from "../../table/typed.ts";
import { type GridColumn, Kind } from "../grid/column.ts";

/** The formats of the cells that are plain digits. `counts` are those of the kinds of cell in the rows. */
export function typedDigits(
  { kinds }: GridColumn,
  rows: Uint32Array,
  counts: Uint32Array,
  decimal: DecimalMark,
): TypedCells["digits"] {
  const used = [...counts.keys()].filter((kind) => counts[kind] > 0 && (kind >= Kind.point || kind === Kind.number));
  if (!used.some((kind) => kind >= Kind.point)) return undefined;
  if (used.length === 1 && counts[Kind.text] === 0) return { formats: used[0], decimal };
  const formats = isRun(rows)
    ? kinds.subarray(rows[0], rows[0] + rows.length)
    : Uint8Array.from(rows, (row) => kinds[row]);
  return { formats, decimal };
}

/** Collects the cells' original texts, for those that their values do not reproduce. */
export class TypedTexts {
  private readonly length: number;
  private readonly texts: string[] = [];
  private codes: Int32Array | undefined;
  private end = 0;

  constructor(length: number) {
    this.length = length;
  }

  /** Gives the text's position. */
  add(text: string): number {
    return this.texts.push(text) - 1;
  }

  /** Rows must come in order. */
  set(row: number, position: number): void {
    (this.codes ??= new Int32Array(this.length).fill(-1))[row] = position;
    this.end = row + 1;
  }

  finish(): TypedCells["texts"] {
    const { codes, end, texts } = this;
    return codes && { codes: end * 2 < codes.length ? codes.slice(0, end) : codes, packed: packTexts(texts) };
  }
}
