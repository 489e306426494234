import { groupBy } from "../../base/arrays.ts";
import { joined, msg, optionName, plainText, type Text } from "../../base/message.ts";
import { type Rerun, warning } from "../../base/problems.ts";
import { counted, listed, percentage, roughly } from "../../base/words.ts";
import { effectsSection } from "../../forecasting/backtest.ts";
import { lineOf, thinningNote, timeAxis } from "../../forecasting/charts.ts";
import { defineForecaster, type SharedSettings } from "../../forecasting/forecaster.ts";
import { type History, periodOf, seasonOf, timeColumn } from "../../forecasting/history.ts";
import { periodOption } from "../../forecasting/options.ts";
import type { Section } from "../../report/report.ts";
import { chartSection, columnsOf, tableSection } from "../../report/sections.ts";
import { type ForecastComparison, type OwnedCandidate, compareForecasters, type RollingResult } from "./fit.ts";

const methodOf = ({ candidate }: RollingResult): string => candidate?.method ?? "Combination";

const rerunOf = ({ forecaster, options }: OwnedCandidate): Rerun => ({
  method: `forecast ${forecaster.name}`,
  options,
});

function commandLine({ forecaster, options }: OwnedCandidate): string {
  const flags = Object.entries(options).map(([option, value]): Text =>
    typeof value === "boolean" ? { phrases: [{ option, isOff: !value }] } : msg`${optionName(option)} ${String(value)}`,
  );
  return plainText(joined([forecaster.name, ...flags], " "));
}

function leaderboardSection({ results, winner }: ForecastComparison): Section {
  const fields = {
    method: "Method",
    validationError: "Validation RMSE",
    mad: "MAD",
    mape: ["MAPE", "share"],
    trainingError: "Training RMSE",
    testError: "Test RMSE",
    weight: ["Weight in the combination", "share"],
    chosen: "Chosen",
    command: "Command",
  } as const;
  const rows = results.map((one) => ({
    method: methodOf(one),
    validationError: one.validation.rmse,
    mad: one.validation.mad,
    mape: one.validation.mape,
    trainingError: one.trainingError,
    testError: one.test?.rmse,
    weight: one.weight,
    chosen: one === winner,
    command: one.candidate && commandLine(one.candidate),
  }));
  const caption =
    "Validation RMSE, MAD and MAPE are over all the rolling origins. Naive repeats the last value, and seasonal naive the last season.";
  return {
    ...tableSection({ id: "leaderboard", title: "Leaderboard", caption }, columnsOf(fields, rows)),
    sortable: true,
    markedBy: "chosen",
    reruns: results.map(({ candidate }) => (candidate ? rerunOf(candidate) : null)),
  };
}

const MOST_LINES = 5;

function comparisonChart({ origins, results, winner }: ForecastComparison, history: History): Section {
  const [start] = origins.starts;
  const end = Math.min(origins.end, start + origins.reach);
  // At least as many periods before the forecasts as there are of them.
  const from = Math.max(0, start - Math.max(12, end - start));
  const actual = { times: history.times.subarray(from, end), values: history.actual.subarray(from, end) };
  const times = history.times.subarray(start, end);
  const shown = [winner, ...results.filter((one) => one !== winner)].slice(0, MOST_LINES);
  const lines = shown.map((one, at) => lineOf(methodOf(one), at + 1, { times, values: one.rolled.forecast }));
  return chartSection(
    {
      id: "comparisonChart",
      title: "Forecasts from the first origin",
      caption: `The chosen method, and the best of the others.${thinningNote(actual)}`,
    },
    {
      type: "xy",
      x: timeAxis(timeColumn(history, times)),
      y: { title: history.name },
      series: [lineOf("Actual", 0, actual), ...lines],
    },
  );
}

function describeChoice(
  { results, winner, finals, origins }: ForecastComparison,
  history: History,
  settings: SharedSettings,
): Text[] {
  const { starts, end, reach } = origins;
  const [own, judged] = [winner.validation.rmse, end - starts[0]];
  const baseline = results.find(({ candidate }) => candidate?.isBaseline) ?? winner;
  const plain = baseline.validation.rmse;
  const members = finals.map(({ result }) => methodOf(result));
  const tried = counted(results.filter(({ candidate }) => candidate).length, "method");
  const period = periodOf(history, settings.period);
  return [
    winner.candidate
      ? `It comes from ${methodOf(winner)}, ${results.length > 1 ? `clearly the best of ${tried}` : "the only method that the series is long enough for"}, fitted to all the rows.`
      : `It is a weighted mean of ${listed(members)}, fitted to all the rows. None of the ${tried} tried is clearly better alone.`,
    `From ${counted(starts.length, "origin")} in the last ${counted(judged, "period")}${end < history.values.length ? " before the test rows" : ""}, up to ${counted(Math.min(reach, judged), "period")} ahead, it was typically off by ${roughly(own)} (RMSE). The intervals allow for those errors.`,
    own < plain
      ? `That is ${percentage(1 - own / plain)} less than the best baseline, ${methodOf(baseline)}, at ${roughly(plain)}.`
      : winner === baseline
        ? "No model beats that plain baseline."
        : `The best baseline, ${methodOf(baseline)}, gave ${roughly(plain)}, which is better by no more than chance may be.`,
    ...(period === 1
      ? [msg`Seasonal methods were not tried: give --period if the series has a season.`]
      : history.values.length > 2 * period
        ? seasonOf(history, settings.period, "A seasonal method").sentences
        : [`Seasonal methods were not tried: they take more than two seasons of ${period} periods.`]),
  ];
}

/** The winner's own candidates are runs of its command. */
function withRerunsOf({ forecaster }: OwnedCandidate, section: Section): Section {
  if (section.kind !== "table" || !section.reruns) return section;
  return { ...section, reruns: section.reruns.map((one) => one && { ...one, method: `forecast ${forecaster.name}` }) };
}

export const compare = defineForecaster({
  name: "compare",
  title: "Compare methods",
  keywords: "time series automatic best combination",
  purpose: "Try every method from rolling origins, and forecast with their combination or the clear winner",
  examples: ["forecast compare example:airline --value Passengers --time Month --horizon 12"],
  options: { period: periodOption },
  regressors: "fits",
  isComparison: true,
  fit: compareForecasters,
  async describe(comparison, history, settings, pace) {
    const { winner, finals, skipped } = comparison;
    const { candidate } = winner;
    const own = candidate && (await finals[0].fit.describe(pace));
    const subtracting = finals.find(({ fit, result }) => fit.effects.length > 0 && !result.candidate.options.log);
    const leftOut = Array.from(groupBy(skipped, ({ reason }) => plainText(reason)).values(), (those) =>
      warning("method-skipped", msg`Left out: ${listed(those.map(({ method }) => method))}. ${those[0].reason}`),
    );
    return {
      title: `Forecasts of ${history.name} compared`,
      summary: describeChoice(comparison, history, settings),
      warnings: leftOut,
      leading: ["leaderboard"],
      sections: [
        leaderboardSection(comparison),
        comparisonChart(comparison, history),
        ...effectsSection(history, subtracting?.fit.effects ?? [], settings.log),
        ...(candidate && own?.sections ? own.sections.map((section) => withRerunsOf(candidate, section)) : []),
      ],
    };
  },
});
