import { commandName, msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { named } from "../../expression/build.ts";
import type { Arithmetic, CellTreatment, ModelOutput, Variable } from "../../expression/graph.ts";
import { type ColumnExpression, rawColumn, withSharedPositions } from "../../models/column-expressions.ts";
import { onePerColumn } from "../../models/inputs.ts";
import type { Model } from "../../models/model.ts";
import { isTransform, kindOf, outputsOf } from "../../models/transforms/kinds.ts";
import { columnsReadBy, pipelineInUse, usedInputs } from "../../models/usage.ts";
import { type ExportedModel, hasArithmetic } from "../targets.ts";
import { bayesResults } from "./bayes.ts";
import { blendResults } from "./blend.ts";
import { featureOf } from "./features.ts";
import { inputTreatments, transformTreatments } from "./treatments.ts";
import { boostResults, forestResults, treeResults } from "./trees.ts";
import {
  clusterResults,
  discriminantResults,
  linearResults,
  logisticResults,
  multinomialResults,
  networkResults,
} from "./weighted.ts";

/** The model that gives the results, after any transforms; or a refusal, if no language can express it. */
export function finalModelOf(model: Model): ExportedModel {
  const final = model.kind === "pipeline" ? model.final : model;
  if (hasArithmetic(final)) return final;
  const reason =
    final.kind === "knn"
      ? 'it has no equation, and searches all its training records for each prediction. Apply it with "score", or export another kind of model'
      : isTransform(final)
        ? msg`it transforms columns, and predicts nothing. Fit a model with --after, and the export of that model includes the transform`
        : msg`it continues a series, and does not score records one by one. Use "${commandName("forecast next")}"`;
  throw new Refusal("cannot-export", msg`A "${model.method}" model cannot be exported: ${reason}.`);
}

/** As in "the …": "predict linear" model of Price. */
export function subjectOf(model: Model): string {
  const final = finalModelOf(model);
  return `"${model.method}" model${final.kind === "kmeans" ? "" : ` of ${final.target.name}`}`;
}

function resultsOf(model: ExportedModel, features: readonly Variable[]): ModelOutput[] {
  switch (model.kind) {
    case "linear":
      return linearResults(model, features);
    case "logistic":
      return logisticResults(model, features);
    case "multinomial":
      return multinomialResults(model, features);
    case "discriminant":
      return discriminantResults(model, features);
    case "naive-bayes":
      return bayesResults(model, features);
    case "neural-net":
      return networkResults(model, features);
    case "tree":
      return treeResults(model, features);
    case "forest":
      return forestResults(model, features);
    case "boost":
      return boostResults(model, features);
    case "blend":
      // A member that has no arithmetic is refused by name.
      return blendResults(model, features, (member, own) => resultsOf(finalModelOf(member), own));
    case "kmeans":
      return clusterResults(model, features);
  }
}

/** All that `score` computes for a record, from its raw cells to its results. */
export function arithmeticOf(model: Model): Arithmetic {
  const final = finalModelOf(model);
  const used = usedInputs(final);
  const [columns, transforms] = [
    columnsReadBy(model),
    model.kind === "pipeline" ? pipelineInUse(model).transforms : [],
  ];
  const sources = new Map(columns.map(({ name }, at) => [name, withSharedPositions(rawColumn(name, at))]));
  const sourceOf = ({ name }: { readonly name: string }): ColumnExpression => {
    const source = sources.get(name);
    if (!source) throw new Error(`The model has no column ${name}.`);
    return source;
  };
  const [unread, treatments] = [new Set(sources.values()), new Array<CellTreatment>()];
  for (const transform of transforms) {
    const read = transform.inputs.map(sourceOf);
    for (const [at, source] of read.entries())
      if (unread.delete(source)) treatments.push(...transformTreatments(transform.inputs[at], source));
    const made = kindOf(transform).toExpression(transform, read);
    outputsOf(transform).forEach(({ name }, at) => sources.set(name, withSharedPositions(made[at])));
  }
  treatments.push(...onePerColumn(used).flatMap((input) => inputTreatments(input, sourceOf(input))));

  const byInput = new Map(used.map((input) => [input, featureOf(input, sourceOf(input))]));
  const features = final.inputs.map((input) => byInput.get(input) ?? named(input.name, null));
  const required = [...byInput].flatMap(([{ fill }, feature]) => (fill === undefined ? feature : []));
  const timed = used.filter((input) => input.type === "category" && input.from?.part === "hour");
  const inputs = columns.map(({ name, type }) => ({ name, type, hasTime: timed.some((one) => one.name === name) }));
  return { inputs, features, required, treatments, results: resultsOf(final, features) };
}
