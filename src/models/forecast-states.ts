import * as z from "zod";
import { differencingReach, expandedArma } from "../algorithms/series/arima.ts";
import { stateSize } from "../algorithms/series/arma-filter.ts";
import { CROSTON_VARIANTS } from "../algorithms/series/croston.ts";
import { hasRootsBeyond } from "../algorithms/series/lags.ts";
import type { Filter, SeriesState } from "../algorithms/series/state.ts";
import { ownTermCount } from "../algorithms/series/trend-regression.ts";
import { sum } from "../numeric/statistics.ts";

export const ARIMA_LIMITS = { order: 30, differences: 3, seasonalOrder: 4, seasonalDifferences: 2, period: 1000 };

const numbers = z.array(z.number());
const constant = z.number().min(0).max(1);
const form = z.enum(["additive", "multiplicative"]);
const sigma2 = z.number().min(0);
const level = z.strictObject({ alpha: constant, value: z.number() });
const trend = z.strictObject({ beta: constant, value: z.number() });
const season = z.strictObject({ gamma: constant, form, values: numbers.min(2) }).optional();

export const arimaShape = {
  kind: z.literal("arima"),
  sigma2,
  arima: z
    .strictObject({
      ar: numbers.max(ARIMA_LIMITS.order),
      ma: numbers.max(ARIMA_LIMITS.order),
      seasonalAr: numbers.max(ARIMA_LIMITS.seasonalOrder),
      seasonalMa: numbers.max(ARIMA_LIMITS.seasonalOrder),
      differences: z.int().min(0).max(ARIMA_LIMITS.differences),
      seasonalDifferences: z.int().min(0).max(ARIMA_LIMITS.seasonalDifferences),
      period: z.int().min(1).max(ARIMA_LIMITS.period),
      constant: z.number(),
    })
    .refine(({ ar, seasonalAr }) => hasRootsBeyond(ar, 1) && hasRootsBeyond(seasonalAr, 1), "it is not stationary"),
  state: z.strictObject({ recent: numbers, expected: numbers, seen: z.int().min(0) }),
};

/** For a check that relies on the parts having passed their own. */
export const once = (message: string): z.core.$ZodCustomParams => ({
  message,
  when: ({ issues }) => issues.length === 0,
});

export const STATE_FITS_ORDERS = [
  ({ arima, state }: Extract<Filter, { kind: "arima" }>): boolean =>
    state.recent.length === differencingReach(arima) &&
    state.expected.length === stateSize(expandedArma(arima, arima.period)),
  once("its state does not fit its orders"),
] as const;

export const smoothingShape = {
  kind: z.literal("smoothing"),
  sigma2,
  smoother: z.strictObject({ level, trend: trend.optional(), season }),
};

export const movingAverageShape = { kind: z.literal("moving-average"), sigma2, recent: numbers.min(1) };

const regression = z
  .strictObject({
    degree: z.int().min(0).max(2),
    period: z.int().min(1),
    firstPlace: z.int().min(0),
    seen: z.int().min(0),
    kept: z.array(z.int().min(0)),
    coefficients: numbers,
    triangle: z.array(numbers),
    df: z.int().min(1),
  })
  .refine(
    ({ kept: { length }, coefficients, triangle }) =>
      coefficients.length === length &&
      triangle.length === length &&
      triangle.every((row, at) => row.length === length - at),
    once("its terms, coefficients and triangle do not agree"),
  );

const of = z.lazy(() => stateSchema);

export const stateSchema: z.ZodType<SeriesState> = z.discriminatedUnion("kind", [
  z.strictObject(arimaShape).refine(...STATE_FITS_ORDERS),
  z.strictObject(smoothingShape),
  z.strictObject(movingAverageShape),
  z.strictObject({
    kind: z.literal("ets"),
    sigma2,
    ets: z.strictObject({ error: form, level, trend: trend.extend({ phi: constant }).optional(), season }),
  }),
  z.strictObject({
    kind: z.literal("croston"),
    sigma2,
    croston: z.strictObject({
      alpha: constant,
      size: z.number().min(0),
      interval: z.number().gt(0),
      waited: z.int().min(0),
      variant: z.enum(CROSTON_VARIANTS),
    }),
  }),
  z.strictObject({ kind: z.literal("regression"), sigma2, regression }),
  z.strictObject({ kind: z.literal("log"), least: z.number().gt(0), of }),
  z.strictObject({ kind: z.literal("adjusted"), effects: numbers, seasons: z.array(numbers.min(1)), of }),
  z.strictObject({
    kind: z.literal("combination"),
    parts: z
      .array(z.strictObject({ weight: constant, of }))
      .refine((parts) => Math.abs(sum(parts.map(({ weight }) => weight)) - 1) < 1e-6, once("they do not add up to 1")),
  }),
  z.strictObject({
    kind: z.literal("calibrated"),
    factor: z.number().gt(0),
    df: z.number().min(1),
    fitted: z.int().min(1),
    of,
  }),
  z.strictObject({ kind: z.literal("not-negative"), of }),
]);

/** How many regressors a state reads. */
export function regressorsReadBy(state: SeriesState): number {
  if (state.kind === "combination") return Math.max(...state.parts.map((part) => regressorsReadBy(part.of)));
  if (state.kind === "regression") return Math.max(0, ...state.regression.kept) + 1 - ownTermCount(state.regression);
  const own = state.kind === "adjusted" ? state.effects.length : 0;
  return "of" in state ? Math.max(own, regressorsReadBy(state.of)) : 0;
}
