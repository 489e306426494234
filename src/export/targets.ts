import type { KmeansModel } from "../models/kmeans.ts";
import type { KnnModel } from "../models/knn.ts";
import type { Model } from "../models/model.ts";
import { isPredictive, type PredictiveModel } from "../models/predictive.ts";
import type { ExportOptions } from "./options.ts";

export type ExportedModel = Exclude<PredictiveModel, KnnModel> | KmeansModel;

export function hasArithmetic(model: Model): model is ExportedModel {
  return model.kind === "kmeans" || (isPredictive(model) && model.kind !== "knn");
}

/** What a model can be exported as. */
export function targetsOf(model: Model): ExportOptions["as"][] {
  const final = model.kind === "pipeline" ? model.final : model;
  if (!hasArithmetic(final)) return [];
  if (final.kind === "blend") {
    const ofMembers = final.members.map((member) => targetsOf(member.model));
    return (["formula", "sql"] as const).filter((target) => ofMembers.every((own) => own.includes(target)));
  }
  return final.kind === "forest" || final.kind === "boost" ? ["sql"] : ["formula", "sql", "pmml"];
}
