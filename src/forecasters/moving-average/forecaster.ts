import { runMovingAverage } from "../../algorithms/series/moving-average.ts";
import { msg } from "../../base/message.ts";
import { counted } from "../../base/words.ts";
import { defineForecaster, type Fitted, trainingMse } from "../../forecasting/forecaster.ts";
import { type History, requireValues } from "../../forecasting/history.ts";
import { defaulted } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { factsSection } from "../../report/sections.ts";

const PLAIN_WINDOW = 3;

function fitMovingAverage(history: History, window: number): Fitted {
  const { training } = history;
  const { predicted, state } = runMovingAverage(Array.from(training.subarray(0, window)), training.subarray(window));
  // A single value has no errors to go by, so they are taken to be as large as it is.
  const sigma2 = predicted.length > 0 ? trainingMse(history, predicted) : training[0] ** 2;
  return {
    name: window > 1 ? "Moving average" : "Naive forecast",
    predicted,
    state: { kind: "moving-average", recent: state, sigma2 },
  };
}

export const movingAverage = defineForecaster({
  name: "moving-average",
  title: "Moving average",
  purpose: "The mean of the latest values",
  examples: ["forecast moving-average example:airline --value Passengers --time Month --window 12"],
  options: {
    window: defaulted(values.wholeNumber(1), 2, {
      group: "Model",
      isMain: true,
      help: "How many of the latest values are averaged.",
    }),
  },
  candidates: ({ period, isIntermittent, count }) => [
    { method: "Naive", options: { window: 1 }, isBaseline: true, prior: isIntermittent ? 0 : 0.5 },
    ...(count > 2 * PLAIN_WINDOW
      ? [{ method: "Moving average", options: { window: period > 1 ? period : PLAIN_WINDOW } }]
      : []),
  ],
  fit(history, { window }) {
    const subject = `A moving average of ${counted(window, "value")}`;
    if (window > 1) requireValues(history, window + 1, subject, msg`lower --window`);
    return fitMovingAverage(history, window);
  },
  describe: (_fit, _history, { window }) => ({
    summary: [
      `Each forecast is ${window > 1 ? `the mean of the last ${counted(window, "value")}` : "the last value"}.`,
    ],
    sections: [factsSection({ id: "fit", title: "Fit" }, { window: ["Window", "count"] }, { window })],
  }),
});
