import { fitTrendRegression, ownTermCount, runRegression } from "../../algorithms/series/trend-regression.ts";
import { range } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { counted, listed, percentage, quoted, roughly } from "../../base/words.ts";
import { defineForecaster } from "../../forecasting/forecaster.ts";
import { type History, periodOf, requireValues } from "../../forecasting/history.ts";
import { periodOption } from "../../forecasting/options.ts";
import { coefficientFields, coefficientRows, testCoefficients } from "../../learning/regression/coefficients.ts";
import { tCriticalValue, tTwoTails } from "../../numeric/distributions.ts";
import { extent, mean, sumOfSquaresAbout } from "../../numeric/statistics.ts";
import { defaulted } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { columnsOf, factsSection, tableSection } from "../../report/sections.ts";
import { monthOf, usualSeason, weekdayOf } from "../../table/steps.ts";

const group = "Model";

const DEGREES = { none: 0, linear: 1, exponential: 1, quadratic: 2 };
const [MOST_DUMMIES, MOST_COMPARED_DUMMIES] = [400, 60];
const MONTHS = "January February March April May June July August September October November December".split(" ");
const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** The places of a season, as the calendar names them where it does, and which of them the first value has. */
function placesOf({ step, times: [first] }: History, period: number): { names: string[]; firstPlace: number } {
  const numbered = (word: string): string[] => range(period).map((place) => `${word} ${place + 1}`);
  if (period === usualSeason(step) && step.unit === "month") {
    const names = period === 12 ? MONTHS : numbered(period === 4 ? "Quarter" : "Season");
    return { names, firstPlace: Math.floor((monthOf(first) % 12) / step.size) };
  }
  if (period === usualSeason(step) && (step.unit === "working-day" || (step.unit === "day" && period === 7))) {
    const days = "weekdays" in step ? step.weekdays : range(7).map((day) => day + 1);
    return { names: days.map((day) => WEEKDAYS[day - 1]), firstPlace: Math.max(0, days.indexOf(weekdayOf(first))) };
  }
  return { names: numbered("Season"), firstPlace: 0 };
}

export const regression = defineForecaster({
  name: "regression",
  title: "Trend and season",
  keywords: "time series linear regression promotion",
  purpose: "Linear regression on a trend, the season and any regressors",
  examples: ["forecast regression example:airline --value Passengers --time Month --trend exponential"],
  options: {
    trend: defaulted(values.choice("none", "linear", "quadratic", "exponential"), "linear", {
      group,
      isMain: true,
      help: "The form of the trend. An exponential one is a straight line in the logarithm.",
    }),
    period: periodOption,
    season: defaulted(values.onOff, true, { group, help: "Fit no dummies for the season." }),
  },
  regressors: "fits",
  signRule: ({ trend }) =>
    trend === "exponential"
      ? { subject: "An exponential trend", advice: msg`Use --trend linear.`, option: "trend" }
      : undefined,
  candidates: ({ period, hasRegressors }) =>
    period > MOST_COMPARED_DUMMIES
      ? []
      : [{ method: "Regression", options: { ...(period === 1 && { season: false }) }, prior: Number(hasRegressors) }],
  async fit(history, settings, pace) {
    const { training, regressors } = history;
    const period = settings.season ? periodOf(history, settings.period) : 1;
    if (period > MOST_DUMMIES) {
      const message = msg`A regression takes a season of at most ${counted(MOST_DUMMIES, "period")}. Lower --period, or add --no-season.`;
      throw new Refusal("bad-option", message, "period");
    }
    const isLog = settings.trend === "exponential";
    if (isLog && settings.log)
      throw new Refusal(
        "conflicting-options",
        msg`An exponential trend takes the logarithm itself. Leave --log out.`,
        "log",
      );
    const shape = { degree: DEGREES[settings.trend], period, firstPlace: placesOf(history, period).firstPlace };
    const needed = ownTermCount(shape) + regressors.length + 1;
    requireValues(history, needed, "This regression", period > 1 ? msg`add --no-season` : undefined);
    const response = isLog ? training.map(Math.log) : training;
    const { regression: start, solved } = await fitTrendRegression(response, shape, regressors, pace);
    const { predicted, state } = runRegression(start, training.length, regressors);
    const of = { kind: "regression", regression: state, sigma2: solved.rss / start.df } as const;
    return {
      name: "Regression forecast",
      predicted: isLog ? predicted.map(Math.exp) : predicted,
      state: isLog ? { kind: "log", least: extent(training)[0] / 2, of } : of,
      filter: of,
      solved,
      rSquared: 1 - solved.rss / sumOfSquaresAbout(response, mean(response)),
    };
  },
  describe({ filter: { regression: fit, sigma2 }, solved, rSquared }, history, { trend, log, confidence }) {
    const { degree, period, kept, df } = fit;
    const [base, ...places] = placesOf(history, period).names;
    const names = ["Intercept", ...["Time", "Time squared"].slice(0, degree), ...places, ...history.regressorNames];
    const terms = names.map((name) => ({ name }));
    const tested = testCoefficients(
      { ...solved, terms: kept.map((at) => terms[at]), dispersion: sigma2 },
      (statistic) => tTwoTails(statistic, df),
      tCriticalValue(confidence, df),
    );
    const isLog = log || trend === "exponential";
    const change = (estimate: number): string =>
      `${isLog ? percentage(Math.abs(Math.expm1(estimate))) : roughly(Math.abs(estimate))} ${estimate < 0 ? "less" : "more"}`;
    const effects = tested.flatMap(({ term, estimate, pValue }, at) => {
      const doubt = pValue > 1 - confidence ? ", though that may be chance" : "";
      if (kept[at] >= ownTermCount(fit)) return `Each unit of ${term.name} goes with ${change(estimate)}${doubt}.`;
      return kept[at] === 1 && degree === 1 ? `The trend is ${change(estimate)} each period${doubt}.` : [];
    });
    const unused = names.filter((_, at) => !kept.includes(at)).map(quoted);
    const message = `Left out: ${listed(unused)}. A regressor's effect cannot be found if it never changes, follows the season exactly, or follows from the others.`;
    const caption = `Time is 1 in the first period.${period > 1 ? ` Each period of the season is compared with ${base}.` : ""}${isLog ? " They are for the logarithm." : ""}`;
    return {
      summary: effects,
      warnings: unused.length > 0 ? [{ code: "regressor-unused", message }] : [],
      sections: [
        tableSection(
          { id: "coefficients", title: "Coefficients", caption },
          columnsOf(coefficientFields("t", confidence), coefficientRows(terms, tested)),
        ),
        factsSection(
          { id: "fit", title: "Fit" },
          { rSquared: ["R²", "probability"], sigma2: "Error variance", df: ["Residual degrees of freedom", "count"] },
          { rSquared, sigma2, df },
        ),
      ],
    };
  },
});
