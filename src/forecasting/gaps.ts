import { concatenated, gather, indexesWhere, numbersFrom } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { Refusal } from "../base/problems.ts";
import { counted, listed, quoted } from "../base/words.ts";
import { sum } from "../numeric/statistics.ts";
import { locate, locateAll, MOST_PLACES } from "../table/address.ts";
import { periodsBetween, stepInWords, timeAfter, type TimeStep } from "../table/steps.ts";
import { timeText } from "../table/times.ts";
import {
  columnPlace,
  INTERPOLATED,
  type Periods,
  periodsWhere,
  type SeriesSource,
  TAKEN_AS_ZERO,
} from "./observations.ts";
import type { Timing } from "./regressors.ts";

/** For each time, how many steps it is after the one before. NaN where it is off the step. */
export function stridesOf(step: TimeStep, times: Float64Array): Float64Array {
  return numbersFrom(times.length, (at) => (at === 0 ? 1 : periodsBetween(step, times[at - 1], times[at]) || NaN));
}

interface Fault {
  readonly code: string;
  /** One sentence, without the advice. */
  readonly text: string;
}

function faultsOf({ table, value, time }: SeriesSource, { times, values, rows }: Periods, step: TimeStep): Fault[] {
  const strides = stridesOf(step, times);
  const [uneven, gaps, missing] = [
    (at: number): boolean => Number.isNaN(strides[at]),
    (at: number): boolean => strides[at] > 1,
    (at: number): boolean => Number.isNaN(values[at]),
  ].map((isFaulty) => indexesWhere(times.length, isFaulty));
  const text = (one: number): string => timeText(one, step.unit !== "number");
  const first = (found: Uint32Array, describe: (at: number) => string): string =>
    listed(Array.from(found.subarray(0, MOST_PLACES), describe), { total: found.length });

  const faults = [];
  if (time && uneven.length > 0) {
    const named = first(
      uneven,
      (at) => `from ${text(times[at - 1])} to ${text(times[at])} (${locate(table, time, rows[at])})`,
    );
    faults.push({
      code: "uneven-times",
      text: `${columnPlace(table, time)} is not evenly spaced. Its step is ${stepInWords(step)}, but it goes ${named}.`,
    });
  }
  if (time && gaps.length > 0) {
    const named = first(gaps, (at) => {
      const ends = new Set([1, strides[at] - 1].map((periods) => text(timeAfter(step, times[at - 1], periods))));
      return `${[...ends].join(" to ")} (before ${locate(table, time, rows[at])})`;
    });
    faults.push({
      code: "time-gap",
      text: `${columnPlace(table, time)} has ${counted(gaps.length, "gap")}. Its step is ${stepInWords(step)}, but there is no row for ${named}.`,
    });
  }
  if (missing.length > 0) {
    const cells = locateAll(table, value, gather(rows, missing));
    faults.push({ code: "missing-value", text: `${columnPlace(table, value)} is missing in ${cells}.` });
  }
  return faults;
}

/** Every period from the first to the last, given observations that all have a value and lie on the step. */
function filled(known: Periods, strides: Float64Array, step: TimeStep, mark: number): Periods {
  const count = sum(strides);
  const [times, values, rows] = [0, 0, mark].map((filler) => new Float64Array(count).fill(filler));
  let next = 0;
  strides.forEach((stride, at) => {
    for (let passed = 1; passed < stride; passed++, next++) {
      times[next] = timeAfter(step, known.times[at - 1], passed);
      if (mark === INTERPOLATED)
        values[next] = known.values[at - 1] + ((known.values[at] - known.values[at - 1]) * passed) / stride;
    }
    [times[next], values[next], rows[next]] = [known.times[at], known.values[at], known.rows[at]];
    next++;
  });
  return { times, values, rows, warnings: known.warnings };
}

const CLOSE = msg`add --gaps close to take the rows as periods that follow each other`;

const MOST_ZEROS = 1_000_000;

/** Zeros for the periods that have no value, up to the one at `until`. */
function withZeros({ table, value }: SeriesSource, known: Periods, step: TimeStep, until: number): Periods {
  const goesOn = periodsBetween(step, known.times[known.times.length - 1], until) > 0;
  const ended = (all: Float64Array, last: number): Float64Array =>
    goesOn ? concatenated(all, Float64Array.of(last)) : all;
  const [times, values, rows] = [ended(known.times, until), ended(known.values, 0), ended(known.rows, TAKEN_AS_ZERO)];
  const strides = stridesOf(step, times);
  const absent = sum(strides) - known.times.length;
  if (absent === 0) return known;
  if (!(absent <= MOST_ZEROS)) {
    const message = msg`At a step of ${stepInWords(step)}, too many periods of ${columnPlace(table, value)} are absent to take them as 0. Total the rows with --every.`;
    throw new Refusal("time-gap", message, "gaps");
  }
  const message = `${quoted(value.name)} was taken as 0 in ${counted(absent, "period")} with no value.`;
  const warnings = [...known.warnings, { code: "taken-as-zero", message }];
  return filled({ times, values, rows, warnings }, strides, step, TAKEN_AS_ZERO);
}

/**
 * Returns a value for every period, or refuses and names the gaps. The first and last values must be present. `until`
 * is the last time of any series.
 */
export function withoutGaps(
  origin: SeriesSource,
  observed: Periods,
  { step, every, gaps }: Timing,
  until: number,
): Periods {
  const faults = faultsOf(origin, observed, step);
  const known = periodsWhere(observed, (at) => !Number.isNaN(observed.values[at]));
  if (gaps === "zero" && faults[0]?.code !== "uneven-times") return withZeros(origin, known, step, until);
  if (faults.length === 0) return observed;
  const [{ code, text }] = faults;
  const all = faults.map((fault) => fault.text).join(" ");
  if (code === "uneven-times" && gaps !== "close")
    throw new Refusal(code, msg`${text} Correct the times, total the rows with --every, or ${CLOSE}.`, "gaps");
  if (gaps === "refuse") {
    throw new Refusal(
      code,
      msg`${all} Fill in the data, add --gaps zero where nothing happened then, add --gaps interpolate to fill along a straight line, or ${CLOSE}.`,
      "gaps",
      // A total of no rows is zero. Any other gap may mean anything.
      every && { options: { gaps: "zero" } },
    );
  }
  const warned = (periods: Periods, outcome: string): Periods => ({
    ...periods,
    warnings: [...periods.warnings, { code, message: `${all} ${outcome}` }],
  });
  if (gaps === "close") return warned(known, "The rows were closed up, so what follows has moved in its season.");
  const strides = stridesOf(step, known.times);
  const absent = sum(strides) - strides.length;
  if (!(absent <= strides.length)) {
    throw new Refusal(
      code,
      msg`${all} More periods are absent than present, too many to fill. Fill in the data, or ${CLOSE}.`,
      "gaps",
    );
  }
  return warned(
    filled(known, strides, step, INTERPOLATED),
    `A straight line gave ${counted(absent, "value")}, which the error measures leave out.`,
  );
}
