import { regressorsFrom } from "../../algorithms/series/regressors.ts";
import {
  combined,
  forecastAhead,
  type Forecasts,
  meanOfForecasts,
  type SeriesState,
} from "../../algorithms/series/state.ts";
import { msg, type Text } from "../../base/message.ts";
import { detailOf, Refusal } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { type Errors, errorsOf } from "../../forecasting/errors.ts";
import {
  type Fitted,
  fitWhole,
  type ForecastCandidate,
  type Forecaster,
  type SeriesTraits,
  type SharedSettings,
  trainingMse,
  type WholeFit,
} from "../../forecasting/forecaster.ts";
import { type History, periodOf, requireValues, trainedOn } from "../../forecasting/history.ts";
import { forecastsOf } from "../../models/forecast.ts";
import { extent, mean, sum } from "../../numeric/statistics.ts";
import { optionsAmong, resolveOptions } from "../../options/resolve.ts";
import { FORECASTERS } from "../all.ts";
import { alongOrigins, calibrate, evidenceIn, type Origins, originsFor, roll } from "./rolling.ts";

export interface OwnedCandidate extends ForecastCandidate {
  readonly forecaster: Forecaster;
}

/** A method, or the combination, as it did from the rolling origins. */
export interface RollingResult {
  /** Absent for the combination. */
  readonly candidate?: OwnedCandidate;
  /** Up to the first origin. */
  readonly early: Pick<Fitted, "state" | "predicted">;
  readonly rolled: Forecasts & { readonly state: SeriesState };
  readonly validation: Errors;
  readonly trainingError: number;
  readonly test?: Errors;
  /** In the combination. */
  readonly weight?: number;
}

type CandidateResult = RollingResult & { readonly candidate: OwnedCandidate };

export interface ForecastComparison extends Fitted {
  readonly origins: Origins;
  /** By rising validation error. */
  readonly results: readonly RollingResult[];
  readonly winner: RollingResult;
  /** The winner, or the members of the combination, fitted to all the values. */
  readonly finals: readonly { readonly result: CandidateResult; readonly fit: WholeFit }[];
  readonly skipped: readonly { readonly method: string; readonly reason: Text }[];
}

const INTERMITTENT_ZEROS = 0.25;

function traitsOf(history: History, given: number | undefined): SeriesTraits {
  const { values, regressors } = history;
  const [[least], period] = [extent(values), periodOf(history, given)];
  return {
    count: values.length,
    period: values.length > 2 * period ? period : 1,
    isPositive: least > 0,
    isIntermittent: least === 0 && values.filter((value) => value === 0).length >= INTERMITTENT_ZEROS * values.length,
    hasRegressors: regressors.length > 0,
  };
}

function candidatesFor(traits: SeriesTraits, { log }: SharedSettings): OwnedCandidate[] {
  const all = Object.values<Forecaster>(FORECASTERS).flatMap((forecaster) =>
    (forecaster.candidates?.(traits) ?? []).map((candidate) => ({ ...candidate, forecaster })),
  );
  // Beside the baselines, a method that knows nothing of the regressors could win only by chance.
  return all
    .filter(
      ({ forecaster, isBaseline, options }) =>
        (isBaseline || forecaster.regressors || !traits.hasRegressors) && !(log && options.log),
    )
    .map((one) => (traits.hasRegressors && !one.forecaster.regressors ? { ...one, prior: 0 } : one));
}

async function fitCandidate(
  { forecaster, options }: OwnedCandidate,
  history: History,
  shared: SharedSettings,
  pace: Pace,
): Promise<WholeFit> {
  const { confidence, period } = shared;
  const own = resolveOptions(forecaster.options, optionsAmong({ period, ...options }, forecaster.options));
  const [log, rule] = [shared.log || options.log === true, forecaster.signRule?.(own)];
  if (rule && !rule.allowsZero && extent(history.values)[0] <= 0)
    throw new Refusal("not-positive", `${rule.subject} needs values above zero.`);
  const fit = await fitWhole(forecaster, history, { ...own, confidence, log }, pace);
  const { training, regressors, horizon, name } = history;
  forecastsOf(fit.state, { count: horizon, confidence, regressors: regressorsFrom(regressors, training.length) }, name);
  return fit;
}

const [LEAST_WEIGHT, LEADING_WEIGHT] = [0.02, 0.85];

/**
 * The prior, times a power of the inverse error that rises with the evidence, as a likelihood's does, but more slowly.
 * Shares too small to matter go to the others.
 */
function weightsOf(members: readonly CandidateResult[], noise: number, evidence: number): number[] {
  const least = Math.min(...members.map(({ validation }) => validation.rmse)) + noise;
  const odds = members.map(
    ({ candidate, validation }) => (candidate.prior ?? 0) * (least / (validation.rmse + noise)) ** (2 + evidence / 4),
  );
  const hasLeader = Math.max(...odds) >= LEADING_WEIGHT * sum(odds);
  const kept = odds.map((one) => (one >= (hasLeader ? LEADING_WEIGHT : LEAST_WEIGHT) * sum(odds) ? one : 0));
  return kept.map((one) => one / sum(kept));
}

