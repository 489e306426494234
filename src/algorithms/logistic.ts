import type { Pace } from "../base/task.ts";
import { forEachBlock, type RowSource } from "../numeric/blocks.ts";
import { absorbRows } from "../numeric/kernels/algebra.ts";
import { dot } from "../numeric/statistics.ts";
import { copySquare, solveTransposedTriangle, solveTriangle, type Square } from "../numeric/triangle.ts";
import type { Absorbed } from "./group-means.ts";

export interface NewtonSettings {
  readonly iterations: number;
  /** The first Marquardt factor. */
  readonly damping: number;
  /** The first column of the design is all ones. */
  readonly hasConstant: boolean;
}

/** The likelihood and its first two derivatives at one set of coefficients. */
export interface LikelihoodPoint {
  readonly coefficients: Float64Array;
  readonly deviance: number;
  /** The weighted sum of (actual - probability) squared. */
  readonly rss: number;
  readonly gradient: Float64Array;
  /** R, where R'R is the information matrix. */
  readonly triangle: Square;
  /** The dummies that the triangle leaves out, and the Newton step, which it then does not give. */
  readonly absorbed?: Absorbed & { readonly step: Float64Array };
}

export interface LogisticFit extends LikelihoodPoint {
  readonly nullDeviance: number;
  readonly iterations: number;
  readonly converged: boolean;
  /** What one more Newton step would add. Under separation it stays large, in the direction of divergence. */
  readonly nextStep: Float64Array;
}

/** What the solver needs of the records, which may be in memory or in a database. */
export interface Likelihood {
  readonly columns: number;
  /** By weight. */
  readonly successShare: number;
  /** The coefficients of the model without inputs, where `successShare` does not give them. */
  readonly start?: Float64Array;
  at(coefficients: Float64Array, pace: Pace): Promise<LikelihoodPoint>;
  /** The least and the greatest change, along `direction`, in a record's log odds of its actual class. */
  margins(direction: Float64Array, pace: Pace): Promise<[number, number]>;
  /** Each column's greatest absolute value. */
  sizes(pace: Pace): Promise<Float64Array>;
  /** For many records, the likelihood of a small subsample, whose maximum is a good starting point. */
  sketch?(): { readonly sketch: Likelihood; readonly totalWeight: number } | undefined;
}

/** Stop once a full step would lower the deviance by less than this share of the null deviance. */
const TOLERANCE = 1e-12;
const DAMPING_CHANGE = 10;
const LEAST_DAMPING_AFTER_FAILURE = 1e-6;
const MOST_TRIES = 30;

/**
 * Solves (H + damping × H₀) step = gradient. Damping by the starting information H₀, and not by a diagonal, makes the
 * path the same however the inputs are scaled or correlated.
 */
async function dampedStep(
  point: LikelihoodPoint,
  damping: number,
  start: LikelihoodPoint,
  pace: Pace,
): Promise<Float64Array> {
  if (damping === 0) return newtonStep(point);
  if (point.absorbed) return point.absorbed.step.map((value) => value / (1 + damping));
  const [triangle, { size, values }, root] = [copySquare(point.triangle), start.triangle, Math.sqrt(damping)];
  const read: RowSource["read"] = (first, count, block) => {
    for (let row = 0; row < count; row++)
      for (let column = 0; column < size; column++)
        block[column * count + row] = root * values[(first + row) * size + column];
  };
  await forEachBlock({ rows: size, columns: size, read }, pace, (block) => absorbRows(triangle, block));
  return newtonStep({ ...point, triangle });
}

function newtonStep({ triangle, gradient, absorbed }: LikelihoodPoint): Float64Array {
  return absorbed?.step ?? solveTriangle(triangle, solveTransposedTriangle(triangle, gradient));
}

function nullCoefficients({ columns, successShare }: Likelihood, hasConstant: boolean): Float64Array {
  const coefficients = new Float64Array(columns);
  if (hasConstant) coefficients[0] = Math.log(successShare / (1 - successShare));
  return coefficients;
}

