import { indicatorOf } from "../../base/arrays.ts";

/** What boosting learns to predict. The training rows come first, and the rest are only evaluated. */
export interface BoostResponse {
  /** A number, or the position of a class. */
  readonly actual: Float64Array;
  readonly weights?: Float64Array;
  readonly trainingCount: number;
  /** The classes that have a score: none for a number, the success class of two, or else all of them. */
  readonly classes: readonly number[];
}

/** What the whole numbers of a histogram were multiplied by. */
export interface GradientScale {
  readonly gradient: number;
  readonly hessian: number;
}

/** The scaled gradients add up to this, so that no sum of them, rounded, overflows 32 bits. */
const SCALED_TOTAL = 2 ** 30;
/** Odds stay within this and its inverse. */
const LARGEST_ODDS = 1e100;
/** A product of this many probabilities, none below the epsilon, cannot underflow. */
const FACTORS = 16;

/** It takes the logarithms of products, since one for each row would take as long as the row's histograms. */
function logLossOfTwo(observed: Float64Array, fitted: Float64Array, start: number, end: number): number {
  let total = 0;
  for (let first = start; first < end; first += FACTORS) {
    let product = 1;
    for (let row = first, last = Math.min(end, first + FACTORS); row < last; row++)
      product *= 1 - Math.abs(observed[row] - fitted[row]) + Number.EPSILON;
    total -= Math.log(product);
  }
  return total / (end - start);
}

const bounded = (odds: number): number =>
  odds > LARGEST_ODDS ? LARGEST_ODDS : odds < 1 / LARGEST_ODDS ? 1 / LARGEST_ODDS : odds;

function shareOfOdds(odds: Float64Array, shares: Float64Array): void {
  for (let row = 0; row < odds.length; row++) {
    const own = (odds[row] = bounded(odds[row]));
    shares[row] = own / (1 + own);
  }
}

/**
 * Squared error or log loss, with each row's prediction so far. A class's score is kept as its exponential, so that a
 * tree takes one `exp` for each leaf, not for each row.
 */
export class BoostObjective {
  /** Each score before any tree. */
  readonly starts: readonly number[];
  private readonly response: BoostResponse;
  /** For each score, by row: the prediction, or the odds. */
  private readonly states: readonly Float64Array[];
  /** For a number, the prediction. For a class, its probability as of `update`. */
  readonly fitted: readonly Float64Array[];
  /** For each score, by row: the number, or 1 in the class's own rows. */
  private readonly observed: readonly Float64Array[];
  /** With a mean of 1 in the training rows. */
  private readonly weights: Float64Array;
  /** No row has a weight, or a class past the second. */
  private readonly isPlain: boolean;

  constructor(response: BoostResponse) {
    const { actual, trainingCount, classes, weights = actual.map(() => 1) } = response;
    const meanOf = (valueAt: (row: number) => number): number => {
      let total = 0;
      for (let row = 0; row < trainingCount; row++) total += valueAt(row);
      return total / trainingCount;
    };
    const meanWeight = meanOf((row) => weights[row]);
    this.response = response;
    this.isPlain = !response.weights && actual.every((index) => index < 2);
    this.weights = weights.map((weight) => weight / meanWeight);
    this.observed = classes.length > 0 ? classes.map((index) => indicatorOf(actual, index)) : [actual];
    const means = this.observed.map((values) => meanOf((row) => this.weights[row] * values[row]));
    // A fold may lack a class, which then starts from half a row.
    const shares = means.map((share) => Math.min(Math.max(share, 0.5 / trainingCount), 1 - 0.5 / trainingCount));
    const odds = shares.length === 1 ? [shares[0] / (1 - shares[0])] : shares;
    const states = classes.length > 0 ? odds : means;
    this.starts = classes.length > 0 ? odds.map(Math.log) : states;
    this.states = states.map((state) => new Float64Array(actual.length).fill(state));
    this.fitted = classes.length > 0 ? states.map(() => new Float64Array(actual.length)) : this.states;
    this.update();
  }

  /** Adds a leaf's value to the score of `rows` from `start` to `end`. */
  add(score: number, rows: Int32Array, start: number, end: number, value: number): void {
    const [states, factor] = [this.states[score], Math.exp(value)];
    if (this.response.classes.length === 0) for (let at = start; at < end; at++) states[rows[at]] += value;
    else for (let at = start; at < end; at++) states[rows[at]] *= factor;
  }

  /** Brings the probabilities up to date, after a round of trees. */
  update(): void {
    const { states, fitted } = this;
    if (fitted === states) return;
    if (states.length === 1) return shareOfOdds(states[0], fitted[0]);
    const totals = fitted[fitted.length - 1].fill(0);
    for (const odds of states)
      for (let row = 0; row < odds.length; row++) totals[row] += odds[row] = bounded(odds[row]);
    for (const [score, odds] of states.entries()) {
      const shares = fitted[score];
      for (let row = 0; row < odds.length; row++) shares[row] = odds[row] / totals[row];
    }
  }

  /**
   * Writes each training row's negative gradient and its hessian, as whole numbers. Their sums are exact, so a
   * histogram is exactly its parent's less its sibling's.
   */
  writeGradients(score: number, into: Int32Array): GradientScale {
    const { trainingCount, classes } = this.response;
    const [weights, observed, fitted] = [this.weights, this.observed[score], this.fitted[score]];
    const isClass = classes.length > 0;
    let gradients = 0;
    let hessians = 0;
    for (let row = 0; row < trainingCount; row++) {
      const value = fitted[row];
      gradients += weights[row] * Math.abs(observed[row] - value);
      hessians += isClass ? weights[row] * value * (1 - value) : weights[row];
    }
    const gradient = Math.min(SCALED_TOTAL / gradients, Number.MAX_VALUE);
    const hessian = SCALED_TOTAL / Math.max(hessians, 1 / LARGEST_ODDS);
    for (let row = 0; row < trainingCount; row++) {
      const value = fitted[row];
      const weight = weights[row];
      into[2 * row] = Math.floor(weight * (observed[row] - value) * gradient + 0.5);
      into[2 * row + 1] = (isClass ? weight * value * (1 - value) : weight) * hessian + 1;
    }
    // Softmax has one score more than it needs, and Friedman's factor makes up for that.
    return { gradient, hessian: classes.length > 1 ? hessian * (1 - 1 / classes.length) : hessian };
  }

  /** The RMSE or the mean log loss of the rows from `start` to `end`. */
  loss(start: number, end: number): number {
    const [{ actual, classes, weights }, { fitted, observed }] = [this.response, this];
    if (classes.length === 1 && this.isPlain) return logLossOfTwo(observed[0], fitted[0], start, end);
    let total = 0;
    let size = 0;
    for (let row = start; row < end; row++) {
      const weight = weights ? weights[row] : 1;
      const miss = observed[0][row] - fitted[0][row];
      size += weight;
      if (classes.length === 0) total += weight * miss * miss;
      // A class that training lacks has no probability, and so costs the same after every round.
      else if (actual[row] >= Math.max(2, classes.length)) total -= weight * Math.log(Number.EPSILON);
      else
        total -=
          weight * Math.log(Number.EPSILON + (classes.length === 1 ? 1 - Math.abs(miss) : fitted[actual[row]][row]));
    }
    return classes.length === 0 ? Math.sqrt(total / size) : total / size;
  }
}
