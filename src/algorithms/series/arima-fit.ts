import { concatenated, numbersFrom, range } from "../../base/arrays.ts";
import type { Pace } from "../../base/task.ts";
import { hessianTriangle } from "../../numeric/curvature.ts";
import { minimizeFromEach, type Objective } from "../../numeric/minimize.ts";
import { extent, mean, sumOfSquaresAbout } from "../../numeric/statistics.ts";
import type { Square } from "../../numeric/triangle.ts";
import {
  type Arima,
  constantScale,
  type Differencing,
  differencingReach,
  expandedArma,
  type Factors,
} from "./arima.ts";
import { armaLikelihood } from "./arma-likelihood.ts";
import { fitColumns, lessEffects, type Regressors } from "./regressors.ts";
import { differenced, negated, weightsOf } from "./lags.ts";

export const FACTORS = ["ar", "ma", "seasonalAr", "seasonalMa"] as const;

/** The number of coefficients in each factor. */
export type Orders = Readonly<Record<keyof Factors, number>>;

export interface ArimaShape extends Differencing, Orders {
  readonly hasConstant: boolean;
}

export interface ArimaFit {
  readonly shape: ArimaShape;
  readonly arima: Arima;
  /** One for each regressor. NaN for one that the others, the constant or the differences account for. */
  readonly effects: readonly number[];
  /** The number of differenced values in the likelihood. */
  readonly n: number;
  readonly logLikelihood: number;
  readonly sigma2: number;
  readonly aic: number;
  readonly aicc: number;
  readonly bic: number;
  readonly iterations: number;
  readonly hasConverged: boolean;
}

export const weightCount = (orders: Orders): number => FACTORS.reduce((total, factor) => total + orders[factor], 0);

/** Enough for the differences, and then for AICc to exist and for the longest lag to be seen. */
export function valuesNeeded(shape: ArimaShape, regressors: number): number {
  const longestSeason = Math.max(shape.seasonalAr, shape.seasonalMa) * shape.period;
  return (
    differencingReach(shape) +
    Math.max(weightCount(shape) + Number(shape.hasConstant) + regressors + 3, longestSeason + 1)
  );
}

export function withDifferences(
  values: Float64Array,
  { differences, seasonalDifferences, period }: Differencing,
): Float64Array {
  return range(differences + seasonalDifferences).reduce(
    (series, done) => differenced(series, done < differences ? 1 : period),
    values,
  );
}

/** A series, with the regressors whose effects are fitted along with its model. */
export interface ArimaData {
  readonly values: Float64Array;
  readonly regressors: Regressors;
}

interface Standardized {
  readonly series: Float64Array;
  readonly center: number;
  readonly scale: number;
  /** By least squares, and already taken out of `series`. */
  readonly effects: readonly number[];
  /** The regressors that have an effect. A unit of `column` stands for `unit` of that effect. */
  readonly free: readonly { readonly at: number; readonly column: Float64Array; readonly unit: number }[];
}

/** The differenced series in units that keep the search and its sums of squares well scaled. */
async function standardize({ values, regressors }: ArimaData, shape: ArimaShape, pace: Pace): Promise<Standardized> {
  const [raw, ...columns] = [values, ...regressors].map((one) =>
    withDifferences(one.subarray(0, values.length), shape),
  );
  const constant = shape.hasConstant ? [new Float64Array(raw.length).fill(1)] : [];
  const effects =
    columns.length > 0 ? (await fitColumns([...constant, ...columns], raw, pace)).effects.slice(constant.length) : [];
  const changes = lessEffects(raw, columns, effects);
  const center = shape.hasConstant ? mean(changes) : 0;
  const [, scale] = extent(changes.map((change) => Math.abs(change - center)));
  const free = columns.flatMap((column, at) => {
    const size = Math.sqrt(sumOfSquaresAbout(column, shape.hasConstant ? mean(column) : 0) / column.length);
    return Number.isNaN(effects[at]) ? [] : { at, column: column.map((value) => value / size), unit: scale / size };
  });
  return { series: changes.map((change) => (change - center) / scale), center, scale, effects, free };
}

