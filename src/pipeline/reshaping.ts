// A model cannot carry a step that makes other rows, such as totals by customer. It remembers that there was one, so that
// scoring can say what records it takes.

import { commandName, joined, msg, type Text } from "../base/message.ts";
import { namesOf } from "../base/names.ts";
import { detailOf, Refusal, type Warning, warning } from "../base/problems.ts";
import { unpaced } from "../base/task.ts";
import { listed } from "../base/words.ts";
import type { Model } from "../models/model.ts";
import type { Reshaping } from "../models/parts.ts";
import { isPredictive } from "../models/predictive.ts";
import { outputsOf } from "../models/transforms/kinds.ts";
import { codeKeys } from "../table/keys.ts";
import { findColumn, placeOf, type Table } from "../table/table.ts";
import type { Findings } from "./findings.ts";
import { lineageOf } from "./lineage.ts";

/** A table of other rows starts a lineage of its own. */
export function withNewLineage(input: Table, { table, rowShape }: Findings, method: string): Table {
  if (!rowShape) return table;
  const { steps, reshapedBy = [] } = lineageOf(input);
  const lost = steps.flatMap(({ method: earlier, transforms, uncarried }) => {
    const made = [...transforms.flatMap(({ applied }) => namesOf(outputsOf(applied))), ...(uncarried?.columns ?? [])];
    return made.length > 0 ? { method: earlier, rows: listed(made, { most: 5 }) } : [];
  });
  const all = [...reshapedBy, ...lost, ...(rowShape === "same" ? [] : [{ method, ...rowShape }])];
  const origin = { ...table, lineage: undefined };
  return all.length === 0 ? origin : { ...origin, lineage: { origin, steps: [], reshapedBy: all } };
}

/** Only a model that gives a result for each record needs it. */
export function withReshaping<M extends Model>(model: M, { lineage }: Table): M {
  const reshapedBy = lineage?.reshapedBy;
  return reshapedBy && (isPredictive(model) || model.kind === "kmeans") ? { ...model, reshapedBy } : model;
}

const reshapingOf = (model: Model): readonly Reshaping[] =>
  (model.kind === "pipeline" ? model.final : model).reshapedBy ?? [];

function shapeSentences(steps: readonly Reshaping[]): Text {
  const made = steps.map(({ method, rows }) => msg`${rows} (${commandName(method)})`);
  return msg`The model was fitted to a reshaped table, with ${joined(made, ", and then ")}. New records must go through ${steps.length === 1 ? "that step" : "those steps"} before they are scored, as a recipe can do.`;
}

/** Says which shape is needed, where records lack a model's inputs. */
export function withShapeAdvice(error: unknown, model: Model): unknown {
  const steps = reshapingOf(model);
  if (steps.length === 0 || !(error instanceof Refusal) || error.code !== "unmatched-inputs") return error;
  return new Refusal(error.code, msg`${shapeSentences(steps)} ${detailOf(error)}`, error.option);
}

/** Raw records may have the same column names as their totals. Keys that repeat give them away. */
export function shapeWarnings(model: Model, table: Table): Warning[] {
  const steps = reshapingOf(model);
  const { keys = [] } = steps.findLast((step) => step.keys) ?? {};
  const columns = keys.flatMap((name) => findColumn(table, name) ?? []);
  if (keys.length === 0 || columns.length < keys.length || table.lineage?.reshapedBy) return [];
  const { rowCount } = table;
  if (unpaced(codeKeys([{ columns, rowCount }], { matchCase: true })).firstRows.length === rowCount) return [];
  const message = msg`Several rows of ${placeOf(table.source)} have the same ${listed(keys)}, so they seem to be raw records, whose results mean nothing. ${shapeSentences(steps)}`;
  return [warning("records-not-shaped", message)];
}

/** For the summary, where it is not known what the records have been through. */
export function shapeReminder(model: Model, table: Table): Text[] {
  const steps = reshapingOf(model);
  return steps.length === 0 || table.lineage?.reshapedBy ? [] : [shapeSentences(steps)];
}
