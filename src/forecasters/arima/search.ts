import {
  chooseDifferencing,
  type DifferencingChoice,
  isOnEdge,
  searchOrders,
  STRONG_SEASON,
} from "../../algorithms/series/arima-auto.ts";
import {
  type ArimaData,
  type ArimaFit,
  type ArimaShape,
  fitArima,
  valuesNeeded,
  withDifferences,
} from "../../algorithms/series/arima-fit.ts";
import type { Differencing } from "../../algorithms/series/arima.ts";
import { fitColumns, lessEffects } from "../../algorithms/series/regressors.ts";
import { isFlat, KPSS_LIMIT } from "../../algorithms/series/stationarity.ts";
import { numbersFrom } from "../../base/arrays.ts";
import { commandName, msg, type Text } from "../../base/message.ts";
import { Refusal, type Rerun, type Warning, warning } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { counted, roughly } from "../../base/words.ts";
import { ARIMA_LIMITS } from "../../models/forecast-states.ts";
import type { Section } from "../../report/report.ts";
import { columnsOf, tableSection } from "../../report/sections.ts";
import { usualSeason } from "../../table/steps.ts";
import { arimaName } from "./words.ts";
import { constantText, requireValues, seasonOf, type History } from "../../forecasting/history.ts";

export interface ArimaSettings {
  readonly order: readonly number[] | "auto";
  readonly seasonal?: readonly number[];
  readonly period?: number;
  readonly constant: boolean;
  readonly iterations: number;
  readonly search: "full" | "quick";
}

/** The fitted model, with the report on how it was chosen. */
export interface ChosenArima {
  readonly fit: ArimaFit;
  readonly summary: readonly Text[];
  readonly warnings: readonly Warning[];
  readonly sections: readonly Section[];
}

/** The seasonal period, or 1 if the model has no seasonal part. */
function periodFor(
  series: History,
  { order, seasonal, period }: ArimaSettings,
): { period: number; sentences: Text[]; warnings: Warning[] } {
  const none = (warnings: Warning[]): ReturnType<typeof periodFor> => ({ period: 1, sentences: [], warnings });
  if (seasonal ? seasonal.every((part) => part === 0) : order !== "auto") {
    const message = msg`--period has no effect without a seasonal part. Add one, such as --seasonal 0,1,1.`;
    return none(period === undefined ? [] : [warning("option-unused", message)]);
  }
  if (!seasonal && (period ?? usualSeason(series.step)) === undefined) return none([]);
  const season = seasonOf(series, period, "A seasonal ARIMA model");
  if (season.period > ARIMA_LIMITS.period) {
    const message = msg`An ARIMA model's season has at most ${counted(ARIMA_LIMITS.period, "period")}. Lower --period, or use forecast holt-winters.`;
    throw new Refusal("bad-option", message, "period");
  }
  if (seasonal || series.training.length > 2 * season.period) return { ...season, warnings: [] };
  const message = `No seasonal model was tried: that takes more than two seasons of ${season.period} periods, and there are ${counted(series.training.length, "training value")}.`;
  return none([{ code: "season-unused", message }]);
}

function requireFittable(series: History, shape: ArimaShape, alternative?: string): void {
  const { place, training, regressors } = series;
  requireValues(series, valuesNeeded(shape, regressors.length), arimaName(shape), alternative);
  const constant = constantText(series);
  if (constant)
    throw new Refusal("constant-series", msg`${constant} There is nothing to model. Check --value.`, "value");
  if (!isFlat(withDifferences(training, shape), training)) return;
  const message = msg`${place} is constant once it is differenced: it follows a trend or a season exactly, which leaves no errors to model. Use ${commandName("forecast double-exponential")} or forecast holt-winters.`;
  throw new Refusal("constant-series", message, "order");
}

const mayHaveConstant = (differencing: Differencing, { constant }: ArimaSettings): boolean =>
  constant && differencing.differences + differencing.seasonalDifferences < 2;

function optionsFor(shape: ArimaShape): Rerun["options"] {
  const seasonal = [shape.seasonalAr, shape.seasonalDifferences, shape.seasonalMa];
  return {
    order: [shape.ar, shape.differences, shape.ma],
    ...(seasonal.some(Boolean) ? { seasonal, period: shape.period } : { seasonal: null, period: null }),
    constant: shape.hasConstant,
  };
}

