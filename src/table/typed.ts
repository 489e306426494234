// The original text of a column's cells, kept where the values do not reproduce it: 1.10, $5, 01/02/2024, NA.

import type { DecimalMark } from "./spelling.ts";

/** The format of plain digits is one of these, plus the number of decimals. */
export const DIGITS = { point: 16, comma: 32 } as const;

export function digitsText(value: number, format: number): string {
  const digits = (Object.is(value, -0) ? "-" : "") + value.toFixed(format % 16);
  return format >= DIGITS.comma ? digits.replace(".", ",") : digits;
}

const BLOCK_TEXTS = 1024;

/** Texts joined into blocks, which take a third of the memory of a string for each. */
export interface PackedTexts {
  readonly blocks: readonly string[];
  readonly ends: Uint32Array;
}

export function packTexts(texts: readonly string[]): PackedTexts {
  const [blocks, ends]: [string[], Uint32Array] = [[], new Uint32Array(texts.length)];
  for (let at = 0; at < texts.length; at++) {
    if (at % BLOCK_TEXTS === 0) blocks.push(texts.slice(at, at + BLOCK_TEXTS).join(""));
    ends[at] = texts[at].length + (at % BLOCK_TEXTS === 0 ? 0 : ends[at - 1]);
  }
  return { blocks, ends };
}

export function unpackText({ blocks, ends }: PackedTexts, at: number): string {
  return blocks[Math.floor(at / BLOCK_TEXTS)].slice(at % BLOCK_TEXTS === 0 ? 0 : ends[at - 1], ends[at]);
}

export interface TypedCells {
  /** The array parsed from these cells. An edited column has another array, which marks these as stale. */
  readonly of: Float64Array | Int32Array;
  /** For numbers typed as plain digits: each row's format, or one for all. Any other mark than `decimal` groups thousands. */
  readonly digits?: { readonly formats: Uint8Array | number; readonly decimal: DecimalMark };
  /** For other cells: each row's position in `packed`, or -1. It may end at the last row that has one. */
  readonly texts?: { readonly codes: Int32Array; readonly packed: PackedTexts };
}

export function typedText({ of, digits, texts }: TypedCells, row: number): string | undefined {
  if (texts && texts.codes[row] >= 0) return unpackText(texts.packed, texts.codes[row]);
  if (!digits || Number.isNaN(of[row])) return undefined;
  const format = typeof digits.formats === "number" ? digits.formats : digits.formats[row];
  if (format < DIGITS.point) return undefined;
  const isGrouped = format % 16 === 3 && format - 3 !== DIGITS[digits.decimal];
  return digitsText(isGrouped ? of[row] / 1000 : of[row], format);
}

const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** A quick test for digits that were typed just as `String` spells their value, as most are. */
export function isTypedPlainly({ of, digits }: TypedCells, row: number): boolean {
  if (digits?.decimal !== "point") return false;
  const decimals = (typeof digits.formats === "number" ? digits.formats : digits.formats[row]) - DIGITS.point;
  const size = Math.abs(of[row]);
  if (decimals < 0 || decimals >= POWERS_OF_TEN.length || !(size >= 1e-6)) return false;
  return decimals === 0 || !Number.isInteger(Math.round(size * POWERS_OF_TEN[decimals]) / 10);
}

export function takeTyped({ digits, texts }: TypedCells, rows: Uint32Array, of: TypedCells["of"]): TypedCells {
  const takeFormats = (all: Uint8Array): Uint8Array => {
    const formats = new Uint8Array(rows.length);
    for (let at = 0; at < rows.length; at++) formats[at] = all[rows[at]];
    return formats;
  };
  return {
    of,
    digits: digits && typeof digits.formats !== "number" ? { ...digits, formats: takeFormats(digits.formats) } : digits,
    texts: texts && { ...texts, codes: new Int32Array(rows.length).map((_, at) => texts.codes[rows[at]] ?? -1) },
  };
}
