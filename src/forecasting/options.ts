import { msg } from "../base/message.ts";
import { inOrderOptions, timeOption } from "../learning/in-order.ts";
import { partitionOptions } from "../learning/partitions.ts";
import type { WithCommon } from "../options/common.ts";
import { defaulted, optional, required, type Resolved } from "../options/option.ts";
import * as values from "../options/values.ts";
import { CALENDAR_PERIODS } from "../table/periods.ts";
import { spanFrom } from "./spans.ts";

export const DEFAULT_HORIZON = 12;

const group = "Columns";

export const seriesOptions = {
  value: required(values.column("number"), { group, help: "The column of numbers that is the series." }),
  time: timeOption,
  by: optional(values.columns, {
    group,
    isMain: true,
    label: "One series for each",
    help: "The columns that tell many series apart, such as the product and the shop.",
  }),
  every: optional(values.choice(...CALENDAR_PERIODS), {
    group,
    isMain: true,
    label: "Total by",
    help: "Add up the rows of each period first, as for a log of orders. A week starts on Monday.",
    otherwise: "a row for each period",
  }),
  gaps: defaulted(values.choice("refuse", "zero", "interpolate", "close"), "refuse", {
    group,
    isMain: true,
    help: "What to do about absent periods and empty values: stop, take them as 0, fill them along a straight line, or close up the rows, as for holidays.",
  }),
  unfinished: defaulted(values.choice("drop", "keep"), "drop", {
    group,
    label: "Unfinished last period",
    when: { option: "every" },
    help: "Whether to leave out a last period that the log ends in the middle of, or to take its total as it stands.",
  }),
  holdBack: optional(spanFrom(1), {
    group: "Partition",
    isMain: true,
    label: "Hold back the last",
    help: "How many of the last periods are for validation, or how long a time, such as 1 year.",
  }),
  split: { ...inOrderOptions.split, isMain: false, otherwise: "a column named Partition, or else all rows train" },
  train: inOrderOptions.train,
  partitionColumn: partitionOptions.partitionColumn,
};

export const regressorsOption = optional(values.columns, {
  group,
  isMain: true,
  help: "Columns that drive the series, such as a promotion or a price. Their future values stand in trailing rows whose value is empty.",
});

export const forecastOptions = {
  horizon: optional(spanFrom(0), {
    group: "Forecast",
    isMain: true,
    label: "How far ahead",
    help: "How many periods to forecast beyond the last row, or how long a time, such as 6 months.",
    otherwise: `as far as any regressors are known, else 0 with validation rows, else ${DEFAULT_HORIZON}`,
  }),
  confidence: defaulted(values.innerShare, 0.95, { group: "Forecast", help: "The level of all intervals." }),
  log: defaulted(values.onOff, false, {
    group: "Forecast",
    label: "Forecast the logarithm",
    help: "Fit the logarithm, for a series whose swings grow with its level. Forecasts and errors are in the original units.",
  }),
  wide: defaulted(values.onOff, false, {
    group: "Forecast",
    label: "A column for each period",
    help: "Give the table of results as a row for each series, with a column for each period ahead.",
  }),
};

export const periodOption = optional(values.wholeNumber(2), {
  group: "Model",
  isMain: true,
  help: "How many periods make one season, such as 12 for months.",
  otherwise: msg`from the step of --time`,
});

export type SeriesSettings = Resolved<typeof seriesOptions> & { readonly regressors?: readonly string[] };
export type ForecastSettings = SeriesSettings & Resolved<WithCommon<typeof forecastOptions>>;
