// Minimises a quadratic plus an elastic-net penalty. Coordinate descent finds which coefficients are not zero, and
// conjugate gradients then move those together, which coordinate descent alone does slowly where they are correlated.

import { indexesWhere } from "../../base/arrays.ts";
import type { Slices } from "../../base/task.ts";
import { zeroArrays } from "../../numeric/points.ts";
import { dot } from "../../numeric/statistics.ts";
import type { Hessian, HessianProduct } from "./hessian.ts";

/** For each coefficient b, the penalty is lasso × |b| + ridge × b² / 2. */
export interface PenaltyWeights {
  readonly lasso: Float64Array;
  readonly ridge: Float64Array;
}

export interface Quadratic extends PenaltyWeights {
  readonly start: Float64Array;
  /** Minus the gradient at the start. */
  readonly descent: Float64Array;
  readonly hessian: Hessian;
}

interface DescentState extends Quadratic {
  readonly coefficients: Float64Array;
  /** Of the way from the start to the coefficients. */
  readonly moved: HessianProduct;
  readonly scratch: HessianProduct;
}

/** Each gives about how much it lowered the objective. */
function sweep({ coefficients, descent, hessian: { diagonal }, lasso, ridge, moved }: DescentState): number {
  let gain = 0;
  for (let at = 0; at < coefficients.length; at++) {
    if (diagonal[at] === 0) continue;
    const pull = descent[at] - moved.at(at) + diagonal[at] * coefficients[at];
    const next = Math.abs(pull) > lasso[at] ? (pull - Math.sign(pull) * lasso[at]) / (diagonal[at] + ridge[at]) : 0;
    const change = next - coefficients[at];
    if (change === 0) continue;
    moved.add(at, change);
    coefficients[at] = next;
    gain += ((diagonal[at] + ridge[at]) * change ** 2) / 2;
  }
  return gain;
}

const MOST_CONJUGATE_STEPS = 100;
/** A direction with under this share of the diagonal's curvature is flat, but for rounding. */
const FLAT = 1e-13;

/** A coefficient that reaches zero stays there until the next sweep. */
function* conjugateSteps(state: DescentState, enough: number): Slices<number> {
  const { coefficients, descent, hessian, lasso, ridge, moved, scratch } = state;
  const active = indexesWhere(coefficients.length, (at) => coefficients[at] !== 0);
  const before = coefficients.slice();
  const [residual, scaled, direction, curved, inverse] = zeroArrays(5, active.length);
  active.forEach((at, k) => {
    residual[k] = descent[at] - moved.at(at) - ridge[at] * before[at] - lasso[at] * Math.sign(before[at]);
    inverse[k] = 1 / (hessian.diagonal[at] + ridge[at]);
  });
  let [gain, previous] = [0, Infinity];
  for (let step = 0; step < MOST_CONJUGATE_STEPS; step++) {
    for (let k = 0; k < active.length; k++) scaled[k] = inverse[k] * residual[k];
    const size = dot(residual, scaled);
    if (!(size > enough)) break;
    scratch.clear();
    for (let k = 0; k < active.length; k++) {
      direction[k] = scaled[k] + (size / previous) * direction[k];
      if (direction[k] !== 0) scratch.add(active[k], direction[k]);
    }
    let [reach, blocking, ofDiagonal] = [Infinity, -1, 0];
    for (let k = 0; k < active.length; k++) {
      const at = active[k];
      curved[k] = scratch.at(at) + ridge[at] * direction[k];
      ofDiagonal += hessian.diagonal[at] * direction[k] ** 2;
      const toZero = -coefficients[at] / direction[k];
      if (lasso[at] > 0 && toZero > 0 && toZero < reach) [reach, blocking] = [toZero, k];
    }
    const curvature = dot(direction, curved);
    if (!(curvature > FLAT * ofDiagonal)) break;
    const length = Math.min(size / curvature, reach);
    for (let k = 0; k < active.length; k++) {
      coefficients[active[k]] += length * direction[k];
      residual[k] -= length * curved[k];
    }
    gain += length * (size - (length * curvature) / 2);
    previous = length === reach ? Infinity : size;
    if (length === reach) coefficients[active[blocking]] = inverse[blocking] = 0;
    yield 0;
  }
  for (const at of active) if (coefficients[at] !== before[at]) moved.add(at, coefficients[at] - before[at]);
  return gain;
}

const MOST_ROUNDS = 50;
/** The caller steps again from the result, so each call need only get this near, as a share of its own gain. */
const SHARE_LEFT = 1e-2;
/** Among correlated columns, a small gradient may still lead a long way. */
const GRADIENT_MARGIN = 0.1;

/** The coefficients at the minimum, and how much lower the objective is there. A gain under `tolerance` is none. */
export function* minimizeQuadratic(
  quadratic: Quadratic,
  tolerance: number,
): Slices<{ coefficients: Float64Array; gain: number }> {
  const { start, hessian } = quadratic;
  const state = { ...quadratic, coefficients: start.slice(), moved: hessian.product(), scratch: hessian.product() };
  let gain = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    let gained = sweep(state);
    const enough = Math.max(tolerance, SHARE_LEFT * (gain + gained));
    yield 0;
    gained += yield* conjugateSteps(state, GRADIENT_MARGIN * enough);
    gain += gained;
    if (gained <= enough) break;
  }
  return { coefficients: state.coefficients, gain };
}
