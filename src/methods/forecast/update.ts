import type { Regressors } from "../../algorithms/series/regressors.ts";
import { advance } from "../../algorithms/series/state.ts";
import { concatenated } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { capitalized, counted, quoted, roughly } from "../../base/words.ts";
import { withoutGaps } from "../../forecasting/gaps.ts";
import {
  observationsOf,
  type Periods,
  periodsWhere,
  requirePositive,
  type SeriesSource,
  TAKEN_AS_ZERO,
} from "../../forecasting/observations.ts";
import { regressorsFor, type Timing } from "../../forecasting/regressors.ts";
import { totalsOf } from "../../forecasting/totals.ts";
import { latestOf, latestTime, MOST_EARLIER, type StoredSeries } from "../../models/forecast.ts";
import { locate } from "../../table/address.ts";
import { periodsBetween, timeAfter } from "../../table/steps.ts";

/** What is the same for every series of a new table. */
export interface NewTable extends Timing {
  readonly source: SeriesSource;
  /** The last finished period of any series. */
  readonly until: number;
  /** The period that the log leaves unfinished. */
  readonly cut?: number;
  /** The log starts after the one that the model last saw, so the model's unfinished totals count too. */
  readonly continues: boolean;
}

/** A stored series after it has taken in its new periods. */
export interface UpdatedSeries {
  readonly stored: StoredSeries;
  readonly periods: Periods;
  /** Each new period's forecast from the one before. */
  readonly predicted: Float64Array;
}

/** Without a time column, the input counts as the whole series if it has the model's latest value at that position. */
function inRowOrder(model: StoredSeries, origin: SeriesSource, observed: Periods): { periods: Periods; shift: number } {
  const last = latestTime(model);
  const place = observed.times.indexOf(last);
  const isWhole = observed.values[place] === model.latest.value;
  const shift = isWhole ? 0 : last;
  const periods = { ...observed, times: observed.times.map((time) => time + shift) };
  if (place < 0) return { periods, shift };
  const cell = locate(origin.table, origin.value, observed.rows[place]);
  const outcome = isWhole
    ? `${cell} holds its latest value, so only the rows after that were taken as new`
    : `${cell} does not hold its latest value, so every row was taken as new`;
  const message = msg`The model has no time column. ${capitalized(outcome)}. To leave no doubt, fit it with --time.`;
  return { periods: { ...periods, warnings: [...periods.warnings, warning("rows-guessed", message)] }, shift };
}

/** A log's rows may be booked late, so its totals are checked as far back as the model remembers. */
function revisionWarnings(stored: StoredSeries, observed: Periods, { source, step, every, gaps }: NewTable): Warning[] {
  const [{ table, value }, last] = [source, latestTime(stored)];
  const known = [...(every && gaps !== "close" ? stored.earlier : []), stored.latest.value].toReversed();
  const knownAt = (at: number): number => known[periodsBetween(step, observed.times[at], last)] ?? NaN;
  const at = observed.values.findLastIndex((own, one) => Math.abs(own - knownAt(one)) > 1e-9 * Math.abs(knownAt(one)));
  if (at < 0) return [];
  const place = locate(table, value, observed.rows[at]);
  const message = every
    ? `${quoted(value.name)} comes to ${observed.values[at]} in the ${every} of ${place}, but the model has ${knownAt(at)} there, and takes in only later rows. If rows were booked late or revised, fit the model again.`
    : `${quoted(value.name)} is ${observed.values[at]} in ${place}, but the model has ${knownAt(at)} for that period. If the past has been revised, fit the model again.`;
  return [{ code: "history-differs", message }];
}

/** The log's totals, with what the model holds of the period that was unfinished. */
function totalsFor(stored: StoredSeries, totals: Periods, { step, continues }: NewTable): Periods {
  const { unfinished } = stored;
  if (unfinished === undefined || !continues) return totals;
  const time = timeAfter(step, latestTime(stored), 1);
  if (totals.times[0] === time) return { ...totals, values: totals.values.with(0, totals.values[0] + unfinished) };
  return after({ time, value: unfinished }, totals);
}

