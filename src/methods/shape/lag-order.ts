import { gather, indexesWhere } from "../../base/arrays.ts";
import { commandName, msg } from "../../base/message.ts";
import { Refusal, type Warning, warning } from "../../base/problems.ts";
import { type Pace, paced } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import { lowerBound } from "../../numeric/order.ts";
import { locate, locateAll } from "../../table/address.ts";
import { type Column, numberColumn, textAt, type ValueColumn } from "../../table/column.ts";
import { detectStep } from "../../table/detect-step.ts";
import { sortRows } from "../../table/order.ts";
import { periodsBetween, stepInWords, type TimeStep } from "../../table/steps.ts";
import type { Table } from "../../table/table.ts";

/** The rows of each series in their order, one series after the other. */
export interface LagOrder {
  readonly rows: Uint32Array;
  /** These two have an entry for each of `rows`. */
  readonly series: Float64Array;
  /** Strictly rising within a series. A lag of 1 is the place before. */
  readonly places: Float64Array;
  /** Where places are periods, their length. */
  readonly step?: TimeStep;
  readonly warnings: readonly Warning[];
}

/** Each time's period, from the earliest. NaN where it lies between two. */
function periodsOf(times: Float64Array, areDates: boolean): { step?: TimeStep; periods: Float64Array } {
  const distinct = times.toSorted().filter((time, at, all) => at === 0 || time !== all[at - 1]);
  if (distinct.length < 2) return { periods: times.map(() => 0) };
  const step = detectStep(distinct, areDates);
  const periods = distinct.map((time) => periodsBetween(step, distinct[0], time));
  return { step, periods: times.map((time) => periods[lowerBound(distinct, time)]) };
}

function byTime(table: Table, time: ValueColumn, order: LagOrder, count: "rows" | "periods" | undefined): LagOrder {
  const { rows, series } = order;
  const times = gather(time.values, rows);
  const { step, periods } = periodsOf(times, time.type === "date");
  const following = indexesWhere(rows.length, (at) => at > 0 && series[at] === series[at - 1]);
  const rowsWhere = (passes: (at: number) => boolean): Uint32Array => following.filter(passes).map((at) => rows[at]);
  const [tied, late] = [
    rowsWhere((at) => times[at] === times[at - 1]),
    rowsWhere((at) => periods[at] > periods[at - 1] + 1),
  ];
  const misfit = tied.at(0) ?? rowsWhere((at) => !(periods[at] > periods[at - 1])).at(0);

  if (count === "periods" && misfit !== undefined) {
    const message = msg`To count periods, a series needs one row for each, but ${time.name} in ${locate(table, time, misfit)} (${textAt(time, misfit) ?? ""}) has no period of its own. Tell the series apart with --by, total the rows first with ${commandName("shape group")}, or give --count rows.`;
    throw new Refusal("uneven-times", message, "count", { options: { count: "rows" } });
  }
  // Times that mostly skip periods are events, such as orders, of which the one before is wanted.
  const countsPeriods = count ? count === "periods" : misfit === undefined && late.length <= following.length / 2;
  if (!countsPeriods || !step) {
    const message = msg`${counted(tied.length, "row has", "rows have")} the same ${time.name} as the one before (${locateAll(table, time, tied)}), and such rows were taken in the table's order. If they belong to different series, give --by.`;
    return tied.length > 0 ? { ...order, warnings: [warning("tied-times", message)] } : order;
  }
  const message = msg`Periods of ${stepInWords(step)} are absent before ${counted(late.length, "row")} (${locateAll(table, time, late)}). A value from such a period is empty. To take the row before, however long ago, give --count rows.`;
  const warnings = late.length > 0 ? [warning("absent-periods", message, { options: { count: "rows" } })] : [];
  return { rows, series, places: periods, step, warnings };
}

/** `codes` are each row's series. Rows without a time are left out. */
export async function lagOrder(
  table: Table,
  codes: Int32Array,
  { time, count }: { readonly time?: ValueColumn; readonly count?: "rows" | "periods" },
  pace: Pace,
): Promise<LagOrder> {
  const keys: Column[] = [numberColumn("", new Float64Array(codes)), ...(time ? [time] : [])];
  const sorted = await paced(
    sortRows(
      keys.map((column) => ({ column })),
      table.rowCount,
    ),
    pace,
  );
  const rows = time ? sorted.filter((row) => !Number.isNaN(time.values[row])) : sorted;
  const order = {
    rows,
    series: gather(codes, rows),
    places: new Float64Array(indexesWhere(rows.length)),
    warnings: [],
  };
  return time ? byTime(table, time, order, count) : order;
}
