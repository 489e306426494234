import type { Pace } from "../../base/task.ts";
import type { Differencing } from "./arima.ts";
import {
  type ArimaData,
  type ArimaFit,
  type ArimaShape,
  FACTORS,
  fitArima,
  type Orders,
  valuesNeeded,
  weightCount,
  withDifferences,
} from "./arima-fit.ts";
import { differenced, hasRootsBeyond, negated } from "./lags.ts";
import { seasonalStrength } from "./stl.ts";
import { isFlat, KPSS_LIMIT, kpssStatistic } from "./stationarity.ts";

export const STRONG_SEASON = 0.64;
const MOST_DIFFERENCES = 2;
/** Fewer differenced values than this fit no model. */
const FEWEST_VALUES = 4;

export interface DifferencingChoice extends Differencing {
  /** Absent where the seasonal differences were given. */
  readonly seasonalStrength?: number;
  /** The statistic before each difference, and after the last unless that was the most allowed. */
  readonly kpss: readonly number[];
}

export async function chooseDifferencing(
  values: Float64Array,
  period: number,
  givenSeasonal: number | undefined,
  pace: Pace,
): Promise<DifferencingChoice> {
  const strength = givenSeasonal === undefined ? await seasonalStrength(values, period, pace) : undefined;
  const seasonalDifferences = givenSeasonal ?? Number((strength ?? 0) > STRONG_SEASON);
  let series = withDifferences(values, { differences: 0, seasonalDifferences, period });
  const kpss = [];
  let differences = 0;
  for (; differences < MOST_DIFFERENCES && series.length > FEWEST_VALUES && !isFlat(series, values); differences++) {
    kpss.push(await kpssStatistic(series, pace));
    if (kpss[differences] <= KPSS_LIMIT) break;
    series = differenced(series, 1);
  }
  return { differences, seasonalDifferences, period, seasonalStrength: strength, kpss };
}

const ROOT_MARGIN = 1.01;

/**
 * Whether a root is so near the unit circle that the fit is probably an accident. A seasonal moving average may lie
 * there: it only says that the seasonal pattern does not change.
 */
export function isOnEdge({ arima }: ArimaFit): boolean {
  return ![arima.ar, negated(arima.ma), arima.seasonalAr].every((weights) => hasRootsBeyond(weights, ROOT_MARGIN));
}

const isEligible = (fit: ArimaFit): boolean => fit.hasConverged && Number.isFinite(fit.aicc) && !isOnEdge(fit);

export interface OrderSearch {
  readonly differencing: Differencing;
  /** The seasonal orders, where they are not to be searched. */
  readonly seasonal?: Pick<Orders, "seasonalAr" | "seasonalMa">;
  readonly mayHaveConstant: boolean;
  readonly iterations: number;
  /** Fewer and smaller models, fitted roughly: for when many series are searched. */
  readonly isQuick: boolean;
}

const MOST: Orders = { ar: 5, ma: 5, seasonalAr: 2, seasonalMa: 2 };
const FIRST_ORDERS: readonly Orders[] = [
  { ar: 0, ma: 0, seasonalAr: 0, seasonalMa: 0 },
  { ar: 1, ma: 0, seasonalAr: 1, seasonalMa: 0 },
  { ar: 0, ma: 1, seasonalAr: 0, seasonalMa: 1 },
  { ar: 2, ma: 2, seasonalAr: 1, seasonalMa: 1 },
];

function neighboursOf(shape: ArimaShape): ArimaShape[] {
  const moves = [-1, 0, 1].flatMap((first) => [-1, 0, 1].map((second) => [first, second]));
  return [
    ...moves.map(([ar, ma]) => ({ ...shape, ar: shape.ar + ar, ma: shape.ma + ma })),
    ...moves.map(([ar, ma]) => ({ ...shape, seasonalAr: shape.seasonalAr + ar, seasonalMa: shape.seasonalMa + ma })),
    { ...shape, hasConstant: !shape.hasConstant },
  ].filter((next) =>
    FACTORS.every((factor) => next[factor] >= 0 && next[factor] <= Math.max(MOST[factor], shape[factor])),
  );
}

const [MOST_QUICK_WEIGHTS, MOST_QUICK_SEASONAL_WEIGHTS] = [4, 2];

const isSmall = (shape: Orders): boolean =>
  weightCount(shape) <= MOST_QUICK_WEIGHTS && shape.seasonalAr + shape.seasonalMa <= MOST_QUICK_SEASONAL_WEIGHTS;

/**
 * Hyndman and Khandakar's stepwise search: from a few simple models, move to the neighbour of least AICc while there is a
 * better one. Gives every model tried, the chosen one first. The simplest model must have the values that it needs.
 */
export async function searchOrders(data: ArimaData, search: OrderSearch, pace: Pace): Promise<ArimaFit[]> {
  const { differencing, seasonal, mayHaveConstant, iterations, isQuick } = search;
  const tried = new Map<string, ArimaFit>();
  const keyOf = (shape: ArimaShape): string => [...FACTORS.map((factor) => shape[factor]), shape.hasConstant].join();
  const ranked = (): ArimaFit[] =>
    [...tried.values()].toSorted((a, b) => Number(isEligible(b)) - Number(isEligible(a)) || a.aicc - b.aicc);

  let shapes = FIRST_ORDERS.map((orders): ArimaShape => ({ ...differencing, ...orders, hasConstant: true }));
  shapes.push({ ...shapes[0], hasConstant: false });
  let best: ArimaFit | undefined;
  for (;;) {
    for (const wanted of shapes) {
      const shape = { ...wanted, ...seasonal, hasConstant: wanted.hasConstant && mayHaveConstant };
      if (tried.has(keyOf(shape)) || (isQuick && !isSmall(shape))) continue;
      if (valuesNeeded(shape, data.regressors.length) > data.values.length) continue;
      tried.set(keyOf(shape), await fitArima(data, shape, { iterations, effort: isQuick ? "rough" : "normal" }, pace));
    }
    if (ranked()[0] === best) break;
    [best] = ranked();
    shapes = neighboursOf(best.shape);
  }
  if (best) {
    const thorough = await fitArima(data, best.shape, { iterations, effort: isQuick ? "normal" : "thorough" }, pace);
    if (isEligible(thorough)) tried.set(keyOf(best.shape), thorough);
  }
  return ranked();
}