/** The periods, after one that has no row. */
function after({ time, value }: { time: number; value: number }, periods: Periods): Periods {
  return {
    times: concatenated(Float64Array.of(time), periods.times),
    values: concatenated(Float64Array.of(value), periods.values),
    rows: concatenated(Float64Array.of(TAKEN_AS_ZERO), periods.rows),
    warnings: periods.warnings,
  };
}

/** The periods after the model's latest, with none missing from there on. */
function newPeriods(stored: StoredSeries, observed: Periods, table: NewTable): Periods {
  const { source, step, cut, until } = table;
  const last = latestTime(stored);
  const isLatest = (at: number): boolean => periodsBetween(step, last, observed.times[at]) === 0;
  const newer = periodsWhere(
    observed,
    (at) => observed.times[at] > last && !isLatest(at) && observed.times[at] !== cut,
  );
  const warnings = [...observed.warnings, ...revisionWarnings(stored, observed, table)];
  const whole = withoutGaps(
    source,
    after({ time: last, value: stored.latest.value }, { ...newer, warnings }),
    table,
    until,
  );
  return periodsWhere(whole, (at) => at > 0);
}

function signWarnings({ state }: StoredSeries, source: SeriesSource, periods: Periods): Warning[] {
  const season = state.kind === "smoothing" ? state.smoother.season : undefined;
  if (season?.form === "multiplicative" && season.gamma > 0) {
    const advice = msg`Fit the model again, with --form additive.`;
    requirePositive(source, periods, { subject: "A multiplicative season", advice, option: "form" });
  }
  const count = periods.values.filter((value) => value <= 0).length;
  if (state.kind !== "log" || count === 0) return [];
  const message = msg`The model is of the logarithm, so ${counted(count, "new value")} of zero or less had to be taken as ${roughly(state.least)}. Fit it again, without --log.`;
  return [warning("not-positive", message)];
}

/** The table's values of the regressors, and beyond those the ones that the model already knew. */
function withPlanned({ planned }: StoredSeries, given: Regressors): Regressors {
  return planned.map((known, at) => concatenated(given[at], Float64Array.from(known.slice(given[at].length))));
}

export function updateSeries(stored: StoredSeries, rows: Uint32Array, table: NewTable): UpdatedSeries {
  const { source, step, every, cut } = table;
  const given = every ? totalsFor(stored, totalsOf(source, rows, every), table) : observationsOf(source, rows);
  const { periods: observed, shift } = source.time ? { periods: given, shift: 0 } : inRowOrder(stored, source, given);
  const periods = newPeriods(stored, observed, source.time ? table : { ...table, until: -Infinity });
  const { times, values } = periods;
  const last = times.at(-1) ?? latestTime(stored);
  const driven = regressorsFor(
    source,
    rows,
    { times: times.map((time) => time - shift), last: last - shift, planned: stored.planned },
    table,
  );
  const regressors = withPlanned(stored, driven.regressors);
  const warnings = [...periods.warnings, ...driven.warnings, ...signWarnings(stored, source, periods)];
  const { predicted, state } = advance(stored.state, values, regressors);
  const known = [...stored.earlier, stored.latest.value, ...values.subarray(-MOST_EARLIER - 1)];
  const unfinished = cut !== undefined && observed.times.at(-1) === cut ? observed.values.at(-1) : undefined;
  return {
    stored: {
      key: stored.key,
      method: stored.method,
      latest: latestOf(step, last, known[known.length - 1]),
      earlier: known.slice(-MOST_EARLIER - 1, -1),
      state,
      planned: regressors.map((column) => Array.from(column.subarray(values.length))),
      ...(unfinished !== undefined && { unfinished }),
    },
    periods: { ...periods, warnings },
    predicted,
  };
}
