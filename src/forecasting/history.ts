import type { Regressors } from "../algorithms/series/regressors.ts";
import { isFlat } from "../algorithms/series/stationarity.ts";
import { msg, type Text } from "../base/message.ts";
import { Refusal } from "../base/problems.ts";
import { counted, roughly } from "../base/words.ts";
import { ROW_TIME } from "../models/forecast-times.ts";
import type { ValueColumn } from "../table/column.ts";
import { stepInWords, type TimeStep, usualSeason } from "../table/steps.ts";

/** A series as a forecaster sees it: values at even steps, with none missing. It is plain data, for any thread. */
export interface History {
  /** The value's column. */
  readonly name: string;
  /** '"Sales" in shop.xlsx', for messages. */
  readonly place: string;
  /** Absent where the rows are taken in order. */
  readonly timeName?: string;
  readonly step: TimeStep;
  readonly times: Float64Array;
  readonly values: Float64Array;
  /** The values as they were observed: NaN where one was interpolated. */
  readonly actual: Float64Array;
  /** The exclusive end index of each of `PARTITIONS`. */
  readonly ends: readonly number[];
  /** The values that a model is fitted to. */
  readonly training: Float64Array;
  readonly regressorNames: readonly string[];
  /** They run on beyond the values as far as they are known. */
  readonly regressors: Regressors;
  /** How many periods to forecast beyond the values. */
  readonly horizon: number;
}

export function timeColumn({ timeName, step }: Pick<History, "timeName" | "step">, values: Float64Array): ValueColumn {
  return { name: timeName ?? ROW_TIME, type: step.unit === "number" ? "number" : "date", values };
}

/** The same series, with its first `count` values for training. */
export function trainedOn<H extends History>(history: H, count: number): H {
  const { values } = history;
  return { ...history, ends: [count, values.length, values.length], training: values.subarray(0, count) };
}

export function withValues(history: History, values: Float64Array): History {
  const actual = values.map((value, at) => (Number.isNaN(history.actual[at]) ? NaN : value));
  return { ...history, values, actual, training: values.subarray(0, history.training.length) };
}

/** `subject` starts the message, and `alternative` is another remedy, such as "lower --window". */
export function requireValues(history: History, needed: number, subject: string, alternative?: Text): void {
  const { place, training, values } = history;
  if (training.length >= needed) return;
  const isSplit = training.length < values.length;
  const message = msg`${subject} needs at least ${counted(needed, "value")}, but ${place} is too short: it has ${roughly(training.length)}${isSplit ? " for training" : ""}. ${isSplit ? "Train on more rows" : "Add rows"}${alternative ? msg`, or ${alternative}` : ""}.`;
  throw new Refusal("too-short", message);
}

/** A sentence for messages if the training values are constant. */
export function constantText({ place, training }: History): string | undefined {
  if (!isFlat(training, training)) return undefined;
  return `${place} is constant: every training value is ${Number(training[0].toPrecision(12))}.`;
}

/** The season's length as it is given or as the step suggests, or else 1. */
export const periodOf = ({ step }: History, given: number | undefined): number => given ?? usualSeason(step) ?? 1;

/** The season's length, with a sentence if it was inferred. `subject` starts the refusal. */
export function seasonOf(
  { step }: History,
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
