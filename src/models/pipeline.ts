import * as z from "zod";
import { commandName, listedTexts, msg, type Text } from "../base/message.ts";
import { foldName, namesOf } from "../base/names.ts";
import { type Warning, warning } from "../base/problems.ts";
import { listed, quoted } from "../base/words.ts";
import { type ColumnSpec, type Input, onePerColumn, specOf } from "./inputs.ts";
import { type KmeansModel, kmeansModelSchema } from "./kmeans.ts";
import { MODEL_STAMP, type ModelBase, modelBaseShape } from "./parts.ts";
import { PREDICTIVE_KINDS, type PredictiveModel } from "./predictive.ts";
import { keepsInputs, kindOf, outputsOf, TRANSFORM_KINDS, type TransformModel } from "./transforms/kinds.ts";
import { routeTo } from "./transforms/wiring.ts";

export type FinalModel = PredictiveModel | KmeansModel | TransformModel;

/** A model with the transforms that make its inputs, so that it scores raw records. */
export interface PipelineModel extends Omit<ModelBase, "inputs"> {
  readonly kind: "pipeline";
  /** The raw columns. */
  readonly inputs: readonly Pick<ColumnSpec, "name" | "type">[];
  /** In order. Each finds its inputs by name among the raw columns and what the earlier ones made. */
  readonly transforms: readonly TransformModel[];
  readonly final: FinalModel;
  /** The transforms that changed the target's meaning. Reported to the user; predictions are not transformed back. */
  readonly targetTransforms?: readonly TransformModel[];
}

const FINAL_KINDS = { ...PREDICTIVE_KINDS, ...TRANSFORM_KINDS, kmeans: { schema: kmeansModelSchema } };

export function canBeFinal(model: { readonly kind: string }): model is FinalModel {
  return Object.hasOwn(FINAL_KINDS, model.kind);
}

/** Unlike a union, this says what is wrong inside a model of a known kind. */
function oneOf<M>(kinds: Readonly<Record<string, { readonly schema: z.ZodType<M> }>>): z.ZodType<M> {
  return z.looseObject({ kind: z.enum(Object.keys(kinds)) }).transform((value, context) => {
    const parsed = kinds[value.kind].schema.safeParse(value);
    for (const { path, message } of parsed.error?.issues ?? []) context.addIssue({ code: "custom", path, message });
    return parsed.data ?? z.NEVER;
  });
}

/** Every model finds its inputs, and no column takes the name of another. */
export function isWired({
  inputs,
  transforms,
  final,
}: Pick<PipelineModel, "inputs" | "transforms" | "final">): boolean {
  let names = inputs.map(({ name }) => name);
  const findsInputs = (model: FinalModel): boolean => {
    const present = new Set(names);
    const areDistinct = new Set(names.map(foldName)).size === names.length;
    return areDistinct && model.inputs.every(({ name }) => present.has(name));
  };
  for (const transform of transforms) {
    if (!findsInputs(transform)) return false;
    const made = namesOf(outputsOf(transform));
    const replaced = new Set(
      kindOf(transform).replacesByName ? made : keepsInputs(transform) ? [] : namesOf(transform.inputs),
    );
    names = [...names.filter((name) => !replaced.has(name)), ...made];
  }
  return findsInputs(final);
}

const keepsRows = (model: TransformModel): boolean =>
  model.inputs.every((input) => !("treatment" in input) || input.treatment !== "delete");

export const pipelineModelSchema: z.ZodType<PipelineModel> = z
  .strictObject({
    ...modelBaseShape,
    kind: z.literal("pipeline"),
    inputs: z.array(z.strictObject({ name: z.string(), type: z.enum(["number", "text", "date", "boolean"]) })),
    transforms: z.array(oneOf(TRANSFORM_KINDS).refine(keepsRows, "it deletes rows")),
    final: oneOf<FinalModel>(FINAL_KINDS),
    targetTransforms: z.array(oneOf(TRANSFORM_KINDS)).min(1).optional(),
  })
  .refine(isWired, "its transforms do not lead from its inputs to those of its final model");

/** Wraps a model with the parts of the transforms that it needs, or returns it as it is if there are none. */
export function pipelineOf(
  transforms: readonly TransformModel[],
  final: FinalModel,
  targetTransforms: readonly TransformModel[] = [],
): PipelineModel | FinalModel {
  const route = routeTo(onePerColumn<Input | ColumnSpec>(final.inputs).map(specOf), transforms);
  if (route.transforms.length + targetTransforms.length === 0) return final;
  return {
    ...MODEL_STAMP,
    method: final.method,
    kind: "pipeline",
    inputs: route.needs.map(({ name, type }) => ({ name, type })),
    transforms: route.transforms,
    final,
    ...(targetTransforms.length > 0 && { targetTransforms }),
  };
}

/** "transform missing and transform rescale". */
export const methodsOf = (transforms: readonly TransformModel[]): Text =>
  listedTexts([...new Set(transforms.map(({ method }) => method))].map(commandName));

export function targetWarnings(target: string, transforms: readonly TransformModel[] = []): Warning[] {
  if (transforms.length === 0) return [];
  const sources = transforms[0].inputs.map(({ name }) => quoted(name));
  const how =
    sources.join() === quoted(target) ? "changed" : sources.length > 0 ? `made from ${listed(sources)}` : "made";
  const methods = methodsOf(transforms);
  const last = transforms[transforms.length - 1];
  const meaning =
    kindOf(last).targetMeaning?.(last, transforms.length === 1) ?? "not in the terms of the data as it was read.";
  const message = msg`The target ${quoted(target)} was ${how} by ${methods}, so the results are ${meaning}`;
  return [warning("target-transformed", message)];
}
