import * as z from "zod";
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

const KINDS = {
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

/** A model of a target. */
export type PredictiveModel = z.output<(typeof KINDS)[keyof typeof KINDS]["schema"]>;

export const PREDICTIVE_KINDS: Readonly<Record<PredictiveModel["kind"], PredictiveKind<PredictiveModel>>> = KINDS;

export const isPredictive = (model: { readonly kind: string }): model is PredictiveModel =>
  Object.hasOwn(KINDS, model.kind);

export const predictCases: Predictor<PredictiveModel> = async (model, cases, pace) => {
  const predictions = await PREDICTIVE_KINDS[model.kind].predict(model, cases, pace);
  return "classes" in model.target
    ? atOriginalRate(model.target, predictions)
    : fromLogScale(model.target, predictions);
};
