import { gather, indexesWhere, numbersFrom, numbersWhere } from "../base/arrays.ts";
import { commandName, msg } from "../base/message.ts";
import { type Warning, warning } from "../base/problems.ts";
import { sortWithOrder } from "../numeric/order.ts";
import { correlation, extent, mean, sortedQuantile } from "../numeric/statistics.ts";
import type { Prepared } from "./prepare.ts";

/** Fewer periods are groups, such as the waves of a survey, more than a series. */
const LEAST_PERIODS = 12;
/** Months and quarters differ a little in length. */
const STEP_TOLERANCE = 0.11;
/** Weekends and holidays leave gaps in a daily series. */
const REGULAR_SHARE = 0.7;
/** Records at uneven times form a series if each one's target follows the last one's this closely. */
const MIN_AUTOCORRELATION = 0.5;

function shareNear(values: Float64Array, tolerance: number): number {
  const usual = sortedQuantile(values.toSorted(), 0.5);
  return mean(values.map((value) => Number(Math.abs(value - usual) <= tolerance * usual)));
}

/** One series, or several side by side, has about the same number of rows at each of evenly spaced times. */
function formsSeries(times: Float64Array, actual: Float64Array): boolean {
  const { order, sorted } = sortWithOrder(times);
  const starts = indexesWhere(sorted.length, (at) => at === 0 || sorted[at] !== sorted[at - 1]);
  if (starts.length < LEAST_PERIODS) return false;
  const steps = numbersFrom(starts.length - 1, (at) => sorted[starts[at + 1]] - sorted[starts[at]]);
  const sizes = numbersFrom(starts.length - 1, (at) => starts[at + 1] - starts[at]);
  if (shareNear(steps, STEP_TOLERANCE) >= REGULAR_SHARE && shareNear(sizes, 0) >= REGULAR_SHARE) return true;
  const inOrder = gather(actual, order);
  return (
    2 * starts.length > sorted.length && correlation(inOrder.subarray(1), inOrder.subarray(0, -1)) > MIN_AUTOCORRELATION
  );
}

/** Held-out rows that lie between training rows in time are easier to predict than the future is. */
export function timeOrderWarnings(
  { table, sets, usable }: Prepared,
  actualByRow: Float64Array,
  hasRandomFolds: boolean,
): Warning[] {
  if (!sets && !hasRandomFolds) return [];
  const series = table.columns.find((column) => {
    if (column.type !== "date") return false;
    const rows = numbersWhere(usable, (row) => !Number.isNaN(column.values[row]));
    if (!sets) return formsSeries(gather(column.values, rows), gather(actualByRow, rows));
    const [trained, heldBack] = [true, false].map((trains) =>
      gather(
        column.values,
        numbersWhere(rows, (row) => (sets[row] === 0) === trains),
      ),
    );
    return (
      extent(heldBack)[0] < extent(trained)[1] && formsSeries(gather(column.values, rows), gather(actualByRow, rows))
    );
  });
  if (!series) return [];
  const message = msg`The rows form a series in time, by ${series.name}, and the held-back rows lie among the training rows, so the errors may be smaller than they will be in future. To hold back the latest rows instead, use ${commandName("partition time")} first.`;
  return [warning("random-split-of-series", message)];
}
