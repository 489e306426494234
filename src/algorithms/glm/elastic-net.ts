// Penalised linear, logistic and multinomial regression, with glmnet's objective: half the mean deviance, plus
// lambda × (mix × |b| + (1 - mix) × b² / 2) for each coefficient b of a standardised column.

import { numbersFrom } from "../../base/arrays.ts";
import { type Pace, paced } from "../../base/task.ts";
import { dot, mean, type Scale } from "../../numeric/statistics.ts";
import { type ColumnMatrix, inOriginalUnits, standardize, type StandardMatrix } from "./columns.ts";
import { minimizeQuadratic, type PenaltyWeights } from "./descent.ts";
import { type Hessian, type HessianSource, hessianSource } from "./hessian.ts";
import { Loss, nullIntercepts, type Response, sharesOf } from "./loss.ts";

export interface ElasticNetSettings {
  /** 1 is the lasso, and 0 is ridge regression. */
  readonly mix: number;
  /** The first column is all ones, and is not penalised. */
  readonly hasConstant: boolean;
}

/** A fit stops once a step gains less than this share of the objective: on a path, and for a model. */
const TOLERANCE = { rough: 1e-5, exact: 1e-14 };
/** An objective under this share of the null model's is as good as zero. */
const LEAST_OBJECTIVE = 1e-8;
const [MOST_STEPS, MOST_HALVINGS] = [200, 40];
/** An old Hessian is replaced at once if a step gains more than this share of the one before. */
const SLOW = 0.5;
/** On a path, a step is taken to leave at most this share of its gain for the next, which is then not worked out. */
const USUAL_RATE = 0.05;

function penaltyOf(coefficients: Float64Array, { lasso, ridge }: PenaltyWeights): number {
  return coefficients.reduce((total, b, at) => total + lasso[at] * Math.abs(b) + (ridge[at] * b * b) / 2, 0);
}

/** As glmnet does, a number is fitted in units of its own spread, so that lambda is in the target's units. */
function targetScale({ actual, classes }: Response, shares: Float64Array, hasConstant: boolean): Scale {
  if (classes !== undefined) return { center: 0, scale: 1 };
  const center = hasConstant ? dot(actual, shares) : 0;
  const squares = actual.map((value) => (value - center) ** 2);
  return { center, scale: Math.sqrt(dot(squares, shares)) || 1 };
}

/** A solver that starts each fit from the one before, so it is quickest along falling lambdas. */
export class ElasticNet {
  readonly matrix: StandardMatrix;
  readonly response: Response;
  /** The least lambda at which the lasso keeps no input. */
  largestLambda = 0;
  readonly #mix: number;
  readonly #target: Scale;
  readonly #loss: Loss;
  readonly #source: HessianSource;
  #hessian: Hessian | undefined;
  /** The steps that a newer Hessian might have saved. */
  #extraSteps = 0;
  #coefficients: Float64Array = new Float64Array();
  #descent: Float64Array = new Float64Array();
  #value = 0;
  #nullValue = 0;

