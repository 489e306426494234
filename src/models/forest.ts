import * as z from "zod";
import { sumTrees } from "../algorithms/trees/walk.ts";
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
  nodeEstimates,
  predictionsFrom,
  type StoredTree,
  storedTreeSchema,
  VALUES_FAULT,
  valuesFit,
  widthFor,
} from "./stored-tree.ts";

export interface ForestModel extends ModelBase {
  readonly kind: "forest";
  readonly target: Target;
  /** The prediction is the mean of their leaves' numbers or class shares. */
  readonly trees: readonly StoredTree[];
}

const schema = z
  .strictObject({
    ...modelBaseShape,
    kind: z.literal("forest"),
    target: targetSchema,
    trees: z.array(storedTreeSchema).min(1),
  })
  .refine(({ trees, inputs }) => trees.every((tree) => cutsFitInputs(tree, inputs)), CUTS_FAULT)
  .refine(
    ({ trees, target }) => trees.every(({ input, leaves }) => valuesFit(leaves, input.length + 1, widthFor(target))),
    VALUES_FAULT,
  );

const predict: Predictor<ForestModel> = async ({ target, trees }, cases, pace) => {
  const parts = trees.map((splits) => ({ splits, leaves: nodeEstimates(splits.leaves), first: 0 }));
  const totals = await sumTrees({ starts: trees[0].leaves.map(() => 0), trees: parts }, cases, pace);
  return predictionsFrom(
    target,
    totals.map((list) => list.map((total) => total / trees.length)),
  );
};

export const forestKind: PredictiveKind<ForestModel> = {
  schema,
  predict,
  usedInputs: ({ trees }) => inputsOfTrees(trees),
};
