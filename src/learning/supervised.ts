import type { Warning } from "../base/problems.ts";
import { type InnerControl, startStep } from "../base/task.ts";
import { onePerColumn } from "../models/inputs.ts";
import { predictionColumns, tableColumns } from "../models/outputs.ts";
import type { Predictions, Target } from "../models/parts.ts";
import type { PredictiveModel } from "../models/predictive.ts";
import type { Narrative, Section } from "../report/report.ts";
import { inputColumns, recordsSection, sharedColumn } from "../report/sections.ts";
import { addColumns, getColumn, rowIdColumn, type Table, takeRows } from "../table/table.ts";
import { refusalWithGaps, warningWithGaps } from "./dropped-rows.ts";
import { refitterOf, type StepFinder } from "./earlier-steps.ts";
import { encodeColumns } from "./encode/encode.ts";
import { evaluateClasses } from "./evaluate-classes.ts";
import { evaluateNumbers } from "./evaluate-numbers.ts";
import { fittingOf, outOfFoldOf } from "./fit-learner.ts";
import { resolveFolding } from "./fold-options.ts";
import { checkInputs } from "./input-checks.ts";
import { inputsSection } from "./inputs-section.ts";
import { leakWarnings, withoutRepeatedLeaks } from "./leaks.ts";
import type { Learner } from "./learner.ts";
import { logTargetSummary, markedAsLogs, negativeWarnings } from "./log-target.ts";
import type { ClassSettings, LearnerSettings } from "./options.ts";
import { describeOutOfFold } from "./out-of-fold.ts";
import type { Evaluation } from "./outcome.ts";
import { oversamplingWarnings, withOversampling } from "./oversampling.ts";
import { partitionColumnOf, withPartitions } from "./partitions.ts";
import {
  FOLDS_ARE_FAIR,
  NO_VALIDATION,
  prepare,
  type Prepared,
  refuseNoInputs,
  type Sample,
  sampleOf,
  validationRows,
} from "./prepare.ts";
import { classTarget, numberTarget } from "./target.ts";
import { timeOrderWarnings } from "./time-order.ts";
import { predictSample, type RawData } from "./training-data.ts";

/** The target with its values, and how predictions of it are evaluated. */
interface Problem {
  readonly target: Target;
  readonly actual: Float64Array;
  readonly warnings: readonly Warning[];
  readonly evaluate: (all: Sample, predictions: Predictions, model: PredictiveModel) => Evaluation;
}

function describeRecords(
  prepared: Prepared,
  model: PredictiveModel,
  predictions: Predictions,
  { byRecord }: Evaluation,
): { section: Section; table: Table } {
  const [{ usable, sets }, { actual, error }] = [prepared, byRecord()];
  const used = takeRows(prepared.table, usable);
  const usedSets = new Uint8Array(usable.length).map((_, at) => sets?.[usable[at]] ?? 0);
  const [predicted, ...more] = predictionColumns(model, predictions);
  const results = [predicted, error, ...more];
  const section = recordsSection({ id: "records", title: "Records" }, [
    sharedColumn("rowId", rowIdColumn(used), "given"),
    sharedColumn("partition", partitionColumnOf(usedSets)),
    actual,
    ...results,
    ...inputColumns(onePerColumn(model.inputs).map(({ name }) => getColumn(used, name))),
  ]);
  return {
    section: "classes" in model.target ? { ...section, markedBy: error.key } : section,
    table: addColumns(sets ? withPartitions(used, usedSets) : used, tableColumns(results)),
  };
}

function regressionProblem(prepared: Prepared): Problem {
  return {
    target: { name: prepared.target.name },
    actual: numberTarget(prepared),
    warnings: [],
    evaluate: (all, predictions) => evaluateNumbers(prepared, all, predictions),
  };
}

function classificationProblem(
  prepared: Prepared,
  options: LearnerSettings & ClassSettings,
  oneAgainstRest: boolean,
): Problem {
  const classes = withOversampling(prepared, classTarget(prepared, options, oneAgainstRest), options);
  return {
    ...classes,
    // A learner may move the cutoff, as costs do.
    evaluate: (all, predictions, { target }) =>
      evaluateClasses(prepared, "classes" in target ? { ...classes, target } : classes, all, predictions),
  };
}

export interface FitReport extends Narrative {
  readonly table: Table;
  readonly model: PredictiveModel;
  readonly metrics: Evaluation["metrics"];
}

type AnyLearnerSettings = LearnerSettings | (LearnerSettings & ClassSettings);

function rawDataOf(
  prepared: Prepared,
  { target, actual }: Problem,
  options: LearnerSettings,
  control: InnerControl,
): RawData {
  const [{ table, columns }, { missing, seed }, heldBack] = [prepared, options, validationRows(prepared)];
  const training = sampleOf(prepared, actual, prepared.training);
  const validation = heldBack.length > 0 ? sampleOf(prepared, actual, heldBack) : undefined;
  return { table, columns, target, training, validation, missing, prepare: options.prepare, seed, control };
}

