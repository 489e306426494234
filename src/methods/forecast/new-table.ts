import { Refusal, type Warning } from "../../base/problems.ts";
import type { Slices } from "../../base/task.ts";
import { groupRows, seriesList } from "../../forecasting/groups.ts";
import { noNumbers, requireTimes, rowOrder, type SeriesSource } from "../../forecasting/observations.ts";
import type { SeriesSettings } from "../../forecasting/options.ts";
import { forEachSeries, type RefusedSeries } from "../../forecasting/series.ts";
import { daysOf, unfinishedPeriod, unfinishedWarnings } from "../../forecasting/totals.ts";
import { encodeInput } from "../../models/encoding.ts";
import { keyText, readInputs, seriesName } from "../../models/forecast-columns.ts";
import { timesFor } from "../../models/forecast-times.ts";
import { latestTime, type SeriesSet, type StoredSeries, type Totalling } from "../../models/forecast.ts";
import { specOf } from "../../models/inputs.ts";
import { matchColumns, type MatchRules } from "../../models/matching.ts";
import type { Findings } from "../../pipeline/findings.ts";
import { reread } from "../../pipeline/scoring/reread.ts";
import { matchingSection } from "../../pipeline/scoring/scorer.ts";
import type { Section } from "../../report/report.ts";
import { DAY, formatDate, parseIsoDate } from "../../table/dates.ts";
import { startOfPeriod } from "../../table/periods.ts";
import { timeAfter } from "../../table/steps.ts";
import { placeOf, type Table } from "../../table/table.ts";
import { type NewTable, type UpdatedSeries, updateSeries } from "./update.ts";

/** A model after it has taken in a table. */
export interface Update {
  readonly model: SeriesSet;
  readonly series: readonly UpdatedSeries[];
  /** They are among `series`, as they were. */
  readonly refused: readonly RefusedSeries[];
  readonly source?: SeriesSource;
  readonly warnings: readonly Warning[];
  readonly dismissed?: Findings["dismissedWarnings"];
  readonly sections: readonly Section[];
}

const NONE = new Float64Array();

const asItWas = (stored: StoredSeries): UpdatedSeries => ({
  stored,
  periods: { times: NONE, values: NONE, rows: NONE, warnings: [] },
  predicted: NONE,
});

export const unchanged = (model: SeriesSet): Update => ({
  model,
  series: model.series.map(asItWas),
  refused: [],
  warnings: [],
  sections: [],
});

type Coverage = Pick<NewTable, "until" | "cut" | "continues"> & { totalling?: Totalling; warnings: Warning[] };

/** Days that neither the model nor the new log has seen would pass for days without orders. */
function lateLogWarnings(
  { step, series }: SeriesSet,
  { through, pause }: Totalling,
  firstDay: number,
  place: string,
): Warning[] {
  const latest = series.reduce((most, stored) => Math.max(most, latestTime(stored)), -Infinity);
  const seen = through === undefined ? timeAfter(step, latest, 1) - DAY : parseIsoDate(through);
  if (!(firstDay - seen > pause * DAY)) return [];
  const message = `The model has seen the log up to ${formatDate(seen)}, but ${place} starts on ${formatDate(firstDay)}. If rows between those days are missing, the totals and the forecasts are too low: give a log that has them.`;
  return [{ code: "log-gap", message }];
}

