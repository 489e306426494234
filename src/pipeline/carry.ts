import { commandName, msg, type Text } from "../base/message.ts";
import { namesOf } from "../base/names.ts";
import { type Warning, warning } from "../base/problems.ts";
import { listed, quoted } from "../base/words.ts";
import { type ColumnSpec, specOf } from "../models/inputs.ts";
import type { Model } from "../models/model.ts";
import { canBeFinal, isWired, methodsOf, type PipelineModel, pipelineOf, targetWarnings } from "../models/pipeline.ts";
import { isTransform, keepsInputs, kindOf, outputsOf, type TransformModel } from "../models/transforms/kinds.ts";
import { routeTo } from "../models/transforms/wiring.ts";
import { columnsReadBy } from "../models/usage.ts";
import { columnNames } from "../table/table.ts";
import { type AppliedTransform, type Lineage, transformsIn, transformsLeftBy } from "./lineage.ts";
import { spellingsIn, withoutSpellings, withSpellings } from "./spellings.ts";

/** Target leakage: inputs derived from the same raw column as the target. */
function leakWarnings(model: Model, target: ColumnSpec, all: readonly TransformModel[]): Warning[] {
  if (!canBeFinal(model)) return [];
  // Columns that were looked up share their key, but say no more of each other than any columns of one table.
  const transforms = all.filter((one) => !(kindOf(one).keepsValues && keepsInputs(one)));
  const sources = new Set(namesOf(routeTo([target], transforms).needs));
  const leaking = namesOf(
    model.inputs.filter((input) => routeTo([specOf(input)], transforms).needs.some(({ name }) => sources.has(name))),
  );
  if (leaking.length === 0) return [];
  const message = msg`The target ${quoted(target.name)} and ${leaking.length === 1 ? "the input" : "the inputs"} ${listed(leaking.map(quoted))} come from the same column of the data, so the model is given the answer, and its errors are far too small. Leave ${leaking.length === 1 ? "that input" : "those inputs"} out with --exclude, or leave the target out of the transform.`;
  return [warning("target-leak", message)];
}

function filledWarnings(target: ColumnSpec, done: readonly AppliedTransform[]): Warning[] {
  const transforms = done.map(({ applied }) => applied);
  const isFilled = done.some(({ filled = [] }, at) => {
    return routeTo([target], transforms.slice(at + 1)).needs.some(({ name }) => filled.includes(name));
  });
  if (!isFilled) return [];
  const message = `An earlier step filled the gaps in the target ${quoted(target.name)}, so the model is fitted to values that were made up, and judged by them. Leave the target out of that step, and rows without it are left out here.`;
  return [{ code: "target-filled", message }];
}

/** Inputs that depend on a column which the model cannot make, though an earlier step did. */
function uncarriedWarnings(model: Model, { steps }: Lineage): Warning[] {
  if (!canBeFinal(model) || isTransform(model)) return [];
  return steps.flatMap(({ method, uncarried }, at) => {
    if (!uncarried) return [];
    const later = transformsIn({ steps: steps.slice(at + 1) }).map(({ applied }) => applied);
    const needed = namesOf(routeTo(columnsReadBy(model), later).needs).filter((name) =>
      uncarried.columns.includes(name),
    );
    if (needed.length === 0) return [];
    const message = msg`The model cannot look up ${listed(needed)} for new records: ${uncarried.reason}. Take them through ${commandName(method)} before they are scored, as a recipe can do.`;
    return warning("lookup-not-carried", message);
  });
}

/** Sorts the inputs into the order they were read in, which matching by position relies on. */
function inReadOrder(model: PipelineModel, { origin }: Lineage): PipelineModel {
  const places = new Map(origin?.columns.map(({ name }, at) => [name, at]));
  const placeOf = ({ name }: { name: string }): number => places.get(name) ?? places.size;
  return { ...model, inputs: model.inputs.toSorted((a, b) => placeOf(a) - placeOf(b)) };
}

/** The summary sentence on the stored pipeline. */
export function pipelineSummary(model: Model, { origin }: Lineage): Text[] {
  const transforms = model.kind === "pipeline" ? model.transforms : [];
  // A transform is seldom stored on its own, so its report need not say it.
  if (transforms.length === 0 || transformsLeftBy(model).length > 0) return [];
  const added = origin ? namesOf(model.inputs).filter((name) => !columnNames(origin).includes(name)) : [];
  const lookedUp = transforms.flatMap((one) => (kindOf(one).withoutTable ? namesOf(outputsOf(one)) : []));
  const besides = added.length > 0 ? `, once they also have ${listed(added)}, which it cannot make` : "";
  return [
    msg`The stored model carries ${methodsOf(transforms)} from earlier steps, so it takes new records as they come${besides}.`,
    ...(lookedUp.length > 0 ? [`It looks up ${listed(lookedUp)} in a copy of the second table as that is now.`] : []),
  ];
}

const NOT_CARRIED: Warning = {
  code: "transforms-not-carried",
  message:
    "The model cannot carry the earlier transforms, since two of the columns on the way have the same name. Transform new records before scoring them, or rename the column in the data.",
};

/** The pipeline of each fitted model that needs transforms. Keyed by identity, so a copy of the model has none. */
const pipelines = new WeakMap<object, PipelineModel>();

export const pipelineBehind = (model: unknown): PipelineModel | undefined =>
  typeof model === "object" && model !== null ? pipelines.get(model) : undefined;

/** Wraps a model in a pipeline with the earlier transforms that it depends on. Without any, returns the model. */
export function carry(fitted: Model, lineage: Lineage): { pipeline: Model; warnings: Warning[] } {
  const done = transformsIn(lineage);
  const transforms = done.map(({ applied }) => withoutSpellings(applied));
  const warnings = uncarriedWarnings(fitted, lineage);
  if (transforms.length === 0) return { pipeline: fitted, warnings };
  const target = "target" in fitted ? ({ name: fitted.target.name, type: "number" } as const) : undefined;
  const ofTarget = routeTo(target ? [target] : [], transforms).transforms.filter(
    (one) => !kindOf(one).editsInPlace && !kindOf(one).keepsValues,
  );
  if (target)
    warnings.push(
      ...leakWarnings(fitted, target, transforms),
      ...targetWarnings(target.name, ofTarget),
      ...filledWarnings(target, done),
    );
  const model = canBeFinal(fitted) ? pipelineOf(transforms, withoutSpellings(fitted), ofTarget) : fitted;
  if (model.kind !== "pipeline") return { pipeline: fitted, warnings };
  if (!isWired(model)) return { pipeline: fitted, warnings: [...warnings, NOT_CARRIED] };
  const pipeline = withSpellings(inReadOrder(model, lineage), [
    ...[...lineage.steps.map((step) => step.model), fitted].flatMap((one) => one?.spellings ?? []),
    ...(lineage.origin ? spellingsIn(lineage.origin) : []),
  ]);
  pipelines.set(fitted, pipeline);
  return { pipeline, warnings };
}