  private constructor(matrix: StandardMatrix, response: Response, shares: Float64Array, mix: number) {
    const target = targetScale(response, shares, matrix.hasConstant);
    const actual = response.actual.map((value) => (value - target.center) / target.scale);
    [this.matrix, this.response, this.#mix, this.#target] = [matrix, response, mix, target];
    this.#loss = new Loss(matrix, { ...response, actual }, shares);
    this.#source = hessianSource(this.#loss);
  }

  /** At the model without inputs. The columns are overwritten. */
  static async start(
    columns: ColumnMatrix,
    response: Response,
    { mix, hasConstant }: ElasticNetSettings,
    pace: Pace,
  ): Promise<ElasticNet> {
    const shares = sharesOf(response);
    const net = new ElasticNet(await standardize(columns, shares, hasConstant, pace), response, shares, mix);
    const [width, intercepts] = [columns.columns.length, nullIntercepts(net.#loss.response, shares)];
    net.#coefficients = new Float64Array(width * intercepts.length);
    if (hasConstant) intercepts.forEach((intercept, index) => (net.#coefficients[index * width] = intercept));
    net.#value = net.#nullValue = await net.#loss.at(net.#coefficients, pace);
    net.#descent = await net.#loss.descent(pace);
    net.largestLambda = net.#target.scale * net.#descent.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0);
    return net;
  }

  /** The share of the null model's deviance that the fit explains. */
  get explained(): number {
    return 1 - this.#value / this.#nullValue;
  }

  /** The weighted mean of the rows' deviances, or of their squared errors. */
  get meanDeviance(): number {
    return 2 * this.#value * this.#target.scale ** 2;
  }

  /** In the original units, one output after another. */
  get coefficients(): Float64Array {
    const [{ center, scale }, { columns, hasConstant }] = [this.#target, this.matrix];
    const coefficients = inOriginalUnits(this.matrix, this.#coefficients).map((value) => value * scale);
    if (!hasConstant) return coefficients;
    // Only the differences among the classes' intercepts matter, so they are made to add up to zero.
    const intercepts = numbersFrom(this.#loss.means.length, (index) => coefficients[index * columns.length]);
    // A number's intercept takes up what is left of the mean error.
    const ofOne = this.response.classes === undefined ? center + scale * this.#descent[0] : 0;
    const shift = intercepts.length > 1 ? -mean(intercepts) : ofOne;
    intercepts.forEach((intercept, index) => (coefficients[index * columns.length] = intercept + shift));
    return coefficients;
  }

  #weights(lambda: number): PenaltyWeights {
    const { columns, hasConstant } = this.matrix;
    const weighted = (share: number): Float64Array =>
      this.#coefficients.map((_, at) =>
        hasConstant && at % columns.length === 0 ? 0 : (share * lambda) / this.#target.scale,
      );
    return { lasso: weighted(this.#mix), ridge: weighted(1 - this.#mix) };
  }

  /** Moves towards `goal`, by as much as keeps the objective under `most`. Gives how often the step was halved. */
  async #moveTowards(goal: Float64Array, weights: PenaltyWeights, most: number, pace: Pace): Promise<number> {
    let next = goal;
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      const value = await this.#loss.at(next, pace);
      if (value + penaltyOf(next, weights) <= most) {
        [this.#coefficients, this.#value, this.#descent] = [next, value, await this.#loss.descent(pace)];
        return halvings;
      }
      next = next.map((coefficient, at) => (coefficient + this.#coefficients[at]) / 2);
    }
    await this.#loss.at(this.#coefficients, pace);
    return MOST_HALVINGS;
  }

  /** Proximal Newton steps. A Hessian is kept until the extra steps that it causes have cost as much as a new one. */
  async fit(lambda: number, precision: keyof typeof TOLERANCE, pace: Pace): Promise<boolean> {
    const [weights, isQuadratic] = [this.#weights(lambda), this.response.classes === undefined];
    let lastGain = Infinity;
    for (let step = 0; step < MOST_STEPS; step++) {
      const objective = this.#value + penaltyOf(this.#coefficients, weights);
      const size = Math.max(objective, LEAST_OBJECTIVE * this.#nullValue);
      const tolerance = TOLERANCE[precision] * size;
      const hessian = (this.#hessian ??= await this.#source.get(pace));
      const quadratic = { ...weights, start: this.#coefficients, descent: this.#descent, hessian };
      const { coefficients, gain } = await paced(minimizeQuadratic(quadratic, tolerance), pace);
      if (gain <= tolerance && precision === "rough") return true;
      // The allowance is for rounding in the sum over the rows.
      const halvings = await this.#moveTowards(coefficients, weights, objective + 1e-12 * size, pace);
      if (gain <= (precision === "rough" && halvings === 0 ? tolerance / USUAL_RATE : tolerance)) return true;
      if (halvings === MOST_HALVINGS) return false;
      this.#extraSteps += Number(step > 0);
      if (!isQuadratic && (halvings > 0 || gain > SLOW * lastGain || this.#extraSteps >= this.#source.cost))
        [this.#hessian, this.#extraSteps] = [undefined, 0];
      lastGain = gain;
    }
    return false;
  }

  /** The exact fit, approached through larger lambdas, which keeps few coefficients in play. False if not reached. */
  async solve(lambda: number, pace: Pace): Promise<boolean> {
    const least = Math.max(2 * lambda, 1e-8 * this.largestLambda);
    if (this.#mix > 0)
      for (let larger = this.largestLambda / 5; larger > least; larger /= 5) await this.fit(larger, "rough", pace);
    return this.fit(lambda, "exact", pace);
  }
}
