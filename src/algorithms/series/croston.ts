import { numbersFrom } from "../../base/arrays.ts";
import type { FilterResult, ForecastPath } from "./forecast-path.ts";

/** Croston's method smooths the sizes of the demands and the intervals between them apart. */
export interface Croston {
  readonly alpha: number;
  readonly size: number;
  readonly interval: number;
  /** The periods without demand since the last. */
  readonly waited: number;
  /** `sba` is Syntetos and Boylan's correction. `tsb` is Teunter, Syntetos and Babai's form, which decays while it waits. */
  readonly variant: (typeof CROSTON_VARIANTS)[number];
}

export const CROSTON_VARIANTS = ["classic", "sba", "tsb"] as const;

const rateOf = ({ alpha, size, interval, variant }: Croston): number =>
  ((variant === "sba" ? 1 - alpha / 2 : 1) * size) / interval;

/** Keeps the interval finite after any run of zeros. */
const LEAST_CHANCE = 1e-100;

export function runCroston(from: Croston, values: Float64Array): FilterResult<Croston> {
  const state = { ...from };
  const predicted = values.map((value) => {
    const forecast = rateOf(state);
    const { alpha, size, interval, waited, variant } = state;
    if (variant === "tsb")
      state.interval = 1 / Math.max(LEAST_CHANCE, (1 - alpha) / interval + (value > 0 ? alpha : 0));
    else if (value > 0) state.interval += alpha * (waited + 1 - interval);
    if (value > 0) state.size += alpha * (value - size);
    state.waited = value > 0 ? 0 : waited + 1;
    return forecast;
  });
  return { predicted, state };
}

/** The method has no model of its errors. They are taken to grow as in exponential smoothing of the rate. */
export function forecastCroston(croston: Croston, count: number): ForecastPath {
  return {
    forecasts: new Float64Array(count).fill(rateOf(croston)),
    variances: numbersFrom(count, (at) => 1 + (at * croston.alpha ** 2) / croston.interval),
  };
}
