import type { Case, Comparison, Expression } from "../graph.ts";
import type { Kernel, Register } from "./registers.ts";

/** For each comparison, a bit for each of less, equal and greater that passes it. */
const PASSING: Readonly<Record<Comparison, number>> = { "<": 1, "=": 2, "<=": 3, ">": 4, "<>": 5, ">=": 6 };

function markNumbers(
  taken: Int32Array,
  branch: number,
  passing: number,
  left: Float64Array,
  right: Float64Array,
): void {
  for (let row = 0; row < taken.length; row++) {
    const order = +(left[row] < right[row]) | (+(left[row] === right[row]) << 1) | (+(left[row] > right[row]) << 2);
    // Without a jump, which the processor would guess wrongly half of the time.
    taken[row] += (branch - taken[row]) * +((order & passing) !== 0);
  }
}

function markTexts(taken: Int32Array, branch: number, passing: number, left: string[], right: string[]): void {
  for (let row = 0; row < taken.length; row++)
    if (passing & (left[row] === right[row] ? 2 : left[row] < right[row] ? 1 : 4)) taken[row] = branch;
}

function markMissing(taken: Int32Array, branch: number, numbers: Float64Array): void {
  for (let row = 0; row < taken.length; row++) if (Number.isNaN(numbers[row])) taken[row] = branch;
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
  const markers = branches.map(({ when }, branch): ((taken: Int32Array) => void) => {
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
  return (count) => {
    const taken = scratch.subarray(0, count).fill(branches.length);
    for (const mark of markers) mark(taken);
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
