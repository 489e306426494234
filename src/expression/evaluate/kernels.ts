import { type Expression, isReading, type Operation, type Variable } from "../graph.ts";
import { partsOf } from "../walk.ts";
import { BINARY, UNARY } from "./arithmetic.ts";
import { choiceKernel } from "./choices.ts";
import { primitiveKernel } from "./primitives.ts";
import { errorCode, type Kernel, type Register } from "./registers.ts";

/** What the kernels of one evaluation share. */
export interface KernelContext {
  readonly registerOf: (expression: Expression) => Register;
  /** As long as a block. */
  readonly scratch: Int32Array;
  readonly spend: (characters: number) => void;
}

/** Also notes the rows that are missing, so that what needs the variable does not have to look for them. */
export function copyFinite(from: Float64Array, out: Register, count: number): void {
  const { numbers } = out;
  const gaps = (out.gaps ??= new Int32Array(numbers.length));
  let gapCount = 0;
  for (let row = 0; row < count; row++) {
    const value = from[row];
    // Adding zero turns -0 into 0.
    numbers[row] = value + 0;
    if (value - value === 0) continue;
    numbers[row] = NaN;
    gaps[gapCount++] = row;
    if (!Number.isNaN(value)) out.addError(row, errorCode("overflow"));
  }
  out.gapCount = gapCount;
}

/** A value that an empty cell leaves missing has no error, whatever else went wrong on the way. */
function passGaps({ gaps, gapCount, errors }: Register, out: Register): void {
  if (!gaps) return;
  for (let at = 0; at < gapCount; at++) {
    const row = gaps[at];
    if (out.errors && !errors?.[row]) out.errors[row] = 0;
    if (out.isText) out.texts[row] = "";
    if (!out.gaps || Number.isNaN(out.numbers[row])) continue;
    out.numbers[row] = NaN;
    out.gaps[out.gapCount++] = row;
  }
}

function variableKernel({ definition, needs }: Variable, out: Register, { registerOf }: KernelContext): Kernel {
  if (isReading(definition)) throw new Error("A raw cell is read only by the exports.");
  const [own, needed] = [registerOf(definition), needs.map(registerOf)];
  const parts = [...needed, own];
  return (count) => {
    out.inheritErrors(parts, count);
    if (out.isText) for (let row = 0; row < count; row++) out.texts[row] = own.texts[row];
    else copyFinite(own.numbers, out, count);
    for (const need of needed) passGaps(need, out);
  };
}

/** For operations that pass on the errors of all their parts. */
function plainKernel(operation: Operation, parts: readonly Register[], out: Register, context: KernelContext): Kernel {
  const [[first, ...others], { numbers }] = [parts, out];
  switch (operation.op) {
    case "call":
      return primitiveKernel(operation.name, parts, out, context.spend);
    case "coalesce":
      return (count) => {
        const [given, otherwise] = [first.numbers, others[0].numbers];
        for (let row = 0; row < count; row++) numbers[row] = Number.isNaN(given[row]) ? otherwise[row] : given[row];
      };
    case "pick": {
      const values = Float64Array.from(operation.table.columns[operation.column].values);
      return (count) => {
        const positions = first.numbers;
        for (let row = 0; row < count; row++) numbers[row] = positions[row] >= 1 ? values[positions[row] - 1] : NaN;
      };
    }
    case "label": {
      const [labels, { texts }] = [operation.texts, out];
      return (count) => {
        const positions = first.numbers;
        for (let row = 0; row < count; row++) texts[row] = positions[row] >= 1 ? labels[positions[row] - 1] : "";
      };
    }
    case "find": {
      const positions = new Map(operation.table.columns[operation.column].values.map((value, at) => [value, at + 1]));
      positions.delete(NaN);
      const otherwise = operation.otherwise ?? NaN;
      return (count) => {
        for (let row = 0; row < count; row++) numbers[row] = positions.get(first.numbers[row]) ?? otherwise;
      };
    }
    case "sum":
    case "max":
    case "min":
    case "times":
    case "over": {
      const combine = BINARY[operation.op];
      if (others.length === 0) return (count) => numbers.set(first.numbers.subarray(0, count));
      return (count) =>
        others.forEach((other, at) => combine(numbers, (at ? out : first).numbers, other.numbers, count));
    }
    case "negate":
    case "square":
    case "sqrt":
    case "abs":
    case "floor":
    case "exp":
    case "ln": {
      const change = UNARY[operation.op];
      return (count) => change(numbers, first.numbers, count);
    }
    default:
      throw new Error(`The evaluator has no kernel for ${operation.op}.`);
  }
}

/** The registers of its parts must exist. Undefined if the operation is the same in all rows, and `out` now holds it. */
export function kernelOf(operation: Operation, out: Register, context: KernelContext): Kernel | undefined {
  const { registerOf, scratch } = context;
  if (operation.op === "value") return variableKernel(operation, out, context);
  if (operation.op === "choose") return choiceKernel(operation.branches, operation.otherwise, registerOf, out, scratch);
  if (operation.op === "constant" || operation.op === "error") {
    if (operation.op === "error") out.errors = new Uint8Array(scratch.length).fill(errorCode(operation.reason));
    out.numbers.fill(operation.op === "error" ? NaN : operation.table.columns[operation.column].values[operation.row]);
    return undefined;
  }
  const parts = partsOf(operation).map(registerOf);
  const compute = plainKernel(operation, parts, out, context);
  return (count, start) => {
    out.inheritErrors(parts, count);
    compute(count, start);
  };
}
