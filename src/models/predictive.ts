import * as z from "zod";
import { blendKind, type BlendOf } from "./blend.ts";
import { boostKind } from "./boost.ts";
import { atOriginalRate } from "./classes.ts";
import { discriminantKind } from "./discriminant.ts";
import { forestKind } from "./forest.ts";
import { knnKind } from "./knn.ts";
import { linearKind } from "./linear.ts";
import { fromLogScale } from "./log-scale.ts";
import { logisticKind } from "./logistic.ts";
import { multinomialKind } from "./multinomial.ts";
import { naiveBayesKind } from "./naive-bayes.ts";
import { neuralNetKind } from "./neural-net.ts";
import type { PredictiveKind, Predictor } from "./parts.ts";
import { treeKind } from "./tree.ts";

const SINGLE_KINDS = {
  linear: linearKind,
  logistic: logisticKind,
  multinomial: multinomialKind,
  discriminant: discriminantKind,
  knn: knnKind,
  "naive-bayes": naiveBayesKind,
  "neural-net": neuralNetKind,
  tree: treeKind,
  forest: forestKind,
  boost: boostKind,
};

export type SingleModel = z.output<(typeof SINGLE_KINDS)[keyof typeof SINGLE_KINDS]["schema"]>;
export type BlendModel = BlendOf<SingleModel>;

/** A model of a target. */
export type PredictiveModel = SingleModel | BlendModel;

const singleSchemas: z.ZodType<SingleModel>[] = Object.values(SINGLE_KINDS).map(({ schema }) => schema);

const KINDS = {
  ...SINGLE_KINDS,
  blend: blendKind<SingleModel>({
    schema: z.union(singleSchemas),
    predict: (...given) => predictCases(...given),
    usedInputs: (model) => PREDICTIVE_KINDS[model.kind].usedInputs?.(model) ?? new Set(model.inputs.keys()),
  }),
};

export const PREDICTIVE_KINDS: Readonly<Record<PredictiveModel["kind"], PredictiveKind<PredictiveModel>>> = KINDS;

export const isPredictive = (model: { readonly kind: string }): model is PredictiveModel =>
  Object.hasOwn(KINDS, model.kind);

export const predictCases: Predictor<PredictiveModel> = async (model, cases, pace) => {
  const predictions = await PREDICTIVE_KINDS[model.kind].predict(model, cases, pace);
  return "classes" in model.target
    ? atOriginalRate(model.target, predictions)
    : fromLogScale(model.target, predictions);
};
