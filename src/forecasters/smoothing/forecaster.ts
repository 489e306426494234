import { type SmoothingConstants, startingCount, STARTS } from "../../algorithms/series/smoothing.ts";
import { commandName, msg } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { roughly } from "../../base/words.ts";
import { defineForecaster, trainingMse } from "../../forecasting/forecaster.ts";
import { type History, requireValues, seasonOf } from "../../forecasting/history.ts";
import { periodOption } from "../../forecasting/options.ts";
import { defaulted, type Option, optional } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { DEFAULT_CONSTANTS, describeSmoother, fitSmoother, smoothed, type SmootherFit, type Tuning } from "./fit.ts";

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

function fitExponential(history: History, hasTrend: boolean, tuning: Tuning, pace: Pace): Promise<SmootherFit> {
  const name = hasTrend ? "Double exponential smoothing" : "Exponential smoothing";
  // The first forecast depends only on the initial state, so tuning the constants needs a second.
  requireValues(history, startingCount({ hasTrend }) + (tuning.optimize ? 2 : 1), name);
  return fitSmoother(name, history, { hasTrend }, tuning, pace);
}

export const exponential = defineForecaster({
  name: "exponential",
  title: "Exponential",
  purpose: "Exponential smoothing, for a series with no trend or season",
  examples: ["forecast exponential example:airline --value Passengers --time Month --optimize"],
  options: { alpha, optimize },
  candidates: () => [{ method: "Exponential", options: { optimize: true } }],
  fit: (history, settings, pace) => fitExponential(history, false, settings, pace),
  describe: describeSmoother,
});

export const doubleExponential = defineForecaster({
  name: "double-exponential",
  title: "Double exponential",
  purpose: "Holt's smoothing, for a series with a trend",
  examples: ["forecast double-exponential example:airline --value Passengers --time Month --split 80,20"],
  options: { alpha, beta, optimize },
  candidates: () => [{ method: "Double exponential", options: { optimize: true } }],
  fit: (history, settings, pace) => fitExponential(history, true, settings, pace),
  describe: describeSmoother,
});

/** The start from the first season reads a trend as season. This says so where that has done harm. */
function startWarnings({ shape, constants, predicted }: SmootherFit, history: History): Warning[] {
  if (!shape.hasTrend || shape.season?.start !== "first-season") return [];
  const other = smoothed(history, { ...shape, season: { ...shape.season, start: "decomposition" } }, constants);
  const [own, better] = [predicted, other.predicted].map((one) => Math.sqrt(trainingMse(history, one)));
  if (!(better < 0.7 * own)) return [];
  const message = msg`The start has read the first season's trend as season, which distorts the forecasts. With --start decomposition, the training error falls from ${roughly(own)} to ${roughly(better)} (RMSE).`;
  return [warning("trend-read-as-season", message, { options: { start: "decomposition" } })];
}

const HOLT_WINTERS = "Holt-Winters smoothing";

export const holtWinters = defineForecaster({
  name: "holt-winters",
  title: "Holt-Winters",
  purpose: "Holt-Winters smoothing, for a series with a season",
  examples: ["forecast holt-winters example:airline --value Passengers --time Month --optimize --out forecast.xlsx"],
  options: {
    period: periodOption,
    form: defaulted(values.choice("multiplicative", "additive", "no-trend"), "multiplicative", {
      group,
      isMain: true,
      help: "Whether the season multiplies the level or is added to it. no-trend is additive, without a trend.",
    }),
    start: optional(values.choice(...STARTS), {
      group,
      help: "Where the first seasonal indexes come from: a decomposition of two seasons, or the first season alone, which reads any trend in it as season.",
      otherwise: "decomposition, but first-season where there is no trend",
    }),
    alpha,
    beta: { ...beta, when: { option: "form", is: ["multiplicative", "additive"] } },
    gamma,
    optimize,
  },
  signRule: ({ form }) =>
    form === "multiplicative"
      ? { subject: "A multiplicative season", advice: msg`Use --form additive.`, option: "form" }
      : undefined,
  candidates: ({ period }) =>
    (period > 1 ? ["multiplicative", "additive"] : []).map((form) => ({
      method: `Holt-Winters ${form}`,
      options: { form, optimize: true },
    })),
  fit(history, settings, pace) {
    const { form, start = form === "no-trend" ? "first-season" : "decomposition" } = settings;
    const { period } = seasonOf(history, settings.period, HOLT_WINTERS);
    const subject = `${HOLT_WINTERS} starts from two whole seasons of ${period} periods. It`;
    const alternative = msg`use ${commandName("forecast double-exponential")}, which has no season`;
    requireValues(history, 2 * period, subject, alternative);
    const season = { period, start, form: form === "no-trend" ? "additive" : form } as const;
    const name = `${HOLT_WINTERS} (${form.replace("-", " ")})`;
    return fitSmoother(name, history, { hasTrend: form !== "no-trend", season }, settings, pace);
  },
  describe(fit, history, settings) {
    const { summary, warnings, sections } = describeSmoother(fit, history, settings);
    return {
      summary: [...summary, ...seasonOf(history, settings.period, HOLT_WINTERS).sentences],
      warnings: [...warnings, ...startWarnings(fit, history)],
      sections,
    };
  },
});
