import { forecast as library, tableFromRecords } from "../../src/index.ts";
import { allMethods } from "../../src/methods/catalogue.ts";
import { Random } from "../../src/numeric/random.ts";
import { answersOf } from "./reports.ts";

export const R = answersOf("forecast");

/** A column y, and a column t if there are times. */
export const seriesTable = (values, times) =>
  tableFromRecords(values.map((y, at) => (times ? { t: times[at], y } : { y })));

export const run = (command, table, options, control) =>
  allMethods.find((method) => method.command === command).execute(table, options, control);

/** Runs a forecast command on plain values, or on the column y of a table. */
export const forecast = (name, series, options = {}) =>
  run(`forecast ${name}`, Array.isArray(series) ? seriesTable(series) : series, { value: "y", ...options });

export const forecastNext = library.next;

/** The first days of months, from January 1949. */
export const months = (count) =>
  Array.from({ length: count }, (_, at) => new Date(Date.UTC(1949, at)).toISOString().slice(0, 10));

export const summaryOf = (report) => report.sections[0].sentences.join(" ");

/** An autoregression that swings with no fixed season, which only ARIMA can follow. */
export function cycles() {
  const [random, values] = [new Random(1), [0, 0]];
  while (values.length < 150) values.push(0.8 * values.at(-1) - 0.9 * values.at(-2) + random.normal());
  return values.map((value) => Number((value + 50).toFixed(2)));
}
