// Choosing the strength of a penalty by cross-validation.

import type { Pace } from "../../base/task.ts";
import { dot, standardDeviation, sum } from "../../numeric/statistics.ts";
import { entriesOf } from "./columns.ts";
import type { ElasticNet } from "./elastic-net.ts";
import { type Loss, outputsOf } from "./loss.ts";

/** As in glmnet, ridge regression starts where an elastic net with this mix would. */
const LEAST_MIX = 1e-3;
/** The last lambda, as a share of that at which the lasso keeps no input. */
const LEAST_SHARE = 1e-6;
/** With fewer entries than this, a finer path takes no time worth saving. */
const SMALL = 50_000;

/** Falling lambdas of two digits, so that the one chosen can be typed in again. */
export function lambdaPath(nets: readonly ElasticNet[], mix: number): number[] {
  const [largest, [{ matrix, response }]] = [Math.max(...nets.map(({ largestLambda }) => largestLambda)) || 1, nets];
  const perDecade = (entriesOf(matrix) * outputsOf(response) < SMALL ? 10 : 5) / (mix === 0 ? 2 : 1);
  const [first, last] = [largest / Math.max(mix, LEAST_MIX), largest * LEAST_SHARE].map((lambda) =>
    Math.ceil(perDecade * Math.log10(lambda)),
  );
  return Array.from({ length: first - last + 1 }, (_, at) => Number((10 ** ((first - at) / perDecade)).toPrecision(2)));
}

/** Beyond this share of the deviance, a model that is able to fit its rows exactly has all but done so. */
const SATURATED = 0.999;

export function isSaturated({ explained, matrix, response }: ElasticNet): boolean {
  return explained > SATURATED && (response.classes !== undefined || matrix.columns.length >= matrix.rows);
}

export interface LambdaFold {
  readonly net: ElasticNet;
  /** Of the held-out rows, in the original units. */
  readonly held: Loss;
}

export interface LambdaTrial {
  readonly lambda: number;
  /** The held-out rows' mean deviance, or mean squared error. */
  readonly deviance: number;
  /** From the spread among the folds. NaN with one fold. */
  readonly stdError: number;
}

/** The search ends once lambda is this far under the best, and the deviance this far above its least. */
const TURNED = { lambda: 0.11, deviance: 1.002 };

/** Tries the lambdas in order, until the held-out deviance has clearly turned. The first of equals is the best. */
export async function searchLambdas(
  folds: readonly LambdaFold[],
  lambdas: readonly number[],
  pace: Pace,
): Promise<{ trials: LambdaTrial[]; best: LambdaTrial }> {
  const sizes = folds.map(({ held: { response } }) =>
    response.weights ? sum(response.weights) : response.actual.length,
  );
  const trials: LambdaTrial[] = [];
  let best = 0;
  for (const [at, lambda] of lambdas.entries()) {
    const [deviances, inner] = [new Array<number>(), () => pace(at / lambdas.length)];
    for (const { net, held } of folds) {
      await net.fit(lambda, "rough", inner);
      deviances.push(2 * (await held.at(net.coefficients, inner)));
    }
    const deviance = dot(deviances, sizes) / sum(sizes);
    trials.push({ lambda, deviance, stdError: standardDeviation(deviances) / Math.sqrt(folds.length) });
    if (deviance < trials[best].deviance) best = at;
    if (lambda < TURNED.lambda * trials[best].lambda && deviance > TURNED.deviance * trials[best].deviance) break;
    if (folds.every(({ net }) => isSaturated(net))) break;
  }
  return { trials, best: trials[best] };
}
