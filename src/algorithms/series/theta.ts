import type { Pace } from "../../base/task.ts";
import { dot, extent } from "../../numeric/statistics.ts";
import { autocorrelations } from "./correlations.ts";
import { classicalParts, straightLine, withoutSeason } from "./decomposition.ts";
import { fitEts, SIMPLE_ETS } from "./ets-fit.ts";
import type { FilterResult } from "./forecast-path.ts";
import { runSmoother, type Smoother } from "./smoothing.ts";

const NORMAL_95 = 1.6448536269514722;

/** The M3 competition's test: the autocorrelation at the season's lag, against Bartlett's limit at 10%. */
export async function isSeasonal(values: Float64Array, period: number, pace: Pace): Promise<boolean> {
  if (period < 2 || values.length <= 2 * period) return false;
  const correlations = await autocorrelations(values, period, () => pace());
  const shorter = correlations.subarray(1, period);
  return Math.abs(correlations[period]) > NORMAL_95 * Math.sqrt((1 + 2 * dot(shorter, shorter)) / values.length);
}

/** Below this, dividing by an index would make much of little. */
const LEAST_INDEX = 0.01;

/**
 * Assimakopoulos and Nikolopoulos's Theta method, in Hyndman and Billah's form: exponential smoothing with a drift of
 * half the series' slope. That is a smoother whose trend and season never change. `period` is 1 for no season.
 */
export async function fitTheta(values: Float64Array, period: number, pace: Pace): Promise<FilterResult<Smoother>> {
  const ratios = period > 1 && extent(values)[0] >= 0 && classicalParts(values, period, "multiplicative").indexes;
  const form = ratios && ratios.every((index) => index > LEAST_INDEX) ? "multiplicative" : "additive";
  const indexes = period > 1 ? classicalParts(values, period, form).indexes : undefined;
  const adjusted = indexes ? withoutSeason(values, indexes, form) : values;
  const { level } = (await fitEts(adjusted, SIMPLE_ETS, pace)).initial;
  const drift = straightLine(adjusted).slope / 2;
  const start: Smoother = {
    level: { alpha: level.alpha, value: level.value - drift },
    trend: { beta: 0, value: drift },
    ...(indexes && { season: { gamma: 0, form, values: Array.from(indexes) } }),
  };
  return runSmoother(start, values);
}
