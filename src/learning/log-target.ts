import { indexesWhere } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { Refusal, type Warning, warning } from "../base/problems.ts";
import { counted, quoted, roughly } from "../base/words.ts";
import type { NumberTarget, Target } from "../models/parts.ts";
import type { PredictiveModel } from "../models/predictive.ts";
import { dot, extent, mean, sum } from "../numeric/statistics.ts";
import type { Section } from "../report/report.ts";
import { captioned } from "../report/sections.ts";
import { locateAll } from "../table/address.ts";
import { getColumn, placeOf } from "../table/table.ts";
import type { Sample } from "./prepare.ts";
import type { RawData } from "./training-data.ts";

/** The training and validation rows whose target has no logarithm. */
export function rowsWithoutLog({ training, validation }: RawData): Uint32Array {
  const found = [training, ...(validation ? [validation] : [])].flatMap(({ rows, actual }) =>
    Array.from(
      indexesWhere(rows.length, (at) => actual[at] <= 0),
      (at) => rows[at],
    ),
  );
  return Uint32Array.from(found).toSorted();
}

/**
 * The same rows with the target's logarithm, under a name that says so. A model fitted to it predicts logarithms until
 * `inOriginalUnits` has had it.
 */
export function onLogScale(data: RawData): RawData<NumberTarget> {
  const { table, target, training, validation } = data;
  const bad = rowsWithoutLog(data);
  if (bad.length > 0) {
    const message = msg`--log-target needs a target above zero, but ${quoted(target.name)} is zero or negative in ${locateAll(table, getColumn(table, target.name), bad)} of ${placeOf(table.source)}. Leave it out, or leave out those rows.`;
    throw new Refusal("target-not-positive", message, "logTarget", { options: { logTarget: null } });
  }
  const logOf = (sample: Sample): Sample => ({ ...sample, actual: sample.actual.map(Math.log) });
  return {
    ...data,
    target: { name: `log(${target.name})` },
    training: logOf(training),
    validation: validation && logOf(validation),
  };
}

/** Duan's factor: the mean of e to the residuals. Both are on the log scale. Rows with no prediction are skipped. */
export function smearingFactor(
  { actual, weights }: Pick<Sample, "actual" | "weights">,
  predicted: Float64Array,
): number {
  const isKnown = (_: number, at: number): boolean => !Number.isNaN(predicted[at]);
  const ratios = actual.map((value, at) => Math.exp(value - predicted[at])).filter(isKnown);
  const own = weights?.filter(isKnown);
  const factor = own ? dot(ratios, own) / sum(own) : mean(ratios);
  return factor > 0 && Number.isFinite(factor) ? factor : 1;
}

/** A model that was fitted to `onLogScale(data)`, as a model of the data's own target. */
export function inOriginalUnits<M extends PredictiveModel>(model: M, { name }: Target, smearing: number): M {
  return { ...model, target: { name, log: { smearing } } };
}

export function logTargetSummary({ target }: PredictiveModel, describesLogs: boolean): string[] {
  if ("classes" in target || !target.log) return [];
  const { name, log } = target;
  return [
    `The model was fitted to log(${name}), the natural logarithm. Its predictions and their errors are in the units of ${name}: e to the fitted value, times a smearing factor of ${log.smearing.toFixed(3)}, which makes them means and not medians.`,
    ...(describesLogs ? [`The figures that follow in this summary are of log(${name}).`] : []),
  ];
}

/** Says of each table and chart in which a learner describes its fit that it is on the log scale. */
export function markedAsLogs(sections: readonly Section[], { name }: Target): Section[] {
  const note = `This describes the fit to log(${name}).`;
  return sections.map((section) => {
    if (section.kind === "note") return section;
    const own = section.captionDetail ?? section.caption;
    return {
      ...section,
      ...captioned(own === undefined ? note : typeof own === "string" ? `${own} ${note}` : msg`${own} ${note}`),
    };
  });
}

/** `predicted` and `actual` are of the same rows. */
export function negativeWarnings({ name }: Target, actual: Float64Array, predicted: Float64Array): Warning[] {
  const count = indexesWhere(predicted.length, (at) => predicted[at] < 0).length;
  if (count === 0 || extent(actual)[0] <= 0) return [];
  const message = msg`${name} is always above zero, but the model predicts a negative value for ${counted(count, "row")}, down to ${roughly(extent(predicted)[0])}. With --log-target, predictions stay positive.`;
  return [warning("negative-predictions", message, { options: { logTarget: true } })];
}
