import * as z from "zod";
import { msg } from "../../base/message.ts";
import { ARIMA_LIMITS } from "../../models/forecast.ts";
import { defaulted, optional } from "../../options/option.ts";
import { defineMethod } from "../../pipeline/method.ts";
import type { ModelResult } from "../../pipeline/run.ts";
import { fitFindings } from "./findings.ts";
import { DEFAULT_ITERATIONS, fitArimaTo } from "./fit-arima.ts";
import { forecastOptions, periodOption, seriesOptions } from "./options.ts";
import { readSeries } from "./series.ts";
import * as values from "../../options/values.ts";

const group = "Model";

function orders(placeholder: string, mostTerms: number, mostDifferences: number): values.OptionType<readonly number[]> {
  const upTo = (most: number): z.ZodType<number> => z.int().min(0).max(most);
  return {
    kind: "single",
    schema: z.tuple([upTo(mostTerms), upTo(mostDifferences), upTo(mostTerms)]),
    expects: `three whole numbers such as 0,1,1 (at most ${mostTerms},${mostDifferences},${mostTerms})`,
    placeholder,
    fromText: (typed) =>
      typed
        .replace(/^\s*\((.*)\)\s*$/, "$1")
        .split(",")
        .map(values.numberFromText),
  };
}

const options = {
  ...seriesOptions,
  order: defaulted(
    values.either(orders("p,d,q", ARIMA_LIMITS.order, ARIMA_LIMITS.differences), values.choice("auto")),
    "auto",
    {
      group,
      isMain: true,
      help: "The numbers of autoregressive terms, differences and moving-average terms. auto searches for them.",
    },
  ),
  seasonal: optional(orders("P,D,Q", ARIMA_LIMITS.seasonalOrder, ARIMA_LIMITS.seasonalDifferences), {
    group,
    help: "The same three numbers for the season.",
    otherwise: msg`searched with --order auto, else none`,
  }),
  period: periodOption,
  constant: defaulted(values.onOff, true, { group, help: "Fit without a mean or a drift." }),
  iterations: defaulted(values.wholeNumber(1), DEFAULT_ITERATIONS, {
    group,
    help: "The most steps that the search for the coefficients takes from each start.",
  }),
  ...forecastOptions,
};

export const arima = defineMethod<typeof options, ModelResult>({
  command: "forecast arima",
  title: "ARIMA",
  keywords: "time series",
  purpose: "ARIMA, seasonal too, with the orders given or searched for",
  examples: [
    "forecast arima example:airline --value Passengers --time Month --order 0,1,1 --seasonal 0,1,1",
    "forecast arima example:airline --value Passengers --time Month --order auto --split 80,20",
  ],
  makesModel: true,
  rows: "new",
  options,
  async run(table, settings, control) {
    const series = await readSeries(table, settings, control);
    return fitFindings(series, await fitArimaTo(series, settings, control), settings);
  },
});
