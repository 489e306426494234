import { canonicalJson } from "../base/canonical.ts";
import { namesOf } from "../base/names.ts";
import { Refusal, type Warning } from "../base/problems.ts";
import { listed, quoted } from "../base/words.ts";
import type { ColumnSpec } from "../models/inputs.ts";
import type { Model } from "../models/model.ts";
import type { Reshaping } from "../models/parts.ts";
import { pipelineOf } from "../models/pipeline.ts";
import { isTransform, kindOf, outputsOf, type TransformModel } from "../models/transforms/kinds.ts";
import { narrowed } from "../models/transforms/wiring.ts";
import type { Unchecked } from "../options/resolve.ts";
import type { Table } from "../table/table.ts";
import { withoutSpellings, withSpellings } from "./spellings.ts";

/** One transform that a table has been through. */
export interface AppliedTransform {
  /** As stored, which is how it is recognised inside a model. */
  readonly stored: TransformModel;
  /** With its inputs renamed to the table's own columns. */
  readonly applied: TransformModel;
  /** The columns in which it imputed values, if known. */
  readonly filled?: readonly string[];
}

export interface LineageStep {
  readonly method: string;
  /** The raw options, so that the step can be refitted on other rows. */
  readonly options: Unchecked;
  readonly model?: Model;
  /** The transforms whose columns it left in the table. */
  readonly transforms: readonly AppliedTransform[];
  /** The columns that it added and that a model cannot make again, and why. */
  readonly uncarried?: { readonly columns: readonly string[]; readonly reason: string };
}

/** The steps that led from the table as read to this one. */
export interface Lineage {
  /** Absent where the steps ran in another process. */
  readonly origin?: Table;
  readonly steps: readonly LineageStep[];
  /** Where the origin was not read, but made of other rows. */
  readonly reshapedBy?: readonly Reshaping[];
}

// Declared here because it holds models, which the table's own layer does not know.
declare module "../table/table.ts" {
  interface Table {
    /** Absent from a table as it was read. */
    readonly lineage?: Lineage;
  }
}

export const lineageOf = (table: Table): Lineage => table.lineage ?? { origin: table, steps: [] };

export const transformsIn = ({ steps }: Lineage): AppliedTransform[] => steps.flatMap(({ transforms }) => transforms);

function canonical(model: TransformModel | undefined): string | undefined {
  const bare = model && { ...withoutSpellings(kindOf(model).withoutTable?.(model) ?? model), format: undefined };
  return bare && canonicalJson(bare);
}

/** Tests whether one of `done` made a column just as a model's transform would. Each matches a column only once. */
function matcherFor(done: readonly AppliedTransform[]): (transform: TransformModel, column: ColumnSpec) => boolean {
  const claimed = new Map(done.map((one) => [one, new Set<string>()]));
  return (transform, column) => {
    const own = canonical(narrowed(transform, [column]));
    const found = [...claimed].find(([{ stored, applied }, names]) => {
      if (stored.kind !== transform.kind || names.has(column.name)) return false;
      return [...new Set([stored, applied])].some((model) => canonical(narrowed(model, [column])) === own);
    });
    found?.[1].add(column.name);
    return found !== undefined;
  };
}

/** The model without those of its transforms that the table has already been through. */
export function remainderOf(model: Model, done: readonly AppliedTransform[]): Model {
  if (model.kind !== "pipeline" || done.length === 0) return model;
  const isDone = matcherFor(done);
  const pending = new Map<string, string>();
  let skipsAny = false;
  const transforms = model.transforms.flatMap((transform) => {
    const outputs = outputsOf(transform);
    const toDo = new Set(outputs.filter((column) => !isDone(transform, column)));
    const skipped = outputs.filter((column) => !toDo.has(column));
    const early = skipped.flatMap(({ sources }) => sources).find((name) => pending.has(name));
    if (early !== undefined) {
      const message = `${quoted(early)} has been through the model's ${transform.method}, but not through the ${pending.get(early)} that comes before it. Score the table as it was read.`;
      throw new Refusal("transforms-out-of-order", message, "model");
    }
    const rest = narrowed(transform, [...toDo]);
    // The rest would take a column's new values for its old ones.
    const changed = skipped.find(({ name }) => rest?.inputs.some((input) => input.name === name));
    if (changed) {
      const message = `${quoted(changed.name)} has been through only a part of the model's ${transform.method}. Score the table as it was read.`;
      throw new Refusal("transforms-out-of-order", message, "model");
    }
    skipsAny ||= skipped.length > 0;
    for (const { name } of toDo) pending.set(name, transform.method);
    return rest ?? [];
  });
  return skipsAny
    ? withSpellings(pipelineOf(transforms, model.final, model.targetTransforms), model.spellings ?? [])
    : model;
}

/** The transforms whose columns scoring with a model leaves in the table. */
export function transformsLeftBy(model: Model): TransformModel[] {
  const [earlier, final] = model.kind === "pipeline" ? [model.transforms, model.final] : [[], model];
  return isTransform(final) ? [...earlier, final] : [];
}

const asStored = (stored: TransformModel): AppliedTransform => ({ stored, applied: stored });

/** The lineage of a table that the user says has been through these models, in order. */
export function lineageAfter(models: readonly Model[]): Lineage {
  const steps: LineageStep[] = [];
  for (const model of models) {
    const transforms = transformsLeftBy(remainderOf(model, transformsIn({ steps }))).map(asStored);
    steps.push({ method: "score", options: { model }, model, transforms });
  }
  return { steps };
}

/** Warns of inputs rescaled in place by an earlier step. They keep their names, so nothing else would show it. */
export function rescaledWarnings(
  model: Model,
  own: readonly TransformModel[],
  done: readonly AppliedTransform[],
): Warning[] {
  const isOwn = matcherFor(own.map(asStored));
  const inputs = new Set(namesOf(model.inputs));
  const changed = done.flatMap(({ applied }) => {
    if (kindOf(applied).editsInPlace) return [];
    return outputsOf(applied).filter((column) => {
      return inputs.has(column.name) && column.sources.includes(column.name) && !isOwn(applied, column);
    });
  });
  if (changed.length === 0) return [];
  const message = `An earlier step rescaled ${listed([...new Set(namesOf(changed))])} in these records, in a way that the model does not carry. Unless the model was fitted to those same units, its results are wrong: score the table as it was read.`;
  return [{ code: "inputs-rescaled", message }];
}
