import { numbersFrom } from "../../base/arrays.ts";
import { mean } from "../../numeric/statistics.ts";
import { runningMeans } from "./moving-average.ts";

export type SeasonForm = "additive" | "multiplicative";

/** The least squares line, with the first value at time 1. */
export function straightLine(values: Float64Array): { intercept: number; slope: number } {
  const [count, center] = [values.length, mean(values)];
  const middle = (count + 1) / 2;
  let products = 0;
  for (let at = 0; at < count; at++) products += (at + 1 - middle) * (values[at] - center);
  const slope = count > 1 ? products / ((count * (count * count - 1)) / 12) : 0;
  return { intercept: center - slope * middle, slope };
}

export interface ClassicalParts {
  /** The centred moving average, which lacks half a season at each end. */
  readonly trend: Float64Array;
  /** One for each period of the season, starting with the first value's. */
  readonly indexes: Float64Array;
}

/** As R's `decompose`. It needs two seasons. */
export function classicalParts(values: Float64Array, period: number, form: SeasonForm): ClassicalParts {
  const trend = (period % 2 === 0 ? [period, 2] : [period]).reduce(runningMeans, values);
  const [totals, counts] = [new Float64Array(period), new Float64Array(period)];
  trend.forEach((level, offset) => {
    const at = offset + Math.floor(period / 2);
    totals[at % period] += form === "additive" ? values[at] - level : values[at] / level;
    counts[at % period]++;
  });
  const means = totals.map((total, place) => total / counts[place]);
  const center = mean(means);
  return { trend, indexes: means.map((one) => (form === "additive" ? one - center : one / center)) };
}

export function withoutSeason(values: Float64Array, indexes: Float64Array, form: SeasonForm): Float64Array {
  return numbersFrom(values.length, (at) => {
    const index = indexes[at % indexes.length];
    return form === "additive" ? values[at] - index : values[at] / index;
  });
}

/** A season's values as they stand after `count` periods, starting with the next. */
export function rotated(season: ArrayLike<number>, count: number): number[] {
  const coming = [];
  for (let at = 0; at < season.length; at++) coming.push(season[(count + at) % season.length]);
  return coming;
}
