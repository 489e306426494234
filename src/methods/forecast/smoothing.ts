import type { SmoothingConstants } from "../../algorithms/series/smoothing.ts";
import { defaulted, type Option, optional } from "../../options/option.ts";
import { defineMethod } from "../../pipeline/method.ts";
import type { ModelResult } from "../../pipeline/run.ts";
import { fitFindings } from "./findings.ts";
import { DEFAULT_CONSTANTS, fitExponential, fitHoltWinters, fitMovingAverage, FORMS } from "./fit-smoothing.ts";
import { forecastOptions, periodOption, seriesOptions } from "./options.ts";
import { readSeries } from "./series.ts";
import * as values from "../../options/values.ts";

const group = "Model";

function constantOption(name: keyof SmoothingConstants, part: string): Option<number, "optional"> {
  const help = `How fast the ${part} follows new values, from 0 (never) to 1 (at once).`;
  return optional(values.share, { group, help, otherwise: String(DEFAULT_CONSTANTS[name]) });
}

const [alpha, beta, gamma] = [
  constantOption("alpha", "level"),
  constantOption("beta", "trend"),
  constantOption("gamma", "season"),
];

const optimize = defaulted(values.onOff, false, {
  group,
  help: "Choose the smoothing constants that are not given, for the least training MSE.",
});

const movingAverageOptions = {
  ...seriesOptions,
  window: defaulted(values.wholeNumber(1), 2, {
    group,
    isMain: true,
    help: "How many of the latest values are averaged.",
  }),
  ...forecastOptions,
};

export const movingAverage = defineMethod<typeof movingAverageOptions, ModelResult>({
  command: "forecast moving-average",
  title: "Moving average",
  purpose: "The mean of the latest values",
  examples: ["forecast moving-average example:airline --value Passengers --time Month --window 12"],
  makesModel: true,
  rows: "new",
  options: movingAverageOptions,
  async run(table, options, control) {
    const series = await readSeries(table, options, control);
    return fitFindings(series, fitMovingAverage(series, options.window), options);
  },
});

const exponentialOptions = { ...seriesOptions, alpha, optimize, ...forecastOptions };

export const exponential = defineMethod<typeof exponentialOptions, ModelResult>({
  command: "forecast exponential",
  title: "Exponential",
  purpose: "Exponential smoothing, for a series with no trend or season",
  examples: ["forecast exponential example:airline --value Passengers --time Month --optimize"],
  makesModel: true,
  rows: "new",
  options: exponentialOptions,
  async run(table, options, control) {
    const series = await readSeries(table, options, control);
    return fitFindings(series, await fitExponential(series, false, options, control), options);
  },
});

const doubleOptions = { ...seriesOptions, alpha, beta, optimize, ...forecastOptions };

export const doubleExponential = defineMethod<typeof doubleOptions, ModelResult>({
  command: "forecast double-exponential",
  title: "Double exponential",
  purpose: "Holt's smoothing, for a series with a trend",
  examples: ["forecast double-exponential example:airline --value Passengers --time Month --split 80,20"],
  makesModel: true,
  rows: "new",
  options: doubleOptions,
  async run(table, options, control) {
    const series = await readSeries(table, options, control);
    return fitFindings(series, await fitExponential(series, true, options, control), options);
  },
});

const holtWintersOptions = {
  ...seriesOptions,
  period: periodOption,
  form: defaulted(values.choice(...FORMS), "multiplicative", {
    group,
    isMain: true,
    help: "Whether the season multiplies the level or is added to it. no-trend is additive, without a trend.",
  }),
  alpha,
  beta: { ...beta, when: { option: "form", is: ["multiplicative", "additive"] } },
  gamma,
  optimize,
  ...forecastOptions,
};

export const holtWinters = defineMethod<typeof holtWintersOptions, ModelResult>({
  command: "forecast holt-winters",
  title: "Holt-Winters",
  purpose: "Holt-Winters smoothing, for a series with a season",
  examples: ["forecast holt-winters example:airline --value Passengers --time Month --optimize --out forecast.xlsx"],
  makesModel: true,
  rows: "new",
  options: holtWintersOptions,
  async run(table, options, control) {
    const series = await readSeries(table, options, control);
    return fitFindings(series, await fitHoltWinters(series, options, control), options);
  },
});
