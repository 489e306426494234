import { FORECASTERS } from "../../forecasters/all.ts";
import { compare } from "../../forecasters/compare/forecaster.ts";
import type { Forecaster } from "../../forecasting/forecaster.ts";
import { forecastOptions, regressorsOption, seriesOptions } from "../../forecasting/options.ts";
import type { Options } from "../../options/option.ts";
import { defineMethod, type Method, type TypedMethod } from "../../pipeline/method.ts";
import type { ModelResult } from "../../pipeline/run.ts";
import { acf, pacf } from "./correlations.ts";
import { next } from "./next.ts";
import { runForecaster } from "./run.ts";

type CommandOptions<F extends Forecaster> = typeof seriesOptions &
  (F["regressors"] extends undefined ? unknown : { regressors: typeof regressorsOption }) &
  F["options"] &
  typeof forecastOptions;

/** The forecasters' commands, with the types that their declarations give. */
type Commands<All extends Record<string, Forecaster>> = {
  readonly [Name in keyof All]: CommandOptions<All[Name]> extends infer O extends Options
    ? TypedMethod<O, ModelResult>
    : never;
};

function methodFor(forecaster: Forecaster): Method {
  const { name, title, purpose, keywords, examples, regressors, isComparison } = forecaster;
  const horizon = isComparison
    ? { ...forecastOptions.horizon, otherwise: "as far as any regressors are known, else 12" }
    : forecastOptions.horizon;
  const own: object = { ...(regressors && { regressors: regressorsOption }), ...forecaster.options };
  // A form asks in this order.
  const first: object = { value: seriesOptions.value, time: seriesOptions.time, horizon };
  return defineMethod({
    command: `forecast ${name}`,
    title,
    purpose,
    keywords,
    examples,
    makesModel: true,
    rows: "new",
    options: { ...first, ...seriesOptions, ...own, ...forecastOptions, horizon },
    run: (table, settings, control) => runForecaster(forecaster, table, settings, control),
  });
}

function commandsOf<All extends Record<string, Forecaster>>(all: All): Commands<All> {
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- `methodFor` builds at run time what `Commands` describes
  return Object.fromEntries(Object.entries(all).map(([name, one]) => [name, methodFor(one)])) as Commands<All>;
}

export const forecast = { ...commandsOf({ compare }), next, ...commandsOf(FORECASTERS), acf, pacf };
