import { STRONG_SEASON } from "../../algorithms/series/arima-auto.ts";
import { type EtsFit, etsName, etsShapes, etsState, parameterCount, rankEts } from "../../algorithms/series/ets-fit.ts";
import type { EtsShape } from "../../algorithms/series/ets-likelihood.ts";
import { SEASONAL_WINDOW, stlParts, strengthOf, withSeasons } from "../../algorithms/series/stl.ts";
import { msg, type Text } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import { defineForecaster } from "../../forecasting/forecaster.ts";
import { type History, periodOf, requireValues, seasonOf } from "../../forecasting/history.ts";
import { periodOption } from "../../forecasting/options.ts";
import { smootherSections } from "../../forecasting/smoother-sections.ts";
import { extent } from "../../numeric/statistics.ts";
import { defaulted, type Resolved } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import type { Section } from "../../report/report.ts";
import { columnsOf, tableSection } from "../../report/sections.ts";

const group = "Model";

/** As in R. A longer season has too many indexes to estimate freely, so it is taken out by STL. */
const LONGEST_SEASON = 24;

const options = {
  period: periodOption,
  error: defaulted(values.choice("auto", "additive", "multiplicative"), "auto", {
    group,
    help: "Whether the errors have one size, or grow with the level.",
  }),
  trend: defaulted(values.choice("auto", "none", "additive", "damped"), "auto", {
    group,
    help: "The form of the trend. A damped one flattens out.",
  }),
  season: defaulted(values.choice("auto", "none", "additive", "multiplicative"), "auto", {
    group,
    help: "Whether the season is added to the level, or multiplies it.",
  }),
};

type EtsSettings = Resolved<typeof options>;

function shapesFor(history: History, period: number, settings: EtsSettings, isPositive: boolean): EtsShape[] {
  const parts = ["error", "trend", "season"] as const;
  const wanted = etsShapes(period, isPositive).filter((shape) =>
    parts.every((part) => settings[part] === "auto" || settings[part] === shape[part]),
  );
  if (wanted.length === 0) {
    const message = isPositive
      ? msg`A multiplicative season with additive errors is unstable. Change --error or --season.`
      : msg`A multiplicative part needs values above zero, also once any effects and season are taken out. Change --error or --season.`;
    throw new Refusal("conflicting-options", message, "error");
  }
  requireValues(history, parameterCount(wanted[0]) + 1, etsName(wanted[0]));
  return wanted.filter((shape, at) => at === 0 || parameterCount(shape) + 2 < history.training.length);
}

/** The season that the model fits, or the long one that is taken out first. */
async function seasonFor(
  history: History,
  settings: EtsSettings,
  pace: Pace,
): Promise<{ period: number; removed?: Float64Array; sentences: Text[] }> {
  const { training } = history;
  const isAsked = settings.season === "additive" || settings.season === "multiplicative";
  if (settings.season === "none" || (!isAsked && periodOf(history, settings.period) === 1))
    return { period: 1, sentences: [] };
  const { period, sentences } = seasonOf(history, settings.period, "A seasonal model");
  if (isAsked) requireValues(history, 2 * period, `A season of ${period} periods`);
  if (training.length < 2 * period)
    return { period: 1, sentences: [`No season was tried: that takes two seasons of ${period} periods.`] };
  if (isAsked || period <= LONGEST_SEASON) return { period, sentences };
  const { seasons, remainder } = await stlParts(training, [period], SEASONAL_WINDOW, pace);
  if (strengthOf(seasons[0], remainder) <= STRONG_SEASON)
    return { period: 1, sentences: [`No season of ${period} periods stands out, so none was fitted.`] };
  const sentence = `The season of ${period} periods is long, so it was taken out by STL, and put back into the forecasts.`;
  return { period: 1, removed: seasons[0], sentences: [sentence] };
}

function candidatesSection(ranked: readonly EtsFit[]): Section {
  const fields = {
    model: "Model",
    aicc: ["AICc", "criterion"],
    bic: ["BIC", "criterion"],
    logLikelihood: ["Log-likelihood", "criterion"],
  } as const;
  const rows = ranked.map((fit) => ({ ...fit, model: etsName(fit.shape) }));
  const caption =
    "A lower AICc is better. The letters are for error, trend and season: None, Additive, damped (Ad) or Multiplicative.";
  return {
    ...tableSection({ id: "candidates", title: "Models tried", caption }, columnsOf(fields, rows)),
    sortable: true,
    reruns: ranked.map(({ shape: { error, trend, season } }) => ({
      options: { error, trend, season },
    })),
  };
}

export const ets = defineForecaster({
  name: "ets",
  title: "ETS",
  keywords: "time series exponential smoothing state space damped",
  purpose: "Exponential smoothing, with its error, trend and season chosen by AICc",
  examples: ["forecast ets example:airline --value Passengers --time Month"],
  options,
  regressors: "subtracts",
  signRule: ({ error, season }) =>
    error === "multiplicative" || season === "multiplicative"
      ? { subject: "A multiplicative model", advice: msg`Leave --error and --season out.`, option: "error" }
      : undefined,
  candidates: () => [{ method: "ETS", options: {}, prior: 1 }],
  async fit(history, settings, pace) {
    const { period, removed, sentences } = await seasonFor(history, settings, pace);
    const adjusted = history.training.map((value, at) => value - (removed?.[at] ?? 0));
    const shapes = shapesFor(history, period, settings, extent(adjusted)[0] > 0);
    const ranked = await rankEts(adjusted, shapes, pace);
    if (ranked.length === 0) {
      const message = msg`${etsName(shapes[0])} cannot be fitted to ${history.place}: its forecasts fall to zero. Use --error additive.`;
      throw new Refusal("not-converged", message, "error");
    }
    const [own, name] = [etsState(ranked[0]), `${etsName(ranked[0].shape)} model`];
    const whole = removed ? withSeasons(own, [removed], [periodOf(history, settings.period)]) : own;
    return { ...whole, name, ranked, sentences };
  },
  describe({ ranked, sentences }, history) {
    const [best] = ranked;
    const model = etsName(best.shape);
    const choice = `Of ${counted(ranked.length, "model")} tried, ${model} is the best by AICc.`;
    return {
      summary: [...(ranked.length > 1 ? [choice] : []), ...sentences],
      sections: [
        ...smootherSections(history, best.state, { ...best, model }),
        ...(ranked.length > 1 ? [candidatesSection(ranked)] : []),
      ],
    };
  },
});
