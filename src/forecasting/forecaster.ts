import { chooseDifferencing } from "../algorithms/series/arima-auto.ts";
import { fitArima, valuesNeeded } from "../algorithms/series/arima-fit.ts";
import type { FilterResult } from "../algorithms/series/forecast-path.ts";
import { lessEffects } from "../algorithms/series/regressors.ts";
import type { SeriesState } from "../algorithms/series/state.ts";
import { msg } from "../base/message.ts";
import { Refusal } from "../base/problems.ts";
import type { Pace } from "../base/task.ts";
import { extent } from "../numeric/statistics.ts";
import type { Options, Resolved } from "../options/option.ts";
import type { Narrative } from "../report/report.ts";
import type { ValueColumn } from "../table/column.ts";
import { errorsOf, type PartitionErrors } from "./errors.ts";
import { type History, periodOf, requireValues, withValues } from "./history.ts";
import type { SignRule } from "./observations.ts";

/** A method fitted to the training values. The first of those may have no one-step forecast in `predicted`. */
export interface Fitted extends FilterResult<SeriesState> {
  /** Capitalised for a title: "Exponential smoothing". */
  readonly name: string;
  /** For a method that judges itself on the later values, and then fits itself to them all. */
  readonly refit?: {
    readonly state: SeriesState;
    readonly errors: readonly PartitionErrors[];
    readonly judged: number;
  };
}

/** What a forecaster adds to the report. */
export interface FitDescription extends Partial<Narrative> {
  /** The ids of the sections that come before the forecast. */
  readonly leading?: readonly string[];
  /** For the table of results, with a value for each training period. */
  readonly columns?: readonly ValueColumn[];
}

/** What every forecaster is told beside its own options. */
export type SharedSettings = Readonly<{ confidence: number; log: boolean; period?: number }>;

/** One way of running a forecaster that `compare` tries. */
export interface ForecastCandidate {
  readonly method: string;
  readonly options: Readonly<Partial<Record<string, number | string | boolean | readonly number[]>>>;
  /** It is what the others must beat. */
  readonly isBaseline?: boolean;
  /** Its weight in the combination before its errors are seen. Without one, it is no part of that. */
  readonly prior?: number;
}

/** What `compare` knows of a series when it asks for candidates. */
export interface SeriesTraits {
  readonly count: number;
  /** 1 where there is no season, or too little of one to fit. */
  readonly period: number;
  readonly isPositive: boolean;
  /** Never negative, and often zero. */
  readonly isIntermittent: boolean;
  readonly hasRegressors: boolean;
}

export interface Forecaster<O extends Options = Options, F extends Fitted = Fitted> {
  /** As in "forecast NAME". */
  readonly name: string;
  readonly title: string;
  readonly purpose: string;
  readonly keywords?: string;
  readonly examples: readonly string[];
  /** Its own. Those that all forecasters share are added. */
  readonly options: O;
  /** It takes regressors: it fits them itself, or is fitted to what is left once their effects are subtracted. */
  readonly regressors?: "fits" | "subtracts";
  /** It fits other forecasters, so it passes the logarithm on to them, and always forecasts beyond the data. */
  readonly isComparison?: boolean;
  /** What it asks of the training values' sign. */
  signRule?(settings: Resolved<O>): SignRule | undefined;
  /** The simplest first. */
  candidates?(traits: SeriesTraits): readonly ForecastCandidate[];
  /** It reads only the training values, and gives plain data. */
  fit(history: History, settings: Resolved<O> & SharedSettings, pace: Pace): Promise<F> | F;
  describe(
    fit: F,
    history: History,
    settings: Resolved<O> & SharedSettings,
    pace: Pace,
  ): Promise<FitDescription> | FitDescription;
}

export function defineForecaster<
  O extends Options,
  F extends Fitted,
  const Takes extends Forecaster["regressors"] = undefined,
>(forecaster: Forecaster<O, F> & { readonly regressors?: Takes }): Forecaster<O, F> & { readonly regressors?: Takes } {
  return forecaster;
}

/** The mean squared error of the last training values' one-step forecasts. */
export function trainingMse({ actual, training }: History, predicted: Float64Array): number {
  return errorsOf(actual.subarray(training.length - predicted.length, training.length), predicted).mse;
}

/** By a regression whose errors follow the airline model, which copes with a level that wanders and with a season. */
async function effectsOn(history: History, given: number | undefined, pace: Pace): Promise<number[]> {
  const { training: values, regressors } = history;
  const plain = {
    ar: 0,
    ma: 1,
    seasonalAr: 0,
    seasonalMa: 0,
    hasConstant: false,
    differences: 1,
    seasonalDifferences: 0,
    period: 1,
  };
  requireValues(history, valuesNeeded(plain, regressors.length), "A fit of these regressors");
  const effectsUnder = async (shape: typeof plain): Promise<number[]> => {
    const { effects } = await fitArima({ values, regressors }, shape, { iterations: 100, effort: "rough" }, pace);
    return effects.map((effect) => effect || 0);
  };
  const effects = await effectsUnder(plain);
  const period = periodOf(history, given);
  const seasonal = { ...plain, seasonalMa: 1, seasonalDifferences: 1, period };
  if (period === 1 || values.length < valuesNeeded(seasonal, regressors.length)) return effects;
  const choice = await chooseDifferencing(lessEffects(values, regressors, effects), period, undefined, pace);
  return choice.seasonalDifferences > 0 ? effectsUnder(seasonal) : effects;
}

/** A forecaster's fit, taken back to the series' own units. */
export interface WholeFit extends Fitted {
  /** Those that were subtracted. */
  readonly effects: readonly number[];
  readonly describe: (pace: Pace) => Promise<FitDescription> | FitDescription;
}

export const LOG_RULE: SignRule = { subject: "A logarithm", advice: msg`Leave --log out.`, option: "log" };

/** Fits a forecaster, to the logarithm and without the regressors' effects where that is asked for. */
export async function fitWhole(
  forecaster: Forecaster,
  given: History,
  settings: Resolved<Options> & SharedSettings,
  pace: Pace,
): Promise<WholeFit> {
  const takesLog = settings.log && !forecaster.isComparison;
  const [least] = extent(given.training);
  if (takesLog && least <= 0) throw new Refusal("not-positive", "A logarithm needs values above zero.", "log");
  const rule = takesLog && least <= 1 ? forecaster.signRule?.(settings) : undefined;
  if (rule) {
    const message = msg`${rule.subject} cannot be used with --log here: the logarithm of a value of 1 or less is not above zero. ${rule.advice}`;
    throw new Refusal("not-positive", message, "log");
  }
  const logged = takesLog ? withValues(given, given.values.map(Math.log)) : given;
  const subtracts = forecaster.regressors === "subtracts" && given.regressors.length > 0;
  const effects = subtracts ? await effectsOn(logged, settings.period, pace) : [];
  const history = subtracts ? withValues(logged, lessEffects(logged.values, given.regressors, effects)) : logged;
  const fit = await forecaster.fit(history, settings, pace);
  let { state, predicted } = fit;
  if (subtracts) {
    const first = given.training.length - predicted.length;
    predicted = predicted.map((value, at) => value + logged.values[first + at] - history.values[first + at]);
    state = { kind: "adjusted", effects, seasons: [], of: state };
  }
  if (takesLog) [predicted, state] = [predicted.map(Math.exp), { kind: "log", least: least / 2, of: state }];
  const describe: WholeFit["describe"] = (own) => forecaster.describe(fit, history, settings, own);
  return { name: fit.name, refit: fit.refit, state, predicted, effects, describe };
}
