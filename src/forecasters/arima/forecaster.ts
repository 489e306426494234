import * as z from "zod";
import { differencingReach, runArima, startArima } from "../../algorithms/series/arima.ts";
import { lessEffects } from "../../algorithms/series/regressors.ts";
import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { quoted } from "../../base/words.ts";
import { defineForecaster, type ForecastCandidate, type SeriesTraits } from "../../forecasting/forecaster.ts";
import { periodOption } from "../../forecasting/options.ts";
import { ARIMA_LIMITS } from "../../models/forecast-states.ts";
import { defaulted, optional } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { DEFAULT_ITERATIONS, describeArima } from "./describe.ts";
import { findArima } from "./search.ts";
import { arimaName } from "./words.ts";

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
  search: defaulted(values.choice("full", "quick"), "full", {
    group,
    when: { option: "order", is: ["auto"] },
    help: "quick tries only models of up to four terms, and ranks them by rough fits. It suits many series.",
  }),
};

/** A search with a longer season takes seconds. */
const LONGEST_SEARCHED_SEASON = 60;

function candidates({ period, isIntermittent }: SeriesTraits): ForecastCandidate[] {
  // Repeating the last season is the model that has one seasonal difference and nothing else.
  const seasonalNaive = { order: [0, 0, 0], seasonal: [0, 1, 0], constant: false };
  const isSearched = period <= LONGEST_SEARCHED_SEASON;
  return [
    ...(period > 1 && period <= ARIMA_LIMITS.period
      ? [{ method: "Seasonal naive", options: seasonalNaive, isBaseline: true, prior: isIntermittent ? 0 : 0.5 }]
      : []),
    {
      method: "ARIMA",
      options: { order: "auto", search: "quick", ...(!isSearched && { seasonal: [0, 0, 0] }) },
      prior: Number(isSearched),
    },
  ];
}

export const arima = defineForecaster({
  name: "arima",
  title: "ARIMA",
  keywords: "time series",
  purpose: "ARIMA, seasonal too, with the orders given or searched for",
  examples: [
    "forecast arima example:airline --value Passengers --time Month --order 0,1,1 --seasonal 0,1,1",
    "forecast arima example:airline --value Passengers --time Month --order auto --split 80,20",
  ],
  options,
  regressors: "fits",
  candidates,
  async fit(history, settings, pace) {
    const { training, regressors } = history;
    const chosen = await findArima(history, settings, pace);
    const { arima: model, shape, sigma2, logLikelihood } = chosen.fit;
    const effects = chosen.fit.effects.map((effect) => effect || 0);
    const [rest, reach] = [lessEffects(training, regressors, effects), differencingReach(model)];
    const { predicted, standardized, state } = runArima(model, startArima(model, rest), rest.subarray(reach));
    if (!Number.isFinite(logLikelihood) || !standardized.every(Number.isFinite)) {
      const message = `${arimaName(shape)} cannot be fitted to ${quoted(history.name)}: the likelihood has no peak, as when a series follows a rule exactly. Lower the orders, or use a smoothing method.`;
      throw new Refusal("not-converged", message, "order");
    }
    const filter = { kind: "arima", arima: model, state, sigma2 } as const;
    return {
      ...chosen,
      standardized,
      name: `${arimaName({ ...shape, hasConstant: false })} model`,
      predicted: predicted.map((value, at) => value + (training[reach + at] - rest[reach + at])),
      state: effects.length > 0 ? { kind: "adjusted", effects, seasons: [], of: filter } : filter,
    };
  },
  describe: (fit, history, settings, pace) => describeArima(fit, history, settings, pace),
});