function candidatesSection(tried: readonly ArimaFit[], choice: DifferencingChoice): Section {
  const { seasonalStrength, seasonalDifferences, differences, kpss } = choice;
  const reasons = [
    ...(seasonalStrength === undefined
      ? []
      : [
          `The seasonal strength is ${roughly(seasonalStrength)}, against a limit of ${STRONG_SEASON}, so D = ${seasonalDifferences}.`,
        ]),
    ...(kpss.length === 0
      ? []
      : [
          `The KPSS statistic is ${kpss.map(roughly).join(", then ")}, against a limit of ${KPSS_LIMIT}, so d = ${differences}.`,
        ]),
  ];
  const rows = tried.map((fit, at) => ({
    model: arimaName(fit.shape),
    aicc: fit.aicc,
    bic: fit.bic,
    logLikelihood: fit.logLikelihood,
    note: at === 0 ? "chosen" : !fit.hasConverged ? "did not converge" : isOnEdge(fit) ? "a root near 1" : null,
  }));
  const fields = {
    model: "Model",
    aicc: ["AICc", "criterion"],
    bic: ["BIC", "criterion"],
    logLikelihood: ["Log-likelihood", "criterion"],
    note: "Note",
  } as const;
  const caption = ["A lower AICc is better.", ...reasons].join(" ");
  return {
    ...tableSection({ id: "candidates", title: "Models tried", caption }, columnsOf(fields, rows)),
    sortable: true,
    reruns: tried.map(({ shape }) => ({ options: optionsFor(shape) })),
  };
}

export const dataOf = ({ training, regressors }: History): ArimaData => ({ values: training, regressors });

/** The differences are chosen for what a regression leaves. It has a trend, so that no regressor stands in for one. */
async function withoutEffects({ training, regressors }: History, pace: Pace): Promise<Float64Array> {
  if (regressors.length === 0) return training;
  const line = [0, 1].map((power) => numbersFrom(training.length, (at) => at ** power));
  const { effects } = await fitColumns([...line, ...regressors], training, pace);
  return lessEffects(training, regressors, effects.slice(line.length));
}

async function searched(
  series: History,
  period: number,
  settings: ArimaSettings,
  pace: Pace,
): Promise<Omit<ChosenArima, "warnings">> {
  const fixedSeasonal = period === 1 ? [0, 0, 0] : settings.seasonal;
  const seasonal = fixedSeasonal && { seasonalAr: fixedSeasonal[0], seasonalMa: fixedSeasonal[2] };
  const simplest = { ar: 0, ma: 0, seasonalAr: 0, seasonalMa: 0, ...seasonal, hasConstant: false };
  requireFittable(series, { ...simplest, differences: 0, seasonalDifferences: fixedSeasonal?.[1] ?? 0, period });
  const choice = await chooseDifferencing(await withoutEffects(series, pace), period, fixedSeasonal?.[1], pace);
  const differencing = { differences: choice.differences, seasonalDifferences: choice.seasonalDifferences, period };
  requireFittable(series, { ...simplest, ...differencing });
  const search = {
    differencing,
    seasonal,
    mayHaveConstant: mayHaveConstant(differencing, settings),
    iterations: settings.iterations,
    isQuick: settings.search === "quick",
  };
  const tried = await searchOrders(dataOf(series), search, pace);
  return {
    fit: tried[0],
    summary: [`Of ${counted(tried.length, "model")} tried, ${arimaName(tried[0].shape)} is the best by AICc.`],
    sections: [candidatesSection(tried, choice)],
  };
}

/** Fits the orders that are given, or searches for them. */
export async function findArima(series: History, settings: ArimaSettings, pace: Pace): Promise<ChosenArima> {
  const { period, sentences, warnings } = periodFor(series, settings);
  if (settings.order === "auto") {
    const found = await searched(series, period, settings, pace);
    return { ...found, summary: [...found.summary, ...sentences], warnings };
  }
  const [[ar, differences, ma], [seasonalAr, seasonalDifferences, seasonalMa]] = [
    settings.order,
    settings.seasonal ?? [0, 0, 0],
  ];
  const differencing = { differences, seasonalDifferences, period };
  const shape = {
    ...differencing,
    ar,
    ma,
    seasonalAr,
    seasonalMa,
    hasConstant: mayHaveConstant(differencing, settings),
  };
  requireFittable(series, shape, "lower the orders");
  const fit = await fitArima(dataOf(series), shape, { iterations: settings.iterations, effort: "thorough" }, pace);
  return { fit, summary: sentences, warnings, sections: [] };
}