/** Of many methods, one will do better than the combination by chance. The more evidence, the less it must gain. */
const clearGain = (origins: Origins): number => Math.exp(-1.5 / Math.sqrt(evidenceIn(origins)));

export async function compareForecasters(
  history: History,
  settings: SharedSettings,
  pace: Pace,
): Promise<ForecastComparison> {
  const { values, actual, training, regressors } = history;
  const traits = traitsOf(history, settings.period);
  if (training.length < values.length && history.ends[1] === training.length) {
    const message = msg`Test rows need validation rows before them, on which the methods are compared. Use --hold-back, or no partition.`;
    throw new Refusal("too-few-rows", message, "split");
  }
  requireValues(trainedOn(history, values.length), 2, "A comparison");
  const origins = originsFor(history, traits.period);
  const [{ end }, judged] = [origins, alongOrigins(origins, actual)];
  const before = { ...trainedOn(history, origins.starts[0]), horizon: 0 };
  const resultOf = (early: RollingResult["early"], rolled: RollingResult["rolled"]): RollingResult => {
    const ahead = {
      count: values.length - end,
      confidence: settings.confidence,
      regressors: regressorsFrom(regressors, end),
    };
    const test =
      ahead.count > 0 ? errorsOf(actual.subarray(end), forecastAhead(rolled.state, ahead).forecast) : undefined;
    const trainingError = Math.sqrt(trainingMse(before, early.predicted));
    return { early, rolled, test, trainingError, validation: errorsOf(judged, rolled.forecast) };
  };

  const skipped: { method: string; reason: Text }[] = [];
  const attempt = (candidate: OwnedCandidate, given: History): Promise<WholeFit | undefined> =>
    fitCandidate(candidate, given, settings, pace).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      skipped.push({ method: candidate.method, reason: detailOf(error) });
      return undefined;
    });
  const singles: CandidateResult[] = [];
  const whole = new Map<OwnedCandidate, WholeFit>();
  for (const candidate of candidatesFor(traits, settings)) {
    const early = await attempt(candidate, before);
    const result = early && { ...resultOf(early, roll(early.state, history, origins)), candidate };
    await pace();
    if (!result || !Number.isFinite(result.validation.rmse)) continue;
    const final = candidate.prior ? await attempt(candidate, trainedOn(history, values.length)) : undefined;
    if (final) whole.set(candidate, final);
    if (final || !candidate.prior) singles.push(result);
  }

  // Errors this small are rounding, and tie.
  const noise = 1e-9 * mean(values.subarray(0, end).map(Math.abs)) + Number.MIN_VALUE;
  const eligible = singles.filter(({ candidate }) => candidate.prior);
  const shares = weightsOf(eligible, noise, evidenceIn(origins));
  const [members, weights] = [eligible.filter((_, at) => shares[at] > 0), shares.filter((share) => share > 0)];
  const entered = singles.map((one) => ({
    ...one,
    weight: members.length > 1 ? weights[members.indexOf(one)] : undefined,
  }));
  const combination =
    members.length > 1
      ? resultOf(
          combined(
            members.map(({ early }) => early),
            weights,
          ),
          {
            ...meanOfForecasts(
              members.map(({ rolled }) => rolled),
              weights,
            ),
            state: combined(
              members.map(({ early, rolled }) => ({ ...early, state: rolled.state })),
              weights,
            ).state,
          },
        )
      : undefined;
  const errorOf = ({ validation }: RollingResult): number => Math.max(noise, validation.rmse);
  const ranked = entered.toSorted((a, b) => errorOf(a) - errorOf(b));

  let winner = combination;
  let finals = members.flatMap((result) => {
    const fit = whole.get(result.candidate);
    return fit ? { result, fit } : [];
  });
  const bar = combination ? clearGain(origins) * errorOf(combination) : Infinity;
  for (const result of ranked.filter((one) => errorOf(one) < bar)) {
    const fit = whole.get(result.candidate) ?? (await attempt(result.candidate, trainedOn(history, values.length)));
    if (!fit) continue;
    [winner, finals] = [result, [{ result, fit }]];
    break;
  }
  if (!winner) throw new Refusal("too-short", `No method can be fitted to ${history.place}. Add rows.`);

  const final = combined(
    finals.map(({ fit }) => fit),
    weights,
  );
  const calibration = calibrate(winner.rolled, judged, origins, values.length);
  const finished = (state: SeriesState): SeriesState => {
    const of = { kind: "calibrated", ...calibration, of: state } as const;
    return extent(values)[0] >= 0 ? { kind: "not-negative", of } : of;
  };
  const reported = training.length < values.length ? winner.early : final;
  const errors = [
    { partition: "validation", ...winner.validation },
    ...(winner.test ? [{ partition: "test", ...winner.test }] : []),
  ];
  return {
    name: winner.candidate?.method ?? "Combination",
    predicted: reported.predicted,
    state: finished(reported.state),
    refit: { state: finished(final.state), errors, judged: end - origins.starts[0] },
    origins,
    results: [...ranked, ...(combination ? [combination] : [])].toSorted((a, b) => errorOf(a) - errorOf(b)),
    winner,
    finals,
    skipped,
  };
}
