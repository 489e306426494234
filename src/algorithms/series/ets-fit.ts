import { type Pace, paced } from "../../base/task.ts";
import { minimizeByGradient } from "../../numeric/gradient-search.ts";
import { mean, standardDeviation } from "../../numeric/statistics.ts";
import { classicalParts, straightLine, withoutSeason } from "./decomposition.ts";
import { type Ets, runEts } from "./ets.ts";
import { ALPHA, BETA, etsMisfit, type EtsShape, GAMMA, LEVEL, PHI, SEASON, TREND } from "./ets-likelihood.ts";
import type { FilterResult } from "./forecast-path.ts";
import { differenced } from "./lags.ts";
import type { SeriesState } from "./state.ts";

export interface EtsFit extends FilterResult<Ets> {
  readonly shape: EtsShape;
  /** The state before the first value. */
  readonly initial: Ets;
  readonly sigma2: number;
  /** Without the constants that all models of a series share, as in R's `ets`. */
  readonly logLikelihood: number;
  readonly aic: number;
  readonly aicc: number;
  readonly bic: number;
}

/** R's bounds. Beta is a share of alpha, and gamma of what alpha leaves. */
const [LEAST_SHARE, MOST_SHARE, LEAST_PHI, MOST_PHI] = [1e-4, 0.9999, 0.8, 0.98];

/** The constants and the initial state. */
export function parameterCount({ trend, season, period }: EtsShape): number {
  return 2 + { none: 0, additive: 2, damped: 3 }[trend] + (season === "none" ? 0 : period);
}

/** A first guess at the initial state, and the size of a step in each part of it that changes the fit about equally. */
function initialState(
  values: Float64Array,
  shape: EtsShape,
  seasons: number,
): { guess: Float64Array; units: Float64Array } {
  const { trend, season, period } = shape;
  const indexes =
    season === "none"
      ? new Float64Array(1)
      : classicalParts(values.subarray(0, seasons * period), period, season).indexes;
  const adjusted = season === "none" ? values : withoutSeason(values, indexes, season);
  const first = adjusted.subarray(0, Math.max(10, 2 * period));
  const line = straightLine(first);
  const isLine = trend !== "none" && (shape.error === "additive" || line.intercept + line.slope > 0);
  const guess = Float64Array.of(0, 0, 0, 1, isLine ? line.intercept : mean(first), isLine ? line.slope : 0, ...indexes);
  const noiseOf = (part: Float64Array): number => standardDeviation(differenced(part, 1)) || 1e-6;
  const noise = noiseOf(shape.error === "additive" ? adjusted : first);
  const ofIndex = (season === "multiplicative" ? noise / mean(first) : noise) * Math.sqrt(period);
  const units = new Float64Array(guess.length).fill(season === "none" ? 0 : ofIndex);
  units[LEVEL] = (noise * Math.sqrt(values.length)) / 2;
  units[TREND] = trend === "none" ? 0 : noise / 3;
  return { guess, units };
}

/**
 * The likelihood often has a peak near each of these: alpha, beta and gamma as shares of their ranges, and from how many
 * seasons the first indexes are guessed. A season that changes fast is best guessed from its first cycles.
 */
const STARTS = [
  { shares: [0.5, 0.1, 0.1], seasons: Infinity },
  { shares: [0.05, 0.1, 0.02], seasons: Infinity },
  { shares: [0.3, 0.4, 0.6], seasons: 2 },
];

/** The parameters at a peak of the likelihood, for values of the order of 1. */
async function optimize(
  values: Float64Array,
  shape: EtsShape,
  { shares, seasons }: (typeof STARTS)[number],
  pace: Pace,
): Promise<{ parameters: Float64Array; misfit: number }> {
  const { guess, units } = initialState(values, shape, seasons);
  const size = guess.length;
  const misfit = etsMisfit(values, shape);
  const [parameters, slopes] = [guess.slice(), guess.slice()];
  // As squared sines the constants need no bounds.
  const lows = [LEAST_SHARE, LEAST_SHARE, LEAST_SHARE, LEAST_PHI];
  const spans = [MOST_SHARE - LEAST_SHARE, MOST_SHARE - LEAST_SHARE, MOST_SHARE - LEAST_SHARE, MOST_PHI - LEAST_PHI];
  if (shape.trend === "none") lows[BETA] = spans[BETA] = 0;
  if (shape.season === "none") lows[GAMMA] = spans[GAMMA] = 0;
  if (shape.trend !== "damped") [lows[PHI], spans[PHI]] = [1, 0];

  const objective = (point: Float64Array, gradient: Float64Array): number => {
    for (let at = 0; at < LEVEL; at++) parameters[at] = lows[at] + (spans[at] && spans[at] * Math.sin(point[at]) ** 2);
    for (let at = LEVEL; at < size; at++) parameters[at] = guess[at] + units[at] * point[at];
    const alpha = parameters[ALPHA];
    const betaShare = parameters[BETA];
    const gammaShare = parameters[GAMMA];
    parameters[BETA] *= alpha;
    parameters[GAMMA] *= 1 - alpha;
    const value = misfit(parameters, slopes);
    slopes[ALPHA] += slopes[BETA] * betaShare - slopes[GAMMA] * gammaShare;
    slopes[BETA] *= alpha;
    slopes[GAMMA] *= 1 - alpha;
    // A gradient that adds up to zero over the indexes keeps their mean as it is.
    let shared = 0;
    for (let at = SEASON; at < size; at++) shared += slopes[at] / shape.period;
    for (let at = 0; at < LEVEL; at++) gradient[at] = spans[at] && slopes[at] * spans[at] * Math.sin(2 * point[at]);
    for (let at = LEVEL; at < size; at++) gradient[at] = units[at] * (slopes[at] - (at < SEASON ? 0 : shared));
    return value;
  };

  const start = new Float64Array(size);
  start.set([...shares, 0.8].map((share) => Math.asin(Math.sqrt(share))));
  const { point } = await paced(minimizeByGradient(objective, start), () => pace());
  // This also leaves the parameters at that point.
  const least = objective(point, start);
  return { misfit: Number.isNaN(least) ? Infinity : least, parameters };
}

