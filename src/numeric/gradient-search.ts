import type { Slices } from "../base/task.ts";
import { dot } from "./statistics.ts";

/** As an `Objective`, but it also writes its gradient. */
export type Differentiable = (point: Float64Array, gradient: Float64Array) => number;

const [LONGEST_STEP, SHORTEST_STEP] = [0.7, 1e-9];
const SUFFICIENT_DECREASE = 1e-4;
const NEGLIGIBLE_DECREASE = 1e-7;
const STALLS = 3;
const MOST_ITERATIONS = 300;

function multiplyInto(product: Float64Array, square: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let row = 0; row < size; row++) {
    let total = 0;
    for (let column = 0; column < size; column++) total += square[row * size + column] * vector[column];
    product[row] = total;
  }
}

/** The BFGS update of the inverse Hessian. `mapped` is scratch. */
function update(inverse: Float64Array, step: Float64Array, change: Float64Array, mapped: Float64Array): void {
  const size = step.length;
  const curvature = dot(step, change);
  if (!(curvature > 0)) return;
  multiplyInto(mapped, inverse, change);
  const weight = 1 + dot(change, mapped) / curvature;
  for (let row = 0; row < size; row++) {
    const ofStep = (weight * step[row] - mapped[row]) / curvature;
    const ofMapped = step[row] / curvature;
    for (let column = 0; column < size; column++)
      inverse[row * size + column] += ofStep * step[column] - ofMapped * mapped[column];
  }
}

/**
 * A local minimum by BFGS, for a function that is cheap and knows its gradient. Unlike `minimizeFromEach`, it allocates
 * and awaits nothing between evaluations, which would cost more than they do.
 */
export function* minimizeByGradient(
  objective: Differentiable,
  start: Float64Array,
): Slices<{ point: Float64Array; value: number }> {
  const size = start.length;
  const [point, trial, gradient, trialGradient, step, change, mapped] = Array.from({ length: 7 }, () => start.slice());
  const inverse = new Float64Array(size * size);
  for (let at = 0; at < size; at++) inverse[at * size + at] = 1;
  let value = objective(point, gradient);
  if (!Number.isFinite(value)) return { point, value: Infinity };
  for (let iteration = 0, stalls = 0; iteration < MOST_ITERATIONS && stalls < STALLS; iteration++) {
    multiplyInto(step, inverse, gradient);
    const slope = dot(step, gradient);
    if (!(slope > 0)) break;
    let reach = 0;
    for (let at = 0; at < size; at++) reach = Math.max(reach, Math.abs(step[at]));
    let found = NaN;
    for (let length = Math.min(1, LONGEST_STEP / reach); length * reach > SHORTEST_STEP; length *= 0.3) {
      for (let at = 0; at < size; at++) trial[at] = point[at] - length * step[at];
      found = objective(trial, trialGradient);
      if (found < value - SUFFICIENT_DECREASE * length * slope) break;
    }
    if (!(found < value)) break;
    stalls = value - found > NEGLIGIBLE_DECREASE ? 0 : stalls + 1;
    for (let at = 0; at < size; at++) {
      step[at] = trial[at] - point[at];
      change[at] = trialGradient[at] - gradient[at];
      point[at] = trial[at];
      gradient[at] = trialGradient[at];
    }
    update(inverse, step, change, mapped);
    value = found;
    if (iteration % 16 === 15) yield iteration / MOST_ITERATIONS;
  }
  return { point, value };
}
