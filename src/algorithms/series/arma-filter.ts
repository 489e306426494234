import { dot } from "../../numeric/statistics.ts";
import { addLag, LagSum, partialsOf, type Weights } from "./lags.ts";

/** y(t) = ar₁ y(t-1) + … + e(t) + ma₁ e(t-1) + …, with errors e of variance 1. */
export interface Arma {
  readonly ar: Weights;
  readonly ma: Weights;
}

/** How many forecasts ahead the filter has to keep. */
export function stateSize({ ar, ma }: Arma): number {
  return Math.max(ar.length, ma.length + 1);
}

/** From lag 0 to `lags`, which is at least the order. NaN where the autoregression is not stationary. */
function autoregressionCovariances(ar: Weights, lags: number): Float64Array {
  const partials = partialsOf(ar) ?? [NaN];
  const covariances = new Float64Array(lags + 1);
  let unexplained = partials.reduce((variance, partial) => variance / (1 - partial * partial), 1);
  covariances[0] = unexplained;
  const weights: number[] = [];
  for (let lag = 1; lag <= lags; lag++) {
    for (let at = 0; at < weights.length; at++) covariances[lag] += weights[at] * covariances[lag - 1 - at];
    if (lag > partials.length) continue;
    covariances[lag] += partials[lag - 1] * unexplained;
    unexplained *= 1 - partials[lag - 1] ** 2;
    addLag(weights, partials[lag - 1]);
  }
  return covariances;
}

function autocovariances({ ar, ma }: Arma, lags: number): Float64Array {
  const pure = autoregressionCovariances(ar, lags + ma.length);
  const shocks = [1, ...ma];
  const covariances = new Float64Array(lags + 1);
  for (let shift = 0; shift <= ma.length; shift++) {
    let overlap = 0;
    for (let at = shift; at < shocks.length; at++) overlap += shocks[at] * shocks[at - shift];
    if (shift === 0) overlap /= 2;
    if (overlap === 0) continue;
    for (let lag = 0; lag <= lags; lag++)
      covariances[lag] += overlap * (pure[lag + shift] + pure[Math.abs(lag - shift)]);
  }
  return covariances;
}

/** The gain changes by the square of `change`, so below this it is lost in rounding. */
export const CONVERGED_CHANGE = 1e-16;
/** With a root on the unit circle the gain never converges, but by now it is within 1e-5 of its limit. */
export const MOST_STEPS = 100_000;
const STEPS_BETWEEN_CHECKS = 8;

/**
 * The exact Kalman filter of a stationary ARMA process, by the Chandrasekhar recursions. They follow the change in the
 * state's covariance, which has rank one, so a step costs as much as the state is long and not its square. That keeps
 * long seasons fast.
 *
 * A state holds the forecasts of the next `size` values, and one spare place. The gain does not depend on the data, so
 * one filter can carry several states along.
 */
export class ArmaFilter {
  readonly size: number;
  readonly autoregression: LagSum;
  /** The covariance of the next forecast's error with each of the `size` values after it. */
  readonly gain: Float64Array;
  /** Of the next forecast's error. NaN where the process is not stationary. */
  variance: number;
  hasConverged = false;
  private readonly change: Float64Array;
  /** A state of zeros, for steps that have none to carry. */
  private readonly idle: Float64Array;
  private steps = 0;

  /** The filter after `seen` values. */
  constructor(arma: Arma, seen = 0) {
    this.size = stateSize(arma);
    this.autoregression = new LagSum(arma.ar);
    const covariances = autocovariances(arma, this.size);
    this.variance = covariances[0];
    this.gain = covariances.slice(1);
    this.change = this.stateOf(this.gain);
    this.idle = this.stateOf();
    while (this.steps < seen && !this.hasConverged) this.step();
  }

  stateOf(forecasts: ArrayLike<number> = []): Float64Array {
    const state = new Float64Array(this.size + 1);
    state.set(forecasts);
    return state;
  }

  /** Moves a state on by one period, given the error of its first forecast. */
  update(state: Float64Array, error: number): void {
    const { size, gain } = this;
    const weight = error / this.variance;
    state[size] = this.autoregression.before(state, size);
    for (let at = 0; at < size; at++) state[at] = state[at + 1] + weight * gain[at];
  }

  /** Updates the last of the states and moves the gain on by one period, in one pass. */
  step(state = this.idle, error = 0): void {
    if (this.hasConverged) return this.update(state, error);
    const { size, gain, change, variance } = this;
    const weight = error / variance;
    const turn = change[0] / variance;
    this.variance = variance - turn * change[0];
    state[size] = this.autoregression.before(state, size);
    change[size] = this.autoregression.before(change, size);
    for (let at = 0; at < size; at++) {
      const old = gain[at];
      const shifted = change[at + 1];
      state[at] = state[at + 1] + weight * old;
      change[at] = shifted - turn * old;
      gain[at] = old - turn * shifted;
    }
    if (++this.steps % STEPS_BETWEEN_CHECKS > 0) return;
    this.hasConverged = this.steps >= MOST_STEPS || dot(change, change) < CONVERGED_CHANGE;
  }
}