async function fitAndEvaluate(
  learner: Learner,
  prepared: Prepared,
  options: AnyLearnerSettings,
  control: InnerControl,
  findSteps: StepFinder,
): Promise<FitReport> {
  const { table, columns, gappy } = prepared;
  const problem =
    "cutoff" in options
      ? classificationProblem(prepared, options, learner.accepts.oneAgainstRest ?? false)
      : regressionProblem(prepared);
  const steps = findSteps(
    table,
    columns.map(({ column }) => column.name),
    options,
  );
  const { warnings: foldWarnings, ...folding } = resolveFolding(table, prepared.training, options);
  const raw = {
    ...rawDataOf(prepared, problem, options, control),
    ...folding,
    refit: refitterOf(steps, prepared, options),
  };
  const fitting = fittingOf(learner, options);
  const fitted = await fitting(raw, async (own, accepts) => {
    const encoded = await encodeColumns(own, accepts);
    if (encoded.inputs.length > 0) return encoded;
    const causes = prepared.warnings.filter(({ code }) => code !== NO_VALIDATION.code);
    throw refuseNoInputs(table, problem.target.name, [...causes, ...encoded.warnings]);
  });
  const { model, fit } = fitted;
  const narrative = await learner.describe(fit, fitted.data, options);
  const data = { ...fitted.data, target: raw.target, training: raw.training, validation: raw.validation };
  const outOfFold = await outOfFoldOf(learner, fitted, raw, options, fitting);
  const folds = outOfFold && describeOutOfFold({ ...raw, target: model.target }, outOfFold, steps.refitted);
  const ownSections = (sections: readonly Section[]): readonly Section[] =>
    fitted.isOnLogScale ? markedAsLogs(sections, raw.target) : sections;
  const reworded = [...(narrative.rewordedWarnings ?? []), ...(folds ? [FOLDS_ARE_FAIR] : [])];

  // The stored model makes the report's predictions, so the report shows exactly what `score` will do.
  const all = sampleOf(prepared, problem.actual, prepared.usable);
  const skipsExtras = control.wantsNoTable === true && !options.detail;
  const predictions = await predictSample(model, data, { ...all, skipsExtras }, startStep(control, "Evaluating"));
  const evaluation = problem.evaluate(all, predictions, model);
  const records = skipsExtras ? undefined : describeRecords(prepared, model, predictions, evaluation);

  return {
    title: narrative.title,
    summary: [
      ...prepared.summary,
      ...(narrative.opening?.summary ?? []),
      // Beside cross-validation, the errors on the training rows would only mislead.
      ...(folds && !evaluation.metrics.validation && !evaluation.metrics.test ? [] : evaluation.summary),
      ...(folds?.summary ?? []),
      ...logTargetSummary(model, fitted.isOnLogScale),
      ...narrative.summary,
    ],
    warnings: withoutRepeatedLeaks([
      ...prepared.warnings.map((one) => reworded.find(({ code }) => code === one.code) ?? one),
      ...data.warnings,
      ...foldWarnings,
      ...steps.leaks,
      ...(folds ? steps.warnings : []),
      ...problem.warnings.map((one) => warningWithGaps(one, gappy)),
      ...("classes" in model.target
        ? oversamplingWarnings(model.target)
        : negativeWarnings(model.target, all.actual, predictions.predicted)),
      ...checkInputs(data),
      ...leakWarnings(data, prepared.withTarget, problem.actual),
      ...timeOrderWarnings(prepared, problem.actual, folds !== undefined && !raw.givenFolds),
      ...narrative.warnings,
    ]).map((one) => (excludesAll(one, prepared) ? { ...one, fix: undefined } : one)),
    sections: [
      inputsSection(model, table),
      ...ownSections(narrative.opening?.sections ?? []),
      ...evaluation.tables,
      ...(folds ? [folds.section] : []),
      ...ownSections(narrative.sections),
      ...evaluation.charts,
      ...(options.detail && records ? [records.section] : []),
    ],
    table: records?.table ?? table,
    model,
    metrics: evaluation.metrics,
  };
}

/** Partitions and encodes a table, fits a learner to the training rows, and evaluates it on all. */
export async function learn(
  learner: Learner,
  table: Table,
  options: AnyLearnerSettings,
  control: InnerControl,
  findSteps: StepFinder,
): Promise<FitReport> {
  const prepared = prepare(table, options, learner.accepts);
  try {
    return await fitAndEvaluate(learner, prepared, options, control, findSteps);
  } catch (error) {
    throw refusalWithGaps(error, prepared.gappy);
  }
}

/** Whether a warning's fix would leave no input. */
function excludesAll({ fix }: Warning, { columns }: Prepared): boolean {
  const excluded = new Set([fix?.options.exclude].flat());
  return columns.every(({ column }) => excluded.has(column.name));
}
