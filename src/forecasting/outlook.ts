import type { Forecasts } from "../algorithms/series/state.ts";
import { numbersFrom } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { Refusal } from "../base/problems.ts";
import { percentage, roughly } from "../base/words.ts";
import { timeInWords } from "../models/forecast-times.ts";
import { boundColumns } from "../models/outputs.ts";
import type { ReportColumn, Section } from "../report/report.ts";
import { sharedColumn, tableSection } from "../report/sections.ts";
import { numberColumn, type ValueColumn } from "../table/column.ts";
import { isWithinCalendar } from "../table/dates.ts";
import { timeAfter, type TimeStep } from "../table/steps.ts";

/** Forecasts with their times. */
export interface Outlook extends Forecasts {
  /** The name of the series. */
  readonly name: string;
  readonly time: ValueColumn;
  readonly confidence: number;
  /** NaN where it is not known. */
  readonly actual: Float64Array;
}

export function futureTimes(step: TimeStep, last: number, horizon: number): Float64Array {
  const times = numbersFrom(horizon, (at) => timeAfter(step, last, at + 1));
  const beyond = times.findIndex((time) => !(step.unit === "number" ? Number.isFinite(time) : isWithinCalendar(time)));
  if (beyond < 0) return times;
  throw new Refusal(
    "bad-option",
    msg`The calendar ends with the year 9999, so --horizon can be at most ${beyond}.`,
    "horizon",
  );
}

export function forecastColumns(outlook: Outlook): ReportColumn[] {
  const [lower, upper] = boundColumns(outlook, outlook.confidence);
  return [
    sharedColumn("time", outlook.time, "given"),
    sharedColumn("forecast", numberColumn(`Forecast of ${outlook.name}`, outlook.forecast)),
    sharedColumn("lower", lower),
    sharedColumn("upper", upper),
  ];
}

export function forecastSection(outlook: Outlook): Section {
  const { actual, forecast } = outlook;
  const errors = actual.map((value, at) => value - forecast[at]);
  return tableSection({ id: "forecast", title: "Forecast" }, [
    ...forecastColumns(outlook),
    sharedColumn("actual", numberColumn("Actual", actual)),
    sharedColumn("residual", numberColumn("Error", errors)),
  ]);
}

/** A sentence on the first and last forecasts from index `first` on, if there are any. */
export function describeForecasts(
  { name, time, forecast, lower, upper, confidence }: Outlook,
  first: number,
): string[] {
  const last = forecast.length - 1;
  if (first > last) return [];
  const one = (at: number, interval: string): string =>
    `${roughly(forecast[at])} for ${timeInWords(time, at)} (${interval}${roughly(lower[at])} to ${roughly(upper[at])})`;
  const next = one(first, `${percentage(confidence)} interval `);
  return [`The forecast of ${name} is ${next}${last > first ? ` and ${one(last, "")}` : ""}.`];
}
