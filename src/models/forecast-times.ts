import { numbersFrom } from "../base/arrays.ts";
import type { Column, ValueColumn } from "../table/column.ts";
import { DAY } from "../table/dates.ts";
import type { TimeStep } from "../table/steps.ts";
import { dateFromCode, dateFromWeekCode, fiscalYearsIn, timeText } from "../table/times.ts";
import { encodeInput } from "./encoding.ts";
import { type SeriesSet, timeInputOf } from "./forecast.ts";
import type { Input } from "./inputs.ts";

/** The time column's name where there is none and the row order is used. */
export const ROW_TIME = "Period";

export function modelTimeColumn(model: SeriesSet, values: Float64Array): ValueColumn {
  return { name: timeInputOf(model)?.name ?? ROW_TIME, type: model.step.unit === "number" ? "number" : "date", values };
}

/** A column of new data as times of the model's kind. NaN where a cell is not a time. */
export function timesFor(input: Input, step: TimeStep, column: Column): Float64Array {
  if (input.type !== "date") {
    const years = fiscalYearsIn(column);
    return encodeInput(input, column).map((time, row) => (Number.isNaN(time) ? years[row] : time));
  }
  if (column.type === "date") return column.values;
  if (column.type === "number")
    return column.values.map((code) =>
      step.unit === "week" && code < 1e6 ? dateFromWeekCode(code) : dateFromCode(code),
    );
  const days = encodeInput(input, column);
  return numbersFrom(days.length, (row) => Math.round(days[row] * DAY));
}

/** A time as it follows "for" or "after". A bare number needs its column's name. */
export function timeInWords({ name, type, values }: ValueColumn, at: number): string {
  return type === "date" ? timeText(values[at], true) : `${name} ${timeText(values[at], false)}`;
}
