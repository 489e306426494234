import { DAY } from "../../table/dates.ts";
import type { Primitive } from "../graph.ts";
import { errorCode, type Kernel, type Register } from "./registers.ts";
import * as text from "./texts.ts";

/** A primitive's value in one row of its arguments. Undefined is a text that would be too long. */
type RowFunction = (args: readonly Register[], row: number) => number | string | undefined;

function joined(args: readonly Register[], row: number): string | undefined {
  let whole = "";
  for (const { texts } of args) whole += texts[row];
  return whole.length > text.LONGEST_TEXT ? undefined : whole;
}

const ofNumber =
  (change: (value: number) => number | string): RowFunction =>
  (args, row) =>
    change(args[0].numbers[row]);
const ofText =
  (change: (value: string) => number | string): RowFunction =>
  (args, row) =>
    change(args[0].texts[row]);

const ROW_FUNCTIONS: Readonly<Record<Primitive, RowFunction>> = {
  power: (args, row) => args[0].numbers[row] ** args[1].numbers[row],
  exponential: ofNumber(Math.exp),
  log10: ofNumber(Math.log10),
  concat: joined,
  length: ofText(text.lengthOf),
  slice: (args, row) => text.sliceOf(args[0].texts[row], args[1].numbers[row], args[2].numbers[row]),
  upper: ofText(text.upperOf),
  lower: ofText(text.lowerOf),
  proper: ofText(text.properOf),
  trim: ofText(text.trimOf),
  replace: (args, row) => text.replaced(args[0].texts[row], args[1].texts[row], args[2].texts[row]),
  find: (args, row) => text.nthPosition(args[0].texts[row], args[1].texts[row], 1),
  findNth: (args, row) => text.nthPosition(args[0].texts[row], args[1].texts[row], args[2].numbers[row]),
  findPattern: (args, row) => text.patternPosition(args[0].texts[row], args[1].texts[row]),
  numberText: ofNumber(text.numberText),
  readNumber: ofText(text.plainNumber),
  readDate: ofText((value) => text.isoDate(value) / DAY),
};

/** `spend` is told how many characters each block took. */
export function primitiveKernel(
  name: Primitive,
  args: readonly Register[],
  out: Register,
  spend: (characters: number) => void,
): Kernel {
  const valueAt = ROW_FUNCTIONS[name];
  return (count) => {
    let characters = 0;
    for (let row = 0; row < count; row++) {
      const value = valueAt(args, row);
      if (typeof value === "number") out.numbers[row] = value;
      else characters += (out.texts[row] = value ?? "").length;
      if (value === undefined) out.addError(row, errorCode("length"));
    }
    spend(characters);
  };
}
