import { isFlat } from "../../algorithms/series/stationarity.ts";
import { indexesWhere } from "../../base/arrays.ts";
import { msg, type Text } from "../../base/message.ts";
import { Refusal, type Warning, warning } from "../../base/problems.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { counted, quoted, roughly } from "../../base/words.ts";
import { assignPartitions, PARTITION_COLUMN, PARTITIONS } from "../../learning/partitions.ts";
import { ROW_TIME } from "../../models/forecast-times.ts";
import type { Section } from "../../report/report.ts";
import { factsSection } from "../../report/sections.ts";
import { locate } from "../../table/address.ts";
import { cellAt, textAt, type ValueColumn } from "../../table/column.ts";
import { detectStep, isOnItsDay } from "../../table/detect-step.ts";
import { monthOf, stepInWords, type TimeStep, usualSeason } from "../../table/steps.ts";
import { getColumn, type Table, takeRows } from "../../table/table.ts";
import { timesIn } from "../../table/times.ts";
import { sizesInOrder } from "../partition/in-order.ts";
import { stridesOf, withoutGaps } from "./gaps.ts";
import { columnPlace, observationsOf, type Periods, rowOrder, type SeriesSource } from "./observations.ts";
import type { SeriesSettings } from "./options.ts";

/** Values at even steps, with none missing. */
export interface Series extends SeriesSource, Periods {
  readonly step: TimeStep;
  /** The exclusive end index of each of `PARTITIONS`. */
  readonly ends: readonly number[];
  /** The values that a model is fitted to. */
  readonly training: Float64Array;
}

const ROW_STEP: TimeStep = { unit: "number", size: 1 };

export function timeColumn({ time, step }: Pick<Series, "time" | "step">, values: Float64Array): ValueColumn {
  return { name: time?.name ?? ROW_TIME, type: step.unit === "number" ? "number" : "date", values };
}

function sizesFromColumn(table: Table, rows: Uint32Array, { partitionColumn }: SeriesSettings): number[] | undefined {
  const inOrder = takeRows(table, rows);
  const sets = assignPartitions(inOrder, { partitionColumn, seed: 0 });
  if (!sets) return undefined;
  const column = getColumn(inOrder, partitionColumn ?? PARTITION_COLUMN);
  const early = sets.findIndex((set, at) => (at === 0 ? set > 0 : set < sets[at - 1]));
  if (early < 0) return PARTITIONS.map((_, set) => sets.filter((one) => one === set).length);
  const fault = early === 0 ? "is the earliest" : `follows a ${PARTITIONS[sets[early - 1]]} row`;
  const message = msg`${columnPlace(table, column)} does not divide the rows in order of time: a ${PARTITIONS[sets[early]]} row, ${locate(inOrder, column, early)}, ${fault}. Use partition time, or give --split or --train in its place.`;
  throw new Refusal("bad-partition", message, "partitionColumn");
}

/** Each set ends on a real observation, so no interpolated training value depends on a later set. */
function endsOf(table: Table, { rows }: Periods, options: SeriesSettings, defaultSplit?: readonly number[]): number[] {
  if (options.partitionColumn !== undefined && (options.split ?? options.train) !== undefined) {
    const message = msg`Give only one of --split, --train and --partition-column.`;
    throw new Refusal("conflicting-options", message, "partitionColumn");
  }
  const real = indexesWhere(rows.length, (at) => rows[at] >= 0);
  const usable = { source: table.source, rowCount: real.length };
  const sizes = sizesInOrder(usable, options) ??
    sizesFromColumn(
      table,
      real.map((at) => rows[at]),
      options,
    ) ??
    sizesInOrder(usable, { split: defaultSplit }) ?? [real.length];
  let count = 0;
  return PARTITIONS.map((_, set) => real[(count += sizes[set] ?? 0) - 1] + 1);
}

/** Warns if row order was used though there is a date column, which may contradict it. */
function unusedDateWarnings({ table, time }: SeriesSource): Warning[] {
  const dates = table.columns.find(({ type }) => type === "date");
  if (time || dates?.type !== "date") return [];
  const known = dates.values.filter((date) => !Number.isNaN(date));
  if (known.length < 2) return [];
  const name = quoted(dates.name);
  const rises = known.every((date, at) => at === 0 || date > known[at - 1]);
  const isEven = rises && stridesOf(detectStep(known, true), known).every((stride) => stride === 1);
  const outcome = isEven
    ? "so periods have no dates, and no season is suggested"
    : `but ${name} ${rises ? "has gaps or uneven steps" : "does not rise from row to row"}`;
  const message = msg`The rows were taken in order, as even periods, ${outcome}. To go by the dates, add --time ${name}.`;
  return [warning("time-unused", message, isEven ? { options: { time: dates.name } } : undefined)];
}

function looseDayWarnings({ time }: SeriesSource, step: TimeStep, { times }: Periods): Warning[] {
  if (!time || step.unit !== "month" || times.every((date) => isOnItsDay(step, date))) return [];
  const message = `The dates in ${quoted(time.name)} fall on different days of the month. Each was taken to stand for its month.`;
  return [{ code: "loose-dates", message }];
}

