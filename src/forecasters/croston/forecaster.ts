import { CROSTON_VARIANTS, runCroston } from "../../algorithms/series/croston.ts";
import { commandName, msg } from "../../base/message.ts";
import { roughly } from "../../base/words.ts";
import { defineForecaster, trainingMse } from "../../forecasting/forecaster.ts";
import { defaulted } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { factsSection } from "../../report/sections.ts";

const group = "Model";

export const croston = defineForecaster({
  name: "croston",
  title: "Croston",
  keywords: "intermittent sparse slow spare parts",
  purpose: "Croston's method, for demand that is zero in many periods",
  examples: ["forecast croston example:airline --value Passengers --time Month"],
  options: {
    alpha: defaulted(values.share, 0.1, {
      group,
      help: "How fast the size of a demand and the interval follow new values, from 0 (never) to 1 (at once).",
    }),
    variant: defaulted(values.choice(...CROSTON_VARIANTS), "classic", {
      group,
      isMain: true,
      help: "sba corrects the classic method's upward bias. With tsb the forecast also fades while there is no demand.",
    }),
  },
  signRule: () => ({
    subject: "Croston's method",
    allowsZero: true,
    advice: msg`Use ${commandName("forecast exponential")}.`,
    option: "value",
  }),
  candidates: ({ isIntermittent }) =>
    isIntermittent
      ? [
          { method: "Croston (SBA)", options: { variant: "sba" }, prior: 1 },
          { method: "Croston (TSB)", options: { variant: "tsb" }, prior: 1 },
        ]
      : [],
  fit(history, { alpha, variant }) {
    const { training } = history;
    const first = Math.max(
      0,
      training.findIndex((value) => value > 0),
    );
    const start = { alpha, variant, size: Math.max(0, training[first]), interval: first + 1, waited: 0 };
    const { predicted, state } = runCroston(start, training.subarray(first + 1));
    const sigma2 = predicted.length > 0 ? trainingMse(history, predicted) : start.size ** 2 / start.interval;
    const of = { kind: "croston", croston: state, sigma2 } as const;
    return { name: "Croston forecast", predicted, state: { kind: "not-negative", of }, smoothed: state };
  },
  describe: ({ smoothed }) => ({
    summary: [
      smoothed.size > 0
        ? `A demand of about ${roughly(smoothed.size)} comes every ${roughly(smoothed.interval) === "1" ? "period" : `${roughly(smoothed.interval)} periods`}. The forecast is the mean for a period.`
        : "There has been no demand.",
    ],
    sections: [
      factsSection(
        { id: "fit", title: "Fit" },
        {
          alpha: "Alpha",
          size: "Size of a demand",
          interval: "Periods between demands",
          waited: ["Periods since the last", "count"],
        },
        smoothed,
      ),
    ],
  }),
});
