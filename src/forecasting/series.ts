import { msg } from "../base/message.ts";
import { Refusal, type Warning } from "../base/problems.ts";
import { paced, type RunControl, type Slices, startStep, withoutShare } from "../base/task.ts";
import { quoted } from "../base/words.ts";
import { usableNumbers } from "../models/encoding.ts";
import { driverOf, type InputColumn, termName } from "../models/forecast-columns.ts";
import type { SeriesKey, SeriesSet, Totalling } from "../models/forecast.ts";
import { categoriesOf } from "../table/categories.ts";
import { columnKeys } from "../table/column.ts";
import { formatDate, parseIsoDate } from "../table/dates.ts";
import { detectStep } from "../table/detect-step.ts";
import { startOfPeriod, stepOfPeriod } from "../table/periods.ts";
import type { TimeStep } from "../table/steps.ts";
import { getColumn, type Table } from "../table/table.ts";
import { timesIn } from "../table/times.ts";
import { stridesOf, withoutGaps } from "./gaps.ts";
import { groupRows, type RowGroup, spellingWarnings } from "./groups.ts";
import type { History } from "./history.ts";
import {
  actualValues,
  columnPlace,
  noNumbers,
  observationsOf,
  type Periods,
  periodsWhere,
  requireTimes,
  rowOrder,
  type SeriesSource,
} from "./observations.ts";
import type { SeriesSettings } from "./options.ts";
import { endsOf, requireOnePartition } from "./partitions.ts";
import { codeWarnings, looseDayWarnings, tinyWarnings, unusedDateWarnings } from "./reading-warnings.ts";
import { regressorsFor, regressorTermsOf } from "./regressors.ts";
import { daysOf, lateStartWarnings, totalsOf, unfinishedPeriod, unfinishedWarnings, usualPause } from "./totals.ts";

/** A history, with its place in the table. */
export interface Series extends History, Periods {
  readonly key: SeriesKey;
  /** The total so far of a last period that was left out. */
  readonly unfinished?: number;
}

/** One of many series that cannot be used. */
export interface RefusedSeries {
  readonly key: SeriesKey;
  readonly refusal: Refusal;
}

export interface SeriesTable {
  readonly source: SeriesSource;
  /** What a model keeps, to read later tables in the same way. */
  readonly layout: Pick<SeriesSet, "inputs" | "target" | "step" | "by" | "regressors" | "totalling" | "gaps">;
  /** At least one. Their horizons are 0. */
  readonly series: readonly Series[];
  readonly refused: readonly RefusedSeries[];
  /** Those about the whole table. */
  readonly warnings: readonly Warning[];
}

/** Does the work for each series. A refusal stops only that series, unless it stops them all. */
export function* forEachSeries<Item extends { readonly key: SeriesKey }, Result>(
  items: readonly Item[],
  work: (item: Item) => Result,
): Slices<{ results: Result[]; refused: RefusedSeries[] }> {
  const [results, refused]: [Result[], RefusedSeries[]] = [[], []];
  for (const item of items) {
    try {
      results.push(work(item));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refused.push({ key: item.key, refusal: error });
    }
    yield (results.length + refused.length) / items.length;
  }
  if (results.length === 0 && refused.length > 0) throw refused[0].refusal;
  return { results, refused };
}

function refuseSharedColumns({ value, time, by = [], regressors = [] }: SeriesSettings): void {
  if (time === value)
    throw new Refusal("conflicting-options", msg`--value and --time name the same column. Change one of them.`, "time");
  const names = [value, time, ...by, ...regressors];
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice === undefined) return;
  const message = msg`${quoted(twice)} can stand in only one of --value, --time, --by and --regressors.`;
  throw new Refusal("conflicting-options", message, regressors.includes(twice) ? "regressors" : "by");
}

function keyColumn(table: Table, name: string): InputColumn {
  const column = getColumn(table, name);
  const categories = categoriesOf(column);
  if (categories.levels.length > 0) return { column, input: { name, type: "category", categories } };
  throw new Refusal("too-few-rows", msg`${columnPlace(table, column)} is empty. Take it out of --by.`, "by");
}

/** The longest series' step if all keep to it, or else that of all the times together. */
function sharedStep(all: readonly Periods[], areDates: boolean, gaps: SeriesSettings["gaps"]): TimeStep | undefined {
  const union = Float64Array.from(new Set(all.flatMap(({ times }) => Array.from(times)))).toSorted();
  if (union.length < 2) return undefined;
  const longest = all.reduce((most, one) => (one.times.length > most.times.length ? one : most)).times;
  const steps = [gaps === "zero" || longest.length < 2 ? union : longest, union].map((times) =>
    detectStep(times, areDates),
  );
  // Where most periods may be absent, the usual distance overstates the step.
  if (gaps === "zero" && "size" in steps[0] && steps[0].size > 1) steps.push({ ...steps[0], size: 1 });
  return steps.find((step) => all.every(({ times }) => !stridesOf(step, times).includes(NaN))) ?? steps[0];
}

/** What was observed of each series, before any gaps are filled. */
interface Observed {
  readonly groups: readonly (RowGroup & { readonly periods: Periods; readonly unfinished?: number })[];
  readonly refused: readonly RefusedSeries[];
  readonly step?: TimeStep;
  readonly totalling?: Totalling;
  readonly warnings: readonly Warning[];
}

