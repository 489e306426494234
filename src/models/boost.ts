import * as z from "zod";
import { sumTrees } from "../algorithms/trees/walk.ts";
import { range } from "../base/arrays.ts";
import { softmaxProbabilities, twoClassProbabilities } from "./classes.ts";
import {
  type ModelBase,
  modelBaseShape,
  type PredictiveKind,
  type Predictor,
  type Target,
  targetSchema,
} from "./parts.ts";
import {
  CUTS_FAULT,
  cutsFitInputs,
  inputsOfTrees,
  predictionsFrom,
  type StoredTree,
  storedTreeSchema,
  VALUES_FAULT,
  valuesFit,
  widthFor,
} from "./stored-tree.ts";

/** The start, plus one leaf of each tree. The learning rate is already in the leaves. */
export interface BoostedScore {
  readonly start: number;
  readonly trees: readonly StoredTree[];
}

export interface BoostModel extends ModelBase {
  readonly kind: "boost";
  readonly target: Target;
  /** The number itself; or the log odds of success; or with more classes, a score for each, for softmax. */
  readonly scores: readonly BoostedScore[];
}

export function scoredClasses(target: Target): number[] {
  if (!("classes" in target)) return [];
  return widthFor(target) === 2 ? [target.success] : range(widthFor(target));
}

const schema = z
  .strictObject({
    ...modelBaseShape,
    kind: z.literal("boost"),
    target: targetSchema,
    scores: z.array(z.strictObject({ start: z.number(), trees: z.array(storedTreeSchema) })),
  })
  .refine(
    ({ scores, target }) => scores.length === (scoredClasses(target).length || 1),
    "its scores do not fit the target",
  )
  .refine(
    ({ scores, inputs }) => scores.every(({ trees }) => trees.every((tree) => cutsFitInputs(tree, inputs))),
    CUTS_FAULT,
  )
  .refine(
    ({ scores }) =>
      scores.every(({ trees }) => trees.every(({ input, leaves }) => valuesFit(leaves, input.length + 1, 1))),
    VALUES_FAULT,
  );

const predict: Predictor<BoostModel> = async ({ target, scores }, cases, pace) => {
  const trees = scores.flatMap((score, first) =>
    score.trees.map((splits) => ({ splits, leaves: splits.leaves, first })),
  );
  const totals = await sumTrees({ starts: scores.map(({ start }) => start), trees }, cases, pace);
  if (!("classes" in target)) return predictionsFrom(target, totals);
  if (totals.length > 1) return predictionsFrom(target, softmaxProbabilities(totals));
  return predictionsFrom(target, twoClassProbabilities(totals[0], target.success));
};

export const boostKind: PredictiveKind<BoostModel> = {
  schema,
  predict,
  usedInputs: ({ scores }) => inputsOfTrees(scores.flatMap(({ trees }) => trees)),
};
