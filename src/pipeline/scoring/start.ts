import { msg } from "../../base/message.ts";
import { detailOf, type Warning, warning } from "../../base/problems.ts";
import type { RunControl } from "../../base/task.ts";
import { isForecast } from "../../models/forecast.ts";
import { type MatchRules, sharedColumnWarnings } from "../../models/matching.ts";
import type { Model } from "../../models/model.ts";
import { methodsOf, type PipelineModel } from "../../models/pipeline.ts";
import { isPredictive } from "../../models/predictive.ts";
import { isTransform } from "../../models/transforms/kinds.ts";
import { asApplied } from "../../models/transforms/wiring.ts";
import { columnsReadBy, matchModel } from "../../models/usage.ts";
import type { Column } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import { pipelineBehind } from "../carry.ts";
import type { BatchRun, Findings } from "../findings.ts";
import {
  type AppliedTransform,
  lineageOf,
  remainderOf,
  rescaledWarnings,
  transformsIn,
  transformsLeftBy,
} from "../lineage.ts";
import { shapeReminder, shapeWarnings, withShapeAdvice } from "../reshaping.ts";
import { spellingsIn } from "../spellings.ts";
import { clusterPredictor } from "./clusters.ts";
import { ForecastScorer } from "./forecasts.ts";
import { PipelineScorer } from "./pipeline.ts";
import { targetPredictor } from "./predictions.ts";
import { reread, type RereadTable } from "./reread.ts";
import { Scorer } from "./scorer.ts";
import { TransformScorer } from "./transforms.ts";

/** Each family of models is applied to new records in its own way. */
function scorerFor(model: Model, rules: MatchRules, control: RunControl): BatchRun {
  if (model.kind === "pipeline")
    return new PipelineScorer(model, scorerFor(model.final, { match: "name" }, control), rules, control);
  if (isTransform(model)) return new TransformScorer(model, rules, control);
  if (model.kind === "kmeans") return new Scorer(clusterPredictor(model), rules, control);
  if (isForecast(model)) return new ForecastScorer(model, rules);
  return new Scorer(targetPredictor(model), rules, control);
}

/** A later step reads a transform's output again, so source text that it could misread is not passed through. */
function passedThrough(column: Column, model: Model): Column {
  const isRisky = transformsLeftBy(model).length > 0 && spellingsIn({ columns: [column] }).length > 0;
  return column.reading && !isRisky ? { ...column, isPassedThrough: true } : column;
}

/** Names the option with which a learner's model would have scored every record. */
function withAdvice(one: Warning, model: Model): Warning {
  if (one.code !== "rows-not-scored" || !isPredictive(model.kind === "pipeline" ? model.final : model)) return one;
  return warning(one.code, msg`${detailOf(one)} A model fitted with --missing use scores every record.`);
}

function positionsOf(model: Model, table: Table, rules: MatchRules): number[] {
  try {
    return matchModel(model, table, rules).map(({ column }) => column);
  } catch (error) {
    throw withShapeAdvice(error, model);
  }
}

/** Scores one table, or the batches of one. Its inputs are read as the model's were, and its other columns pass through. */
export function startScoring(model: Model, rules: MatchRules, control: RunControl): BatchRun {
  const scorer = scorerFor(model, rules, control);
  const inputs = columnsReadBy(model);
  // The last batch has the reader's warnings.
  let last: RereadTable | undefined;
  let shared: Warning[] = [];
  let unshaped: Warning[] | undefined;
  return {
    addedColumns: scorer.addedColumns,
    async add(batch) {
      const positions = positionsOf(model, batch, rules);
      unshaped ??= shapeWarnings(model, batch);
      const { table } = (last = reread(batch, model, inputs, positions));
      shared = sharedColumnWarnings(
        inputs.map(({ name }, at) => ({ input: name, column: batch.columns[positions[at]].name })),
      );
      const isRead = new Set(positions);
      const columns = table.columns.map((column, at) => (isRead.has(at) ? column : passedThrough(column, model)));
      return scorer.add({ ...table, columns });
    },
    finish() {
      const findings = scorer.finish();
      return {
        ...findings,
        summary: [...findings.summary, ...(last && !unshaped?.length ? shapeReminder(model, last.table) : [])],
        warnings: [
          ...(unshaped ?? []),
          ...shared,
          ...(last?.warnings ?? []),
          ...findings.warnings.map((one) => withAdvice(one, model)),
        ],
        dismissedWarnings: last?.dismissed,
      };
    },
  };
}

/** Warns if a bare model scores records that lack the transforms it was fitted after. */
function bypassWarnings(pipeline: PipelineModel | undefined, done: readonly AppliedTransform[]): Warning[] {
  const remainder = pipeline && remainderOf(pipeline, done);
  if (remainder?.kind !== "pipeline" || remainder.transforms.length === 0) return [];
  const methods = methodsOf(remainder.transforms);
  const message = msg`The model was fitted after ${methods}, and these records are not known to have been through that. If they are raw, the results are wrong: score them with fit.pipeline, which holds those steps, in place of fit.model.`;
  return [warning("transforms-not-applied", message)];
}

/** Applies a model to a table, skipping transforms already applied. `callerModel` finds its pipeline by identity. */
export async function scoreTable(
  whole: Model,
  table: Table,
  rules: MatchRules,
  control: RunControl,
  callerModel?: unknown,
): Promise<Findings> {
  const done = transformsIn(lineageOf(table));
  const model = remainderOf(whole, done);
  const scorer = startScoring(model, rules, control);
  await scorer.add(table);
  const findings = scorer.finish();
  const pipeline = pipelineBehind(callerModel);
  const own = (whole.kind === "pipeline" ? whole : pipeline)?.transforms ?? [];
  const skipped = "Transforms that these records had already been through were not applied again.";
  return {
    ...findings,
    summary: [...findings.summary, ...(model === whole ? [] : [skipped])],
    warnings: [...findings.warnings, ...bypassWarnings(pipeline, done), ...rescaledWarnings(model, own, done)],
    // A pipeline leaves its columns under its own names.
    transforms: transformsLeftBy(model).map((stored) => {
      return { stored, applied: model.kind === "pipeline" ? stored : asApplied(stored, table, rules) };
    }),
  };
}