/** A warm start. Undefined if a rare category is missing from the sketch, or separated in it. */
async function warmStart(
  data: Likelihood,
  settings: NewtonSettings,
  pace: Pace,
): Promise<(LikelihoodPoint & { nullDeviance: number }) | undefined> {
  const { sketch, totalWeight = NaN } = data.sketch?.() ?? {};
  if (!sketch) return undefined;
  const fit = await fitLogistic(sketch, { ...settings, iterations: Math.min(settings.iterations, 12) }, pace);
  if (!fit.converged || (await findSeparation(sketch, fit, pace))) return undefined;
  const share = settings.hasConstant ? data.successShare : 0.5;
  const nullDeviance = -2 * totalWeight * (share * Math.log(share) + (1 - share) * Math.log1p(-share));
  const point = await data.at(fit.coefficients, pace);
  return point.deviance < nullDeviance ? { ...point, nullDeviance } : undefined;
}

/** Maximum likelihood for a 0/1 response. No column of the design may depend on the others. */
export async function fitLogistic(data: Likelihood, settings: NewtonSettings, pace: Pace): Promise<LogisticFit> {
  const guess = await warmStart(data, settings, pace);
  const start = guess ?? (await data.at(data.start ?? nullCoefficients(data, settings.hasConstant), pace));
  const nullDeviance = guess?.nullDeviance ?? start.deviance;
  const negligible = TOLERANCE * nullDeviance;
  let point: LikelihoodPoint = start;
  let [damping, iterations, converged] = [guess ? 0 : settings.damping, 0, false];

  const stepDownhill = async (): Promise<LikelihoodPoint | undefined> => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const step = await dampedStep(point, damping, start, pace);
      if (!step.every(Number.isFinite)) return undefined;
      const next = await data.at(
        point.coefficients.map((value, at) => value + step[at]),
        pace,
      );
      if (next.deviance <= point.deviance + negligible) return next;
      damping = Math.max(damping * DAMPING_CHANGE, LEAST_DAMPING_AFTER_FAILURE);
    }
    return undefined;
  };

  while (!converged && iterations < settings.iterations) {
    // The step that proves convergence is still taken, in full: it doubles the correct digits.
    converged = dot(point.gradient, newtonStep(point)) <= negligible;
    if (converged) damping = 0;
    const next = await stepDownhill();
    if (!next) break;
    [point, damping, iterations] = [next, damping / DAMPING_CHANGE, iterations + 1];
  }
  return { ...point, nullDeviance, iterations, converged, nextStep: newtonStep(point) };
}

/** Under separation each Newton step adds about 1 to the log odds of the separated records, for ever. */
const DIVERGING_STEP = 0.5;
const NOTICEABLE_STEP = 1e-3;

export interface Separation {
  /** Every record is separated, not only some. */
  readonly complete: boolean;
  /** The design's columns whose coefficients have no finite estimate. */
  readonly columns: readonly number[];
}

/** Looks for a direction that moves some records towards their own class and none away from it. */
export async function findSeparation(data: Likelihood, fit: LogisticFit, pace: Pace): Promise<Separation | undefined> {
  const columns = Array.from(fit.coefficients.keys());
  // A search that converges on wholly separated classes leaves next to no deviance.
  const mayBeComplete = !fit.converged || fit.deviance < 1e-6 * fit.nullDeviance;
  if (mayBeComplete && (await data.margins(fit.coefficients, pace))[0] > 0) return { complete: true, columns };

  const [worst, best] = await data.margins(fit.nextStep, pace);
  if (best < DIVERGING_STEP || (!fit.converged && worst < -NOTICEABLE_STEP)) return undefined;
  const sizes = await data.sizes(pace);
  const diverging = columns.filter((column) => Math.abs(fit.nextStep[column]) * sizes[column] > NOTICEABLE_STEP);
  return { complete: false, columns: diverging };
}
