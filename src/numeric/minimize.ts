import { numbersFrom, range } from "../base/arrays.ts";
import type { Pace } from "../base/task.ts";
import { dot, extent } from "./statistics.ts";
import { rowOf, type Square, zeroSquare } from "./triangle.ts";

/** A smooth function whose arguments and changes are of the order of 1. It is NaN or infinite where it is undefined. */
export type Objective = (point: Float64Array) => number;

export interface Minimum {
  readonly point: Float64Array;
  readonly value: number;
  readonly iterations: number;
  readonly hasConverged: boolean;
}

type Position = Pick<Minimum, "point" | "value">;

const [FORWARD_DIFFERENCE, CENTRAL_DIFFERENCE] = [1e-7, 1e-5];
/** A longer step could land on a plateau, where the gradient vanishes. */
const LONGEST_STEP = 0.7;
const SHORTEST_STEP = 1e-10;
const SUFFICIENT_DECREASE = 1e-4;
const NEGLIGIBLE_DECREASE = 1e-10;
/** A step that gains no more than this is close to convergence. */
const SMALL_DECREASE = 1e-7;

/** A forward difference costs half as much as a central one, and is good enough until near convergence. */
async function gradientAt(
  objective: Objective,
  { point, value }: Position,
  isFine: boolean,
  pace: Pace,
): Promise<Float64Array> {
  const gradient = new Float64Array(point.length);
  const shift = isFine ? CENTRAL_DIFFERENCE : FORWARD_DIFFERENCE;
  for (const at of point.keys()) {
    const above = objective(point.with(at, point[at] + shift));
    const below = isFine || !Number.isFinite(above) ? objective(point.with(at, point[at] - shift)) : NaN;
    const slopes = [(above - below) / 2, above - value, value - below];
    gradient[at] = (slopes.find(Number.isFinite) ?? 0) / shift;
    await pace();
  }
  return gradient;
}

/** Backtracking line search, with the Armijo condition. */
function lineSearch(
  objective: Objective,
  from: Position,
  direction: Float64Array,
  slope: number,
): Position | undefined {
  const [, reach] = extent(direction.map(Math.abs));
  for (let length = Math.min(1, LONGEST_STEP / reach); length * reach > SHORTEST_STEP; length *= 0.3) {
    const point = from.point.map((value, at) => value + length * direction[at]);
    const value = objective(point);
    if (Number.isFinite(value) && value < from.value + SUFFICIENT_DECREASE * length * slope) return { point, value };
  }
  return undefined;
}

function identity(size: number): Square {
  const square = zeroSquare(size);
  for (let at = 0; at < size; at++) square.values[at * size + at] = 1;
  return square;
}

const times = (square: Square, vector: Float64Array): Float64Array =>
  vector.map((_, row) => dot(rowOf(square, row), vector));

/** The BFGS update of the inverse Hessian, from a step and the change in the gradient over it. */
function updateInverseHessian(inverse: Square, step: Float64Array, change: Float64Array): void {
  const { size, values } = inverse;
  const curvature = dot(step, change);
  if (curvature <= 0) {
    // The curvature is not positive, so there is no minimum close by: lengthen the steps.
    for (const at of values.keys()) values[at] *= 2;
    return;
  }
  const mapped = times(inverse, change);
  const weight = 1 + dot(change, mapped) / curvature;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const crossed = mapped[row] * step[column] + step[row] * mapped[column];
      values[row * size + column] += (weight * step[row] * step[column] - crossed) / curvature;
    }
  }
}

const STALLS = 3;

export interface SearchLimits {
  readonly iterations: number;
  /** For a rough search, which ends at the first step that gains no more than this. */
  readonly negligible?: number;
}

/** A local minimum by the quasi-Newton method BFGS. It gives up if progress is slow while still above `toBeat`. */
async function minimize(
  objective: Objective,
  start: Float64Array,
  { iterations: mostIterations, negligible = -1, toBeat }: SearchLimits & { readonly toBeat: number },
  pace: Pace,
): Promise<Minimum> {
  let here: Position = { point: start, value: objective(start) };
  if (!Number.isFinite(here.value)) return { point: start, value: Infinity, iterations: 0, hasConverged: false };
  let gradient = await gradientAt(objective, here, false, pace);
  let inverse = identity(start.length);
  let [stalls, slowSteps, isFine] = [0, 0, false];
  for (let iterations = 0; iterations < mostIterations; iterations++) {
    const direction = times(inverse, gradient).map((value) => -value);
    const slope = dot(direction, gradient);
    const next = slope < 0 ? lineSearch(objective, here, direction, slope) : undefined;
    const decrease = next ? here.value - next.value : 0;
    stalls = decrease > NEGLIGIBLE_DECREASE ? 0 : stalls + 1;
    slowSteps = decrease > SMALL_DECREASE ? 0 : slowSteps + 1;
    if (stalls >= STALLS || decrease <= negligible) return { ...(next ?? here), iterations, hasConverged: true };
    if (slowSteps >= STALLS && here.value > toBeat) return { ...here, iterations, hasConverged: false };
    isFine ||= stalls > 0;
    const [from, before] = [here.point, gradient];
    here = next ?? here;
    gradient = await gradientAt(objective, here, isFine, pace);
    if (!next) {
      inverse = identity(start.length);
      continue;
    }
    updateInverseHessian(
      inverse,
      next.point.map((value, at) => value - from[at]),
      gradient.map((value, at) => value - before[at]),
    );
  }
  return { ...here, iterations: mostIterations, hasConverged: start.length === 0 };
}

/** The least of the local minima. A later start must do clearly better to replace an earlier one. */
export async function minimizeFromEach(
  objective: Objective,
  starts: readonly Float64Array[],
  limits: SearchLimits,
  pace: Pace,
): Promise<Minimum> {
  let best = await minimize(objective, starts[0], { ...limits, toBeat: Infinity }, pace);
  for (const start of starts.slice(1)) {
    const toBeat = best.value - 100 * NEGLIGIBLE_DECREASE;
    const found = await minimize(objective, start, { ...limits, toBeat }, pace);
    if (found.value < toBeat) best = found;
  }
  return best;
}

const GRID = [0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99];
const GRID_STARTS = 6;
const SHARE_ITERATIONS = 200;

/** The minimum over a few shares, each from 0 to 1 with both bounds included, searched from the best points of a grid. */
export async function minimizeShares(objective: Objective, count: number, pace: Pace): Promise<Minimum> {
  // As squared sines the shares need no bounds, and a minimum on a bound is an ordinary one.
  const sharesOf = (angles: Float64Array): Float64Array => angles.map((angle) => Math.sin(angle) ** 2);
  const grid = [];
  for (const cell of range(GRID.length ** count)) {
    const shares = numbersFrom(count, (at) => GRID[Math.floor(cell / GRID.length ** at) % GRID.length]);
    const value = objective(shares);
    grid.push({ shares, value: Number.isFinite(value) ? value : Number.MAX_VALUE });
    await pace();
  }
  const starts = grid
    .toSorted((a, b) => a.value - b.value)
    .slice(0, GRID_STARTS)
    .map(({ shares }) => shares.map((share) => Math.asin(Math.sqrt(share))));
  const found = await minimizeFromEach(
    (angles) => objective(sharesOf(angles)),
    starts,
    { iterations: SHARE_ITERATIONS },
    pace,
  );
  let point = sharesOf(found.point);
  for (const at of point.keys()) {
    const onBound = point.with(at, Math.round(point[at]));
    if (objective(onBound) <= found.value + NEGLIGIBLE_DECREASE) point = onBound;
  }
  return { ...found, point, value: objective(point) };
}
