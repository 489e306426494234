import { gather, indexesWhere, numbersFrom, numbersWhere } from "../base/arrays.ts";
import { msg, type Text } from "../base/message.ts";
import { Refusal, type Warning } from "../base/problems.ts";
import { counted, listed, quoted } from "../base/words.ts";
import type { Driver } from "../models/forecast-columns.ts";
import { risingOrder } from "../numeric/order.ts";
import { locate, locateAll, MOST_PLACES } from "../table/address.ts";
import type { Column } from "../table/column.ts";
import { placeOf, type Table } from "../table/table.ts";
import { refuseMissingTimes, type Times, timeText } from "../table/times.ts";

/** The table that one or more series come from. */
export interface SeriesSource {
  readonly table: Table;
  readonly value: Column;
  /** The value of each row. */
  readonly numbers: Float64Array;
  /** Absent where the rows are taken in order. */
  readonly time?: Column;
  /** The time of each row, or its place in its series from 1. */
  readonly rowTimes: Times;
  readonly drivers: readonly Driver[];
}

/** In place of a row, for a value that has none. */
export const [INTERPOLATED, TAKEN_AS_ZERO] = [-1, -2];

/** Periods in order of time. */
export interface Periods {
  readonly times: Float64Array;
  readonly values: Float64Array;
  /** Each one's row in the table, the first of several, or one of the two constants above. */
  readonly rows: Float64Array;
  readonly warnings: readonly Warning[];
}

export function periodsWhere({ times, values, rows, warnings }: Periods, passes: (at: number) => boolean): Periods {
  const picked = indexesWhere(times.length, passes);
  return { times: gather(times, picked), values: gather(values, picked), rows: gather(rows, picked), warnings };
}

/** The values as they were observed: NaN where one was interpolated. */
export function actualValues({ values, rows }: Periods): Float64Array {
  return values.map((value, at) => (rows[at] === INTERPOLATED ? NaN : value));
}

/** Numbers the rows of each group from 1. */
export function rowOrder(rowCount: number, groups: readonly { readonly rows: Uint32Array }[]): Times {
  const values = new Float64Array(rowCount);
  for (const { rows } of groups) rows.forEach((row, at) => (values[row] = at + 1));
  return { values, areDates: false };
}

/** '"Sales" in shop.xlsx', for messages. */
export function columnPlace(table: Table, column: Column): string {
  return `${quoted(column.name)} in ${placeOf(table.source)}`;
}

/** A row with neither a time nor a value is no fault: a short series may share its sheet with longer columns. */
export function requireTimes({ table, time, numbers, rowTimes }: SeriesSource): void {
  const times = numbersFrom(table.rowCount, (row) => (Number.isNaN(numbers[row]) ? 0 : rowTimes.values[row]));
  if (time) refuseMissingTimes(table, time, times);
}

/** Those that have a time, in its order. */
export function inOrderOfTime({ rowTimes: { values } }: SeriesSource, rows: Uint32Array): Uint32Array {
  const timed = numbersWhere(rows, (row) => Number.isFinite(values[row]));
  return risingOrder(gather(values, timed)).map((at) => timed[at]);
}

function refuseRepeats({ table, time, rowTimes: { values, areDates } }: SeriesSource, order: Uint32Array): void {
  const repeats = indexesWhere(order.length, (at) => at > 0 && values[order[at]] === values[order[at - 1]]);
  if (!time || repeats.length === 0) return;
  const named = Array.from(repeats.subarray(0, MOST_PLACES), (at) => {
    const cells = [at - 1, at].map((one) => locate(table, time, order[one]));
    return `${timeText(values[order[at]], areDates)} (${listed(cells)})`;
  });
  const message = msg`${columnPlace(table, time)} has repeated times: ${listed(named, { total: repeats.length })}. A series has one row for each period. Add up the repeats with --every, tell several series apart with --by, or delete the repeats.`;
  throw new Refusal("repeated-time", message, "time");
}

export function noNumbers({ table, value }: SeriesSource): Refusal {
  return new Refusal("too-few-rows", `${columnPlace(table, value)} holds no numbers. Choose another column.`, "value");
}

/** The rows in order of time, from the first value to the last. Values in between may still be missing. */
export function observationsOf(source: SeriesSource, rows: Uint32Array): Periods {
  const { table, value, time, numbers, rowTimes, drivers } = source;
  const order = inOrderOfTime(source, rows);
  refuseRepeats(source, order);
  const hasValue = (row: number): boolean => !Number.isNaN(numbers[row]);
  const [first, last] = [order.findIndex(hasValue), order.findLastIndex(hasValue)];
  const kept = order.subarray(Math.max(first, 0), last + 1);
  // Trailing rows hold the regressors' future values.
  const outside = order.filter((_, at) => at < first || (at > last && drivers.length === 0));
  const warnings = [];
  if (outside.length > 0) {
    const message = `${counted(outside.length, "row")} before the first value or after the last left out: ${quoted(value.name)} is missing in ${locateAll(table, value, outside)}.`;
    warnings.push({ code: "rows-dropped", message });
  }
  if (time && kept.some((row, at) => at > 0 && row < kept[at - 1])) {
    warnings.push({
      code: "rows-sorted",
      message: `The rows were not in order of ${quoted(time.name)}, so they were sorted.`,
    });
  }
  return {
    times: gather(rowTimes.values, kept),
    values: gather(numbers, kept),
    rows: new Float64Array(kept),
    warnings,
  };
}

export interface SignRule {
  /** Starts the message: "A logarithm". */
  readonly subject: string;
  readonly allowsZero?: boolean;
  readonly advice: Text;
  readonly option: string;
}

export function requirePositive(
  { table, value }: SeriesSource,
  { times, rows, values }: Omit<Periods, "warnings">,
  { subject, allowsZero = false, advice, option }: SignRule,
): void {
  const faulty = indexesWhere(
    values.length,
    (at) => rows[at] !== INTERPOLATED && (allowsZero ? values[at] < 0 : values[at] <= 0),
  );
  if (faulty.length === 0) return;
  const cells = gather(rows, faulty).filter((row) => row >= 0);
  const where =
    cells.length > 0 ? locateAll(table, value, cells) : `${counted(faulty.length, "absent period")} of ${times.length}`;
  const [wanted, found] = allowsZero ? ["of zero or more", "negative"] : ["above zero", "zero or negative"];
  const message = msg`${subject} needs values ${wanted}, but ${columnPlace(table, value)} is ${found} in ${where}. ${advice}`;
  throw new Refusal("not-positive", message, option);
}
