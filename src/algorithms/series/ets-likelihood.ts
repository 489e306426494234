import type { SeasonForm } from "./decomposition.ts";

export interface EtsShape {
  readonly error: SeasonForm;
  readonly trend: "none" | "additive" | "damped";
  readonly season: "none" | SeasonForm;
  /** 1 where there is no season. */
  readonly period: number;
}

/** The places in a vector of parameters: the constants, and then the initial state. */
export const [ALPHA, BETA, GAMMA, PHI, LEVEL, TREND, SEASON] = [0, 1, 2, 3, 4, 5, 6];

/** Keeps the likelihood finite where a model fits exactly. The values are of the order of 1. */
const LEAST_VARIANCE = 1e-24;

/**
 * Gives the negative log-likelihood per value, without its constants, and writes its gradient. That comes from one pass
 * backwards through the recursion, so it costs the same however many seasonal indexes there are.
 */
export function etsMisfit(
  values: Float64Array,
  { error, season, period }: EtsShape,
): (parameters: Float64Array, gradient: Float64Array) => number {
  const count = values.length;
  const isRelative = error === "multiplicative";
  const isRatio = season === "multiplicative";
  const bases = new Float64Array(count);
  const trends = new Float64Array(count);
  const indexes = new Float64Array(count + period);

  const backward = (parameters: Float64Array, gradient: Float64Array, squares: number): void => {
    const alpha = parameters[ALPHA];
    const beta = parameters[BETA];
    const gamma = parameters[GAMMA];
    const phi = parameters[PHI];
    const perSquares = 1 / squares;
    const perCount = 1 / count;
    gradient.fill(0);
    // The derivatives by the level and the trend after each period.
    let byLevel = 0;
    let byTrend = 0;
    for (let at = count - 1, place = SEASON + (at % period); at >= 0; at--, place--) {
      if (place < SEASON) place += period;
      const base = bases[at];
      const index = indexes[at];
      const byIndex = gradient[place];
      const forecast = isRatio ? base * index : base + index;
      const miss = values[at] - forecast;
      const perForecast = isRelative ? 1 / forecast : 1;
      const direct = isRelative
        ? perForecast * (perCount - miss * values[at] * perForecast * perForecast * perSquares)
        : -miss * perSquares;
      const perIndex = isRatio ? base * perForecast : 1;
      const perBase = isRatio ? index * perForecast : 1;
      const byAdjusted = (alpha * byLevel + beta * byTrend) * perIndex;
      const bySeasonal = gamma * byIndex * perBase;
      const byForecast = direct - byAdjusted - bySeasonal;
      gradient[ALPHA] += byLevel * miss * perIndex;
      gradient[BETA] += byTrend * miss * perIndex;
      gradient[GAMMA] += byIndex * miss * perBase;
      gradient[place] += isRatio ? byForecast * base - byAdjusted * miss * perIndex : byForecast;
      byLevel += isRatio ? byForecast * index - bySeasonal * miss * perBase : byForecast;
      gradient[PHI] += (byLevel + byTrend) * trends[at];
      byTrend = phi * (byLevel + byTrend);
    }
    gradient[LEVEL] = byLevel;
    gradient[TREND] = byTrend;
  };

  return (parameters, gradient) => {
    const alpha = parameters[ALPHA];
    const beta = parameters[BETA];
    const gamma = parameters[GAMMA];
    const phi = parameters[PHI];
    let level = parameters[LEVEL];
    let trend = parameters[TREND];
    for (let place = 0; place < period; place++) indexes[place] = parameters[SEASON + place];
    let squares = count * LEAST_VARIANCE;
    // A logarithm for each forecast would cost more than all the rest.
    let logs = 0;
    let product = 1;
    for (let at = 0; at < count; at++) {
      const base = (bases[at] = level + phi * (trends[at] = trend));
      const index = indexes[at];
      const forecast = isRatio ? base * index : base + index;
      const miss = values[at] - forecast;
      const adjusted = isRatio ? miss / index : miss;
      level = base + alpha * adjusted;
      trend = phi * trend + beta * adjusted;
      indexes[at + period] = index + gamma * (isRatio ? miss / base : miss);
      if (!isRelative) {
        squares += miss * miss;
        continue;
      }
      if (!(forecast > 0 && base > 0)) return Infinity;
      const share = miss / forecast;
      squares += share * share;
      product *= forecast;
      if (product > 1e-100 && product < 1e100) continue;
      logs += Math.log(product);
      product = 1;
    }
    backward(parameters, gradient, squares);
    return Math.log(squares) / 2 + (logs + Math.log(product)) / count;
  };
}
