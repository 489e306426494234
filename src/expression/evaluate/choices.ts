import { type Case, type Comparison, type Expression, isOperation } from "../graph.ts";
import type { Kernel, Register } from "./registers.ts";

/** For each comparison, a bit for each of less, equal and greater that passes it. */
const PASSING: Readonly<Record<Comparison, number>> = { "<": 1, "=": 2, "<=": 3, ">": 4, "<>": 5, ">=": 6 };

const orderOf = (left: number, right: number): number =>
  +(left < right) | (+(left === right) << 1) | (+(left > right) << 2);

// These loops have no jumps, which the processor would guess wrongly half of the time.

function markNumbers(
  taken: Int32Array,
  branch: number,
  passing: number,
  left: Float64Array,
  right: Float64Array,
): void {
  for (let row = 0; row < taken.length; row++)
    taken[row] += (branch - taken[row]) * +((orderOf(left[row], right[row]) & passing) !== 0);
}

function pickByOrder(
  out: Float64Array,
  values: Float64Array,
  left: Float64Array,
  right: Float64Array,
  count: number,
): void {
  for (let row = 0; row < count; row++) out[row] = values[orderOf(left[row], right[row])];
}

function markTexts(taken: Int32Array, branch: number, passing: number, left: string[], right: string[]): void {
  for (let row = 0; row < taken.length; row++)
    if (passing & (left[row] === right[row] ? 2 : left[row] < right[row] ? 1 : 4)) taken[row] = branch;
}

function markMissing(taken: Int32Array, branch: number, numbers: Float64Array): void {
  for (let row = 0; row < taken.length; row++) if (Number.isNaN(numbers[row])) taken[row] = branch;
}

type Marker = (taken: Int32Array) => void;

function fixedNumber(expression: Expression): number {
  if (!isOperation(expression)) return typeof expression === "number" ? expression : NaN;
  return expression.op === "constant" ? expression.table.columns[expression.column].values[expression.row] : NaN;
}

/** Where one value is tested against rising limits, as for bins, its branch is found by halving. */
function limitMarker(branches: readonly Case[], registerOf: (expression: Expression) => Register): Marker | undefined {
  const first = branches.at(0)?.when;
  if (first?.test !== "<" || branches.length < 3) return undefined;
  const limits = Float64Array.from(branches, ({ when }) =>
    when.test === "<" && when.left === first.left ? fixedNumber(when.right) : NaN,
  );
  if (!limits.every((limit, at) => limit >= limits[Math.max(at - 1, 0)])) return undefined;
  const subject = registerOf(first.left);
  return (taken) => {
    const { numbers } = subject;
    for (let row = 0; row < taken.length; row++) {
      let low = 0;
      for (let size = limits.length + 1; size > 1; size -= size >> 1)
        low += (size >> 1) * +!(numbers[row] < limits[low + (size >> 1) - 1]);
      taken[row] = low;
    }
  };
}

/**
 * All branches have been computed for all rows. A row has the errors of the one that it takes, and of the comparisons
 * on the way there. A "missing" test handles its error.
 */
export function choiceKernel(
  branches: readonly Case[],
  otherwise: Expression,
  registerOf: (expression: Expression) => Register,
  out: Register,
  scratch: Int32Array,
): Kernel {
  const outcomes = [...branches.map(({ gives }) => gives), otherwise].map(registerOf);
  const markers = branches.map(({ when }, branch): Marker => {
    if (when.test === "missing") {
      const of = registerOf(when.of);
      return (taken) => markMissing(taken, branch, of.numbers);
    }
    const [left, right, passing] = [registerOf(when.left), registerOf(when.right), PASSING[when.test]];
    if (left.isText) return (taken) => markTexts(taken, branch, passing, left.texts, right.texts);
    return (taken) => markNumbers(taken, branch, passing, left.numbers, right.numbers);
  });
  const compared = branches.flatMap(({ when }, branch) =>
    when.test === "missing" ? [] : [when.left, when.right].map((side) => ({ side: registerOf(side), branch })),
  );
  // The first that holds is marked last.
  markers.reverse();
  const byHalving = limitMarker(branches, registerOf);
  const [only] = branches.length === 1 ? branches : [];
  // As for a dummy, or the truth of a comparison.
  const isFlag = typeof only?.gives === "number" && typeof otherwise === "number" && only.when.test !== "missing";
  if (isFlag && !compared[0].side.isText) {
    const [sides, passing] = [compared.map(({ side }) => side), PASSING[only.when.test]];
    const values = Float64Array.from({ length: 8 }, (_, order) => (order & passing ? Number(only.gives) : otherwise));
    return (count) => {
      out.inheritErrors(sides, count);
      pickByOrder(out.numbers, values, sides[0].numbers, sides[1].numbers, count);
    };
  }
  return (count) => {
    const taken = scratch.subarray(0, count).fill(branches.length);
    for (const mark of byHalving ? [byHalving] : markers) mark(taken);
    const { numbers, texts } = out;
    if (out.isText) for (let row = 0; row < count; row++) texts[row] = outcomes[taken[row]].texts[row];
    else for (let row = 0; row < count; row++) numbers[row] = outcomes[taken[row]].numbers[row];
    for (const {
      side: { errors },
      branch,
    } of compared) {
      if (!errors) continue;
      for (let row = 0; row < count; row++)
        if (errors[row] !== 0 && branch <= taken[row]) out.addError(row, errors[row]);
    }
    if (!outcomes.some(({ errors }) => errors)) return;
    for (let row = 0; row < count; row++) {
      const { errors } = outcomes[taken[row]];
      if (errors && errors[row] !== 0) out.addError(row, errors[row]);
    }
  };
}