/** Which periods a table completes. */
function coverageOf(source: SeriesSource, model: SeriesSet, given: Totalling["unfinished"] | undefined): Coverage {
  const [{ numbers, rowTimes }, own] = [source, model.totalling];
  const last = rowTimes.values.reduce(
    (most, time, row) => (time > most && !Number.isNaN(numbers[row]) ? time : most),
    -Infinity,
  );
  if (!own) return { until: last, continues: false, warnings: [] };
  const { through, ...stored } = own;
  const [days, seen] = [daysOf(source), through === undefined ? -Infinity : parseIsoDate(through)];
  // A log that ends before the model's own, or only holds plans, leaves the unfinished period as it was.
  const isOld = days.length === 0 || days[days.length - 1] < seen;
  const lastDay = isOld ? seen : days[days.length - 1];
  if (lastDay === -Infinity) return { until: lastDay, continues: false, totalling: own, warnings: [] };
  const rule = { ...stored, unfinished: given ?? own.unfinished };
  const cut = rule.unfinished === "drop" ? unfinishedPeriod(lastDay, rule) : undefined;
  return {
    until: startOfPeriod(own.every, cut === undefined ? lastDay : cut - 1),
    cut,
    continues:
      days.length === 0 ||
      days[0] > seen ||
      (days[0] === seen && lastDay > seen && seen > startOfPeriod(own.every, seen)),
    totalling: { ...stored, ...(cut !== undefined && { through: formatDate(lastDay) }) },
    warnings: [
      ...lateLogWarnings(model, own, days[0], placeOf(source.table.source)),
      ...unfinishedWarnings(lastDay, rule),
    ],
  };
}

export function* takeIn(
  model: SeriesSet,
  given: Table,
  settings: MatchRules & Partial<Pick<SeriesSettings, "gaps" | "unfinished">>,
): Slices<Update> {
  const { step, target } = model;
  const inputs = [...model.inputs, { name: target.name, type: "number" } as const];
  const matches = matchColumns(inputs, given, settings);
  const positions = matches.map(({ column }) => column);
  const { table, dismissed, warnings } = reread(given, model, inputs.map(specOf), positions);
  const columns = positions.map((at) => table.columns[at]);
  const { time, by, drivers } = readInputs(model, columns);
  const [value, groups] = [columns[columns.length - 1], yield* groupRows(by, table.rowCount)];
  const source: SeriesSource = {
    table,
    value,
    numbers: encodeInput(inputs[inputs.length - 1], value),
    time: time?.column,
    rowTimes: time
      ? { values: timesFor(time.input, step, time.column), areDates: step.unit !== "number" }
      : rowOrder(table.rowCount, groups),
    drivers,
  };
  requireTimes(source);
  if (drivers.length === 0 && source.numbers.every(Number.isNaN)) throw noNumbers(source);
  const { totalling, ...coverage } = coverageOf(source, model, settings.unfinished);
  const gaps = settings.gaps ?? model.gaps ?? "refuse";
  const rowsOf = new Map(groups.map(({ key, rows }) => [keyText(key), rows]));
  const newTable = { ...coverage, source, step, gaps, every: totalling?.every };
  const { results, refused } = yield* forEachSeries(model.series, (stored) =>
    updateSeries(stored, rowsOf.get(keyText(stored.key)) ?? new Uint32Array(), newTable),
  );
  const updated = new Map(results.map((one) => [keyText(one.stored.key), one]));
  const series = model.series.map((stored) => updated.get(keyText(stored.key)) ?? asItWas(stored));

  const known = new Set(model.series.map(({ key }) => keyText(key)));
  const unknown = groups.filter(({ key }) => !known.has(keyText(key)));
  const still = results.filter(({ predicted }) => predicted.length === 0).map(({ stored }) => seriesName(stored.key));
  const place = placeOf(table.source);
  const isPlanOrPart = drivers.length > 0 || totalling?.through !== model.totalling?.through;
  const nothingNew =
    still.length === results.length
      ? !isPlanOrPart && `Nothing in ${place} is newer than the model, which is used as it was.`
      : still.length > 0 &&
        `${place} has nothing new for ${seriesList(still)}, whose forecasts start earlier than the others.`;
  return {
    model: { ...model, ...(totalling && { totalling }), series: series.map(({ stored }) => stored) },
    series,
    refused: [
      ...refused,
      ...unknown.map(({ key }) => ({
        key,
        refusal: new Refusal("new-series", "The model has no such series. Fit it again on the whole history."),
      })),
    ],
    source,
    warnings: [
      ...warnings,
      ...coverage.warnings,
      ...(nothingNew ? [{ code: "nothing-new", message: nothingNew }] : []),
    ],
    dismissed,
    sections: [matchingSection(inputs, table, matches)],
  };
}