/** The latest `count` values, less further effects of the regressors. */
function shifted({ series, free }: Standardized, shifts: ArrayLike<number>, count = series.length): Float64Array {
  const columns = free.map(({ column }) => column.subarray(-count));
  return lessEffects(count < series.length ? series.subarray(-count) : series, columns, shifts);
}

function splitByFactor(orders: Orders, point: Float64Array): Factors {
  let end = 0;
  const [ar, ma, seasonalAr, seasonalMa] = FACTORS.map((factor) =>
    Array.from(point.subarray(end, (end += orders[factor]))),
  );
  return { ar, ma, seasonalAr, seasonalMa };
}

const LARGEST_PARTIAL = 1 - 1e-7;

/**
 * The optimiser's parameters map to partial autocorrelations, so every model is stationary and invertible. A moving
 * average often fits best on the boundary, which sin reaches and tanh only approaches.
 */
function factorsAt(orders: Orders, point: Float64Array): Factors {
  const parts = splitByFactor(orders, point);
  const stationary = (part: readonly number[]): number[] => weightsOf(part.map((x) => LARGEST_PARTIAL * Math.tanh(x)));
  const invertible = (part: readonly number[]): number[] =>
    negated(weightsOf(part.map((x) => LARGEST_PARTIAL * Math.sin(x))));
  return {
    ar: stationary(parts.ar),
    ma: invertible(parts.ma),
    seasonalAr: stationary(parts.seasonalAr),
    seasonalMa: invertible(parts.seasonalMa),
  };
}

/** Starting values for the first partial autocorrelations of the AR and MA factors, on the optimiser's scale. */
const PAIRED_STARTS = [
  [[1.5], [1]],
  [[-1.5], [-1]],
  [[1.5], [-0.5]],
  [[0], [1.2]],
  ...[2, 1.2, 0.5, 0, -0.5, -1.2].map((turn) => [
    [turn, -1.5],
    [Math.asin(Math.tanh(turn)), -1],
  ]),
];

/**
 * White noise first. The likelihood's other local maxima lie mostly where an AR root nearly cancels an MA root, so the
 * further starts put such a pair at one frequency after another.
 */
function startsFor(orders: Orders): Float64Array[] {
  const start = (leading: Partial<Factors>): Float64Array =>
    new Float64Array(FACTORS.flatMap((factor) => range(orders[factor]).map((at) => leading[factor]?.[at] ?? 0)));
  const fitting = PAIRED_STARTS.filter(([part]) => orders.ma > 0 && part.length <= Math.max(orders.ar, orders.ma));
  const starts = [
    start({}),
    start({ ar: [1], seasonalAr: [1], seasonalMa: [0.5] }),
    ...fitting.map(([ar, ma]) => start({ ar, ma })),
    start({ seasonalAr: [2], seasonalMa: [1] }),
    start({ seasonalAr: [-1], seasonalMa: [-0.8] }),
  ];
  return [...new Map(starts.map((point) => [point.join(), point])).values()];
}

export interface OptimizerSettings {
  readonly iterations: number;
  readonly effort: keyof typeof EFFORTS;
}

/** A rough fit is close enough to rank models by. */
const EFFORTS = {
  rough: { starts: 1, negligible: 1e-4 },
  normal: { starts: 2, negligible: undefined },
  thorough: { starts: Infinity, negligible: undefined },
};

/** In a longer series, the starts are compared on this many of its latest values, or on ten seasons. */
const MOST_EXPLORED = 5000;

