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

export interface Entrant extends ForecastCandidate {
  readonly forecaster: Forecaster;
}

/** A method, or the combination, as it did from the rolling origins. */
export interface Standing {
  /** Absent for the combination. */
  readonly entrant?: Entrant;
  /** Up to the first origin. */
  readonly early: Pick<Fitted, "state" | "predicted">;
  readonly rolled: Forecasts & { readonly state: SeriesState };
  readonly validation: Errors;
  readonly trainingError: number;
  readonly test?: Errors;
  /** In the combination. */
  readonly weight?: number;
}

type EntrantStanding = Standing & { readonly entrant: Entrant };

export interface Contest extends Fitted {
  readonly origins: Origins;
  /** By rising validation error. */
  readonly standings: readonly Standing[];
  readonly winner: Standing;
  /** The winner, or the members of the combination, fitted to all the values. */
  readonly finals: readonly { readonly standing: EntrantStanding; readonly fit: WholeFit }[];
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

function entrantsFor(traits: SeriesTraits, { log }: SharedSettings): Entrant[] {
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

async function fitEntrant(
  { forecaster, options }: Entrant,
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
function weightsOf(members: readonly EntrantStanding[], noise: number, evidence: number): number[] {
  const least = Math.min(...members.map(({ validation }) => validation.rmse)) + noise;
  const odds = members.map(
    ({ entrant, validation }) => (entrant.prior ?? 0) * (least / (validation.rmse + noise)) ** (2 + evidence / 4),
  );
  const hasLeader = Math.max(...odds) >= LEADING_WEIGHT * sum(odds);
  const kept = odds.map((one) => (one >= (hasLeader ? LEADING_WEIGHT : LEAST_WEIGHT) * sum(odds) ? one : 0));
  return kept.map((one) => one / sum(kept));
}

/** Of many methods, one will do better than the combination by chance. The more evidence, the less it must gain. */
const clearGain = (origins: Origins): number => Math.exp(-1.5 / Math.sqrt(evidenceIn(origins)));

export async function runContest(history: History, settings: SharedSettings, pace: Pace): Promise<Contest> {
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
  const standingOf = (early: Standing["early"], rolled: Standing["rolled"]): Standing => {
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
  const attempt = (entrant: Entrant, given: History): Promise<WholeFit | undefined> =>
    fitEntrant(entrant, given, settings, pace).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      skipped.push({ method: entrant.method, reason: detailOf(error) });
      return undefined;
    });
  const singles: EntrantStanding[] = [];
  const whole = new Map<Entrant, WholeFit>();
  for (const entrant of entrantsFor(traits, settings)) {
    const early = await attempt(entrant, before);
    const standing = early && { ...standingOf(early, roll(early.state, history, origins)), entrant };
    await pace();
    if (!standing || !Number.isFinite(standing.validation.rmse)) continue;
    const final = entrant.prior ? await attempt(entrant, trainedOn(history, values.length)) : undefined;
    if (final) whole.set(entrant, final);
    if (final || !entrant.prior) singles.push(standing);
  }

  // Errors this small are rounding, and tie.
  const noise = 1e-9 * mean(values.subarray(0, end).map(Math.abs)) + Number.MIN_VALUE;
  const eligible = singles.filter(({ entrant }) => entrant.prior);
  const shares = weightsOf(eligible, noise, evidenceIn(origins));
  const [members, weights] = [eligible.filter((_, at) => shares[at] > 0), shares.filter((share) => share > 0)];
  const entered = singles.map((one) => ({
    ...one,
    weight: members.length > 1 ? weights[members.indexOf(one)] : undefined,
  }));
  const combination =
    members.length > 1
      ? standingOf(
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
  const errorOf = ({ validation }: Standing): number => Math.max(noise, validation.rmse);
  const ranked = entered.toSorted((a, b) => errorOf(a) - errorOf(b));

  let winner = combination;
  let finals = members.flatMap((standing) => {
    const fit = whole.get(standing.entrant);
    return fit ? { standing, fit } : [];
  });
  const bar = combination ? clearGain(origins) * errorOf(combination) : Infinity;
  for (const standing of ranked.filter((one) => errorOf(one) < bar)) {
    const fit = whole.get(standing.entrant) ?? (await attempt(standing.entrant, trainedOn(history, values.length)));
    if (!fit) continue;
    [winner, finals] = [standing, [{ standing, fit }]];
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
    name: winner.entrant?.method ?? "Combination",
    predicted: reported.predicted,
    state: finished(reported.state),
    refit: { state: finished(final.state), errors, judged: end - origins.starts[0] },
    origins,
    standings: [...ranked, ...(combination ? [combination] : [])].toSorted((a, b) => errorOf(a) - errorOf(b)),
    winner,
    finals,
    skipped,
  };
}