function* observeRows(source: SeriesSource, all: readonly RowGroup[], { gaps }: SeriesSettings): Slices<Observed> {
  const { results, refused } = yield* forEachSeries(all, (group) => ({
    ...group,
    periods: observationsOf(source, group.rows),
  }));
  const observed = results.map(({ periods }) => periods);
  const step = source.time
    ? sharedStep(observed, source.rowTimes.areDates, gaps)
    : { unit: "number" as const, size: 1 };
  return { groups: results, refused, step, warnings: unusedDateWarnings(source) };
}

function* observeTotals(
  source: SeriesSource,
  all: readonly RowGroup[],
  rule: Omit<Totalling, "pause">,
): Slices<Observed> {
  const days = daysOf(source);
  const [{ every }, lastDay] = [rule, days[days.length - 1]];
  const totalling = { ...rule, pause: usualPause(days) };
  const cut = rule.unfinished === "drop" ? unfinishedPeriod(lastDay, totalling) : undefined;
  const { results: groups } = yield* forEachSeries(all, (group) => {
    const totals = totalsOf(source, group.rows, every);
    const unfinished = totals.times.at(-1) === cut ? totals.values.at(-1) : undefined;
    return { ...group, unfinished, periods: periodsWhere(totals, (at) => totals.times[at] !== cut) };
  });
  const daily = every === "day" && days.length > 1 ? detectStep(days, true) : undefined;
  return {
    groups,
    refused: [],
    step: daily?.unit === "working-day" ? daily : stepOfPeriod(every),
    totalling: { ...totalling, ...(cut !== undefined && { through: formatDate(lastDay) }) },
    warnings: [...unfinishedWarnings(lastDay, totalling), ...lateStartWarnings(days[0], totalling)],
  };
}

/** The time of the last period of any series: with an unfinished period left out, the one before that. */
function lastPeriod(observed: readonly Periods[], totalling: Totalling | undefined): number {
  if (totalling?.through === undefined)
    return observed.reduce((last, { times }) => Math.max(last, times.at(-1) ?? last), -Infinity);
  return startOfPeriod(totalling.every, startOfPeriod(totalling.every, parseIsoDate(totalling.through)) - 1);
}

function* seriesIn(table: Table, options: SeriesSettings): Slices<SeriesTable> {
  const { by = [], regressors = [], every, gaps } = options;
  refuseSharedColumns(options);
  requireOnePartition(options);
  const value = getColumn(table, options.value);
  const time = options.time === undefined ? undefined : getColumn(table, options.time);
  const keys = by.map((name) => keyColumn(table, name));
  const driving = regressors.map((name) => regressorTermsOf(table, getColumn(table, name)));
  const terms = driving.flatMap((one) => one.terms);
  const all = yield* groupRows(keys, table.rowCount);
  const source: SeriesSource = {
    table,
    value,
    time,
    numbers: usableNumbers(columnKeys(value)),
    rowTimes: time ? timesIn(table, time) : rowOrder(table.rowCount, all),
    drivers: driving.flatMap((one) => one.terms.map((term) => driverOf(term, one))),
  };
  requireTimes(source);
  yield 0;
  if (source.numbers.every(Number.isNaN)) throw noNumbers(source);
  const observed = every
    ? yield* observeTotals(source, all, { every, unfinished: options.unfinished })
    : yield* observeRows(source, all, options);
  const { groups, step, totalling } = observed;
  const place = columnPlace(table, value);
  if (!step || groups.every(({ periods }) => periods.times.length < 2)) {
    const advice = every ? msg`Add rows, or choose a shorter --every.` : "Add rows.";
    throw new Refusal("too-short", msg`${place} has only one value, which is too short for a series. ${advice}`);
  }
  const timing = { step, every, gaps };
  const until = lastPeriod(
    groups.map(({ periods }) => periods),
    totalling,
  );
  const { results, refused } = yield* forEachSeries(groups, ({ key, rows, periods: given, unfinished }): Series => {
    if (given.times.length === 0) throw new Refusal("too-short", `${place} has no value for a whole period.`);
    const periods = withoutGaps(source, given, timing, until);
    const { times, values } = periods;
    const ends = endsOf(table, periods, step, options);
    const driven = regressorsFor(source, rows, { times, last: times[times.length - 1] }, timing);
    return {
      ...periods,
      key,
      unfinished,
      name: value.name,
      place,
      timeName: time?.name,
      step,
      actual: actualValues(periods),
      ends,
      training: values.subarray(0, ends[0]),
      regressorNames: terms.map(termName),
      regressors: driven.regressors,
      horizon: 0,
      warnings: [
        ...periods.warnings,
        ...(every ? [] : [...looseDayWarnings(source, step, given), ...codeWarnings(source, step, given)]),
        ...driven.warnings,
        ...tinyWarnings(source, periods),
      ],
    };
  });
  const timeInputs = time ? [{ name: time.name, type: step.unit === "number" ? "number" : "date" } as const] : [];
  return {
    source,
    layout: {
      inputs: [...timeInputs, ...[...keys, ...driving].map(({ input }) => input)],
      target: { name: value.name },
      step,
      by,
      regressors: terms,
      ...(totalling && { totalling }),
      ...(gaps === "zero" && { gaps }),
    },
    series: results,
    refused: [...observed.refused, ...refused],
    warnings: [...spellingWarnings(keys), ...observed.warnings],
  };
}

export function readSeries(table: Table, options: SeriesSettings, control: RunControl): Promise<SeriesTable> {
  return paced(seriesIn(table, options), withoutShare(startStep(control, "Reading the series")));
}