/** Exact maximum likelihood. The differenced series must vary, and the series have `valuesNeeded`. */
export async function fitArima(
  data: ArimaData,
  shape: ArimaShape,
  { iterations, effort }: OptimizerSettings,
  pace: Pace,
): Promise<ArimaFit> {
  const standard = await standardize(data, shape, pace);
  const { series, center, scale, free } = standard;
  const { differences, seasonalDifferences, period, hasConstant } = shape;
  const [n, weights] = [series.length, weightCount(shape)];
  const likelihoodAt = (point: Float64Array, count: number): ReturnType<typeof armaLikelihood> =>
    armaLikelihood(
      expandedArma(factorsAt(shape, point), period),
      free.length === 0 && count === n ? series : shifted(standard, point.subarray(weights), count),
      hasConstant ? undefined : 0,
    );
  const misfitOn =
    (count: number): Objective =>
    (point) =>
      -likelihoodAt(point, count).logLikelihood / count;

  const explored = Math.min(n, Math.max(MOST_EXPLORED, 10 * period));
  const limits = { iterations, negligible: EFFORTS[effort].negligible };
  const starts = startsFor(shape)
    .slice(0, EFFORTS[effort].starts)
    .map((start) => concatenated(start, new Float64Array(free.length)));
  let best = await minimizeFromEach(misfitOn(explored), starts, limits, pace);
  if (explored < n) best = await minimizeFromEach(misfitOn(n), [best.point, starts[0]], limits, pace);

  const found = likelihoodAt(best.point, n);
  const effects = [...standard.effects];
  free.forEach(({ at, unit }, which) => (effects[at] += unit * best.point[weights + which]));
  const logLikelihood = found.logLikelihood - n * Math.log(scale);
  const parameters = weights + free.length + Number(hasConstant) + 1;
  const aic = 2 * (parameters - logLikelihood);
  const constant = (center + scale * found.mean) / constantScale(shape);
  return {
    shape,
    arima: { ...factorsAt(shape, best.point), differences, seasonalDifferences, period, constant },
    effects,
    n,
    logLikelihood,
    sigma2: found.sigma2 * scale ** 2,
    aic,
    aicc: aic + (2 * parameters * (parameters + 1)) / (n - parameters - 1),
    bic: aic + parameters * (Math.log(n) - 2),
    iterations: best.iterations,
    hasConverged: best.hasConverged,
  };
}

/** In the order AR, MA, seasonal AR, seasonal MA, constant, and the regressors that have an effect. */
export function coefficientsOf({ arima, shape, effects }: ArimaFit): Float64Array {
  return new Float64Array([
    ...FACTORS.flatMap((factor) => arima[factor]),
    ...(shape.hasConstant ? [arima.constant] : []),
    ...effects.filter((effect) => !Number.isNaN(effect)),
  ]);
}

/** The finer step is for a model so near the stationarity boundary that the coarser one crosses it. */
const HESSIAN_STEPS = [1e-4, 1e-5];

/** R, where R'R is the observed information of the coefficients. Undefined where the likelihood has no clear peak. */
export async function informationTriangle(data: ArimaData, fit: ArimaFit, pace: Pace): Promise<Square | undefined> {
  const { shape } = fit;
  const standard = await standardize(data, shape, pace);
  const { center, scale, effects, free } = standard;
  const weights = weightCount(shape);
  const firstEffect = weights + Number(shape.hasConstant);
  const misfit: Objective = (point) => {
    const level = shape.hasConstant ? (point[weights] * constantScale(shape) - center) / scale : 0;
    const shifts = free.map(({ at, unit }, which) => (point[firstEffect + which] - effects[at]) / unit);
    const arma = expandedArma(splitByFactor(shape, point), shape.period);
    return -armaLikelihood(arma, shifted(standard, shifts), level).logLikelihood;
  };
  const point = coefficientsOf(fit);
  const unitAt = (at: number): number =>
    at < firstEffect ? scale / constantScale(shape) : free[at - firstEffect].unit;
  for (const step of HESSIAN_STEPS) {
    const steps = numbersFrom(point.length, (at) => (at < weights ? step : 1e-3 * unitAt(at)));
    const triangle = await hessianTriangle(misfit, point, steps, pace);
    if (triangle) return triangle;
  }
  return undefined;
}
