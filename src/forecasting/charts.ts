import { spreadIndexes } from "../base/arrays.ts";
import { counted, percentage } from "../base/words.ts";
import type { Axis, BarSeries, PointSeries } from "../report/chart.ts";
import type { ChartSection, Heading, Section } from "../report/report.ts";
import { chartSection } from "../report/sections.ts";
import { normalCriticalValue } from "../numeric/distributions.ts";
import type { ValueColumn } from "../table/column.ts";
import type { Outlook } from "./outlook.ts";

/** More points only clutter a chart, and slow the page or the workbook. */
const MOST_POINTS = 1500;

/** Values, one for each time. */
export interface TimeLine {
  readonly times: Float64Array;
  readonly values: Float64Array;
}

export const NO_LINE: TimeLine = { times: new Float64Array(), values: new Float64Array() };

export function timeAxis({ name, type, values }: ValueColumn): Axis {
  return type === "date" ? { title: name, dates: true } : { title: name, whole: values.every(Number.isInteger) };
}

export function lineOf(name: string, color: number, { times, values }: TimeLine): PointSeries {
  const shown = spreadIndexes(times.length, MOST_POINTS);
  const y = shown.map((at) => (Number.isFinite(values[at]) ? values[at] : null));
  return { name, color, mark: "line", x: shown.map((at) => times[at]), y };
}

export function thinningNote({ times }: TimeLine): string {
  return times.length > MOST_POINTS ? ` A line has at most ${counted(MOST_POINTS, "evenly spaced point")}.` : "";
}

export function forecastChart(outlook: Outlook, actual: TimeLine, fitted: TimeLine): ChartSection {
  const { name, time, forecast, lower, upper, confidence } = outlook;
  const shown = spreadIndexes(forecast.length, MOST_POINTS);
  const [x, below, above] = [time.values, lower, upper].map((values) => shown.map((at) => values[at]));
  const lines = [
    lineOf("Actual", 0, actual),
    lineOf("Fitted", 2, fitted),
    lineOf("Forecast", 1, { times: time.values, values: forecast }),
  ];
  return chartSection(
    {
      id: "forecastChart",
      title: `${name} and its forecast`,
      caption:
        `${fitted.times.length > 0 ? "A fitted value is the forecast from one period before." : ""}${thinningNote(actual)}`.trim() ||
        undefined,
    },
    {
      type: "xy",
      x: timeAxis(time),
      y: { title: name },
      series: lines.filter((line) => line.x.length > 0),
      bands:
        x.length > 0 ? [{ name: `${percentage(confidence)} interval`, color: 1, x, lower: below, upper: above }] : [],
    },
  );
}

export function residualChart(time: ValueColumn, residuals: TimeLine): Section {
  const line = lineOf("Residual", 0, residuals);
  const ends = [line.x[0], line.x[line.x.length - 1]];
  return chartSection(
    {
      id: "residualChart",
      title: "Residuals",
      caption: `A drift, a wave or a funnel is a pattern that the model misses.${thinningNote(residuals)}`,
    },
    {
      type: "xy",
      x: timeAxis(time),
      y: { title: "Actual less fitted" },
      series: [line, { name: "No error", mark: "guide", x: ends, y: [0, 0] }],
    },
  );
}

/** Correlations by lag, of a series of `count` values. */
export interface Correlogram {
  readonly name: string;
  readonly firstLag: number;
  readonly values: Float64Array;
  readonly count: number;
}

/** The 95% limit for the autocorrelations of white noise. */
export const noiseLimit = (count: number): number => normalCriticalValue(0.95) / Math.sqrt(count);

export function correlogramChart(heading: Heading, { name, firstLag, values, count }: Correlogram, color = 0): Section {
  const shown = Array.from(values.subarray(0, MOST_POINTS));
  const limits = [1, -1].map((side): BarSeries => ({
    name: "95% limits",
    mark: "guide",
    values: shown.map(() => side * noiseLimit(count)),
  }));
  const cut = shown.length < values.length ? ` The first ${counted(MOST_POINTS, "lag")} are drawn.` : "";
  return chartSection(
    { ...heading, caption: `A bar beyond the dashed lines is more than chance would usually give.${cut}` },
    {
      type: "bar",
      x: { title: "Lag" },
      y: { title: name },
      categories: shown.map((_, at) => String(firstLag + at)),
      series: [{ name, color, values: shown }, ...limits],
    },
  );
}