/** Maximum likelihood. A season needs two of its length, and a multiplicative part values above zero. */
export async function fitEts(values: Float64Array, shape: EtsShape, pace: Pace): Promise<EtsFit> {
  const { error, trend, season } = shape;
  const n = values.length;
  const unit = mean(values.map(Math.abs)) || 1;
  const scaled = values.map((value) => value / unit);
  const peaks = [];
  for (const start of STARTS) peaks.push(await optimize(scaled, shape, start, pace));
  const { parameters, misfit } = peaks.reduce((best, peak) => (peak.misfit < best.misfit ? peak : best));
  const indexes = Array.from(parameters.subarray(SEASON), (index) => (season === "additive" ? index * unit : index));
  const initial: Ets = {
    error,
    level: { alpha: parameters[ALPHA], value: parameters[LEVEL] * unit },
    ...(trend !== "none" && {
      trend: { beta: parameters[BETA], phi: parameters[PHI], value: parameters[TREND] * unit },
    }),
    ...(season !== "none" && { season: { gamma: parameters[GAMMA], form: season, values: indexes } }),
  };
  const { predicted, state } = runEts(initial, values);
  let squares = 0;
  for (let at = 0; at < n; at++)
    squares += ((values[at] - predicted[at]) / (error === "additive" ? 1 : predicted[at])) ** 2;
  const count = parameterCount(shape) + 1;
  const logLikelihood = -n * (misfit + Math.log(unit));
  const aic = 2 * (count - logLikelihood);
  return {
    shape,
    initial,
    predicted,
    state,
    sigma2: squares / Math.max(1, n - count + 1),
    logLikelihood,
    aic,
    aicc: n > count + 1 ? aic + (2 * count * (count + 1)) / (n - count - 1) : Infinity,
    bic: aic + count * (Math.log(n) - 2),
  };
}

export const SIMPLE_ETS: EtsShape = { error: "additive", trend: "none", season: "none", period: 1 };

/** The models that R's `ets` tries, the simplest first. An additive error with a multiplicative season is unstable. */
export function etsShapes(period: number, isPositive: boolean): EtsShape[] {
  const forms = isPositive ? (["additive", "multiplicative"] as const) : (["additive"] as const);
  return (["none", ...(period > 1 ? forms : [])] as const).flatMap((season) =>
    (["none", "additive", "damped"] as const).flatMap((trend) =>
      forms
        .filter((error) => season !== "multiplicative" || error === season)
        .map((error) => ({ error, trend, season, period: season === "none" ? 1 : period })),
    ),
  );
}

/** The models that could be fitted, by rising AICc. */
export async function rankEts(values: Float64Array, shapes: readonly EtsShape[], pace: Pace): Promise<EtsFit[]> {
  const fits = [];
  for (const shape of shapes) fits.push(await fitEts(values, shape, pace));
  return fits.filter(({ aic }) => Number.isFinite(aic)).toSorted((a, b) => a.aicc - b.aicc || 0);
}

const LETTERS = { none: "N", additive: "A", damped: "Ad", multiplicative: "M" };

export const etsName = ({ error, trend, season }: EtsShape): string =>
  `ETS(${LETTERS[error]},${LETTERS[trend]},${LETTERS[season]})`;

export const etsState = ({ predicted, state, sigma2 }: EtsFit): FilterResult<SeriesState> => ({
  predicted,
  state: { kind: "ets", ets: state, sigma2 },
});