/** Codes from 202401 to 202412 are as likely to be weeks as months, until a new year shows which. */
function codeWarnings({ time }: SeriesSource, step: TimeStep, { times, rows }: Periods): Warning[] {
  if (time?.type === "text") {
    const message = `The years in ${quoted(time.name)} are shown as numbers, so ${quoted(textAt(time, rows[0]) ?? "")} is ${times[0]}.`;
    return [{ code: "time-codes", message }];
  }
  const [first, last] = [times[0], times[times.length - 1]].map((date) => Math.floor(monthOf(date) / 12));
  if (time?.type !== "number" || (step.unit !== "month" && step.unit !== "week")) return [];
  if (step.unit === "month" ? first < last : time.values[rows[0]] > 1e6) return [];
  const period = step.unit === "month" ? "a month" : "an ISO week, which starts on Monday";
  const message = msg`The numbers in ${quoted(time.name)} were read as a year and ${period}. If they are something else, leave --time out.`;
  return [warning("time-codes", message)];
}

/** The squares of smaller errors round to zero. */
const SMALLEST_SIZE = 1e-150;

function tinyWarnings({ value }: SeriesSource, { values }: Periods): Warning[] {
  if (values.some((one) => Math.abs(one) >= SMALLEST_SIZE) || values.every((one) => one === 0)) return [];
  const message = `The values of ${quoted(value.name)} are too small to be squared, so fitted constants, errors and intervals cannot be trusted. Multiply them by a power of ten.`;
  return [{ code: "tiny-values", message }];
}

export async function readSeries(
  table: Table,
  options: SeriesSettings,
  control: RunControl,
  defaultSplit?: readonly number[],
): Promise<Series> {
  const pace = startStep(control, "Reading the series");
  const value = getColumn(table, options.value);
  const time = options.time === undefined ? undefined : getColumn(table, options.time);
  if (time === value) {
    throw new Refusal("conflicting-options", msg`--value and --time name the same column. Change one of them.`, "time");
  }
  const origin = { table, value, time };
  const times = time ? timesIn(table, time) : rowOrder(table.rowCount);
  await pace();
  const observed = observationsOf(origin, times);
  await pace();
  if (observed.values.length < 2) {
    throw new Refusal(
      "too-short",
      `${columnPlace(table, value)} has only one value, which is too short for a series. Add rows.`,
    );
  }
  const step = time ? detectStep(observed.times, times.areDates) : ROW_STEP;
  await pace();
  const periods = withoutGaps(origin, observed, step, options.gaps);
  await pace();
  const ends = endsOf(table, periods, options, defaultSplit);
  const warnings = [
    ...periods.warnings,
    ...looseDayWarnings(origin, step, observed),
    ...codeWarnings(origin, step, observed),
    ...unusedDateWarnings(origin),
    ...tinyWarnings(origin, periods),
  ];
  return { ...origin, ...periods, warnings, step, ends, training: periods.values.subarray(0, ends[0]) };
}

/** `subject` starts the message, and `alternative` is another remedy, such as "lower --window". */
export function requireValues(series: Series, needed: number, subject: string, alternative?: Text): void {
  const { table, value, training, values } = series;
  if (training.length >= needed) return;
  const isSplit = training.length < values.length;
  const message = msg`${subject} needs at least ${counted(needed, "value")}, but ${columnPlace(table, value)} is too short: it has ${roughly(training.length)}${isSplit ? " for training" : ""}. ${isSplit ? "Train on more rows" : "Add rows"}${alternative ? msg`, or ${alternative}` : ""}.`;
  throw new Refusal("too-short", message);
}

/** A sentence for messages if the training values are constant. */
export function constantText({ table, value, training }: Series): string | undefined {
  if (!isFlat(training, training)) return undefined;
  return `${columnPlace(table, value)} is constant: every training value is ${Number(training[0].toPrecision(12))}.`;
}

/** The season's length, with a sentence if it was inferred. `subject` starts the refusal. */
export function seasonOf(
  { step }: Series,
  period: number | undefined,
  subject: string,
): { period: number; sentences: Text[] } {
  if (period !== undefined) return { period, sentences: [] };
  const usual = usualSeason(step);
  if (usual) {
    return {
      period: usual,
      sentences: [msg`The step is ${stepInWords(step)}, so a season was taken to be ${usual} periods (--period).`],
    };
  }
  const message = msg`${subject} needs the length of a season. Give --period, such as 12 for months or 4 for quarters, or name a column of dates with --time.`;
  throw new Refusal("option-needed", message, "period");
}

export function seriesSection(series: Series): Section {
  const { value, time, times, step } = series;
  const column = timeColumn(series, times);
  return factsSection(
    { id: "series", title: "Series" },
    {
      value: "Value",
      time: "Time",
      step: "Step",
      from: ["From", "given"],
      to: ["To", "given"],
      periods: ["Periods", "count"],
      suggestedPeriod: ["Usual season length", "count"],
    },
    {
      value: value.name,
      time: time?.name ?? "row order",
      step: time ? stepInWords(step) : null,
      from: cellAt(column, 0),
      to: cellAt(column, times.length - 1),
      periods: times.length,
      suggestedPeriod: usualSeason(step) ?? null,
    },
  );
}
