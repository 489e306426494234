import { Refusal } from "../../base/problems.ts";
import { counted } from "../../base/words.ts";
import type { Kernel, Register } from "./registers.ts";

/** An expression's values in all rows. Text is held as in a column, where empty text has the code -1. */
export type Vector = (
  { readonly values: Float64Array } | { readonly codes: Int32Array; readonly levels: readonly string[] }
) & { readonly errors?: Uint8Array };

/** Where the values of a column or an aggregate come from. */
export interface VectorView {
  readonly vector: Vector;
  /** Each row's place in the vector, where -1 is the last. Without this, its own. */
  readonly places?: Int32Array | Uint32Array;
  /** What its numbers are divided by. */
  readonly unit?: number;
}

/** Of one column's distinct texts, and of all the working for one block of rows. */
export const MOST_CHARACTERS = 250_000_000;

export function checkCharacters(count: number): void {
  if (count <= MOST_CHARACTERS) return;
  const message = `The formula makes more than ${counted(MOST_CHARACTERS, "character")} of text. Make shorter texts, or use fewer rows.`;
  throw new Refusal("too-large", message);
}

export function loadKernel({ vector, places, unit = 1 }: VectorView, out: Register): Kernel {
  const last = ("values" in vector ? vector.values : vector.codes).length - 1;
  const placeOf = (row: number): number => (!places ? row : places[row] < 0 ? last : places[row]);
  const { errors } = vector;
  return (count, start) => {
    const { numbers, texts } = out;
    if ("codes" in vector) {
      const { codes, levels } = vector;
      for (let row = 0; row < count; row++) {
        const code = codes[placeOf(start + row)];
        texts[row] = code < 0 ? "" : levels[code];
      }
    } else if (places || unit !== 1) {
      const { values } = vector;
      for (let row = 0; row < count; row++) numbers[row] = values[placeOf(start + row)] / unit;
    } else out.numbers = vector.values.subarray(start, start + count);
    if (!errors) return;
    for (let row = 0; row < count; row++) {
      const code = errors[placeOf(start + row)];
      if (code !== 0) out.addError(row, code);
    }
  };
}

/** Gathers a register's blocks into a vector. */
export class VectorBuilder {
  private readonly from: Register;
  private readonly length: number;
  private readonly values: Float64Array;
  private readonly codes: Int32Array;
  private readonly codeOf = new Map<string, number>();
  private characters = 0;
  private errors: Uint8Array | undefined = undefined;

  constructor(from: Register, length: number) {
    this.from = from;
    this.length = length;
    this.values = new Float64Array(from.isText ? 0 : length);
    this.codes = new Int32Array(from.isText ? length : 0);
  }

  add(count: number, start: number): void {
    const { numbers, texts, errors, isText } = this.from;
    if (errors) (this.errors ??= new Uint8Array(this.length)).set(errors.subarray(0, count), start);
    if (!isText) return this.values.set(numbers.subarray(0, count), start);
    const { codes, codeOf } = this;
    for (let row = 0; row < count; row++) {
      let code = texts[row] === "" ? -1 : codeOf.get(texts[row]);
      if (code === undefined) {
        codeOf.set(texts[row], (code = codeOf.size));
        checkCharacters((this.characters += texts[row].length));
      }
      codes[start + row] = code;
    }
  }

  finish(): Vector {
    const { values, codes, errors } = this;
    return this.from.isText ? { codes, levels: [...this.codeOf.keys()], errors } : { values, errors };
  }
}
