import { fitTheta, isSeasonal } from "../../algorithms/series/theta.ts";
import { roughly } from "../../base/words.ts";
import { defineForecaster, trainingMse } from "../../forecasting/forecaster.ts";
import { periodOf, requireValues } from "../../forecasting/history.ts";
import { periodOption } from "../../forecasting/options.ts";
import { smootherSections } from "../../forecasting/smoother-sections.ts";

export const theta = defineForecaster({
  name: "theta",
  title: "Theta",
  purpose: "The Theta method: smoothing with half the long-run trend, and a fixed season",
  examples: ["forecast theta example:airline --value Passengers --time Month --hold-back 24"],
  options: { period: periodOption },
  regressors: "subtracts",
  candidates: ({ isPositive }) => [
    { method: "Theta", options: {}, prior: 1 },
    ...(isPositive ? [{ method: "Theta of the logarithm", options: { log: true }, prior: 1 }] : []),
  ],
  async fit(history, settings, pace) {
    requireValues(history, 3, "The Theta method");
    const period = periodOf(history, settings.period);
    const hasSeason = await isSeasonal(history.training, period, pace);
    const { predicted, state: smoother } = await fitTheta(history.training, hasSeason ? period : 1, pace);
    const state = { kind: "smoothing", smoother, sigma2: trainingMse(history, predicted) } as const;
    return { name: "Theta forecast", predicted, state, smoother, period };
  },
  describe({ smoother, period }, history) {
    const { season, trend } = smoother;
    const ofSeason = season
      ? `The ${season.form} season of ${period} periods is held fixed.`
      : `No season of ${period} periods stands out, so none was fitted.`;
    return {
      summary: [
        `The level drifts by ${roughly(trend?.value ?? 0)} a period, which is half the long-run trend.`,
        ...(period > 1 ? [ofSeason] : []),
      ],
      sections: smootherSections(history, smoother),
    };
  },
});
