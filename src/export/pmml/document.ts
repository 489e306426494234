import { msg } from "../../base/message.ts";
import { nameGiver } from "../../base/names.ts";
import { Refusal, type Warning } from "../../base/problems.ts";
import type { ModelOutput } from "../../expression/graph.ts";
import type { Model } from "../../models/model.ts";
import { arithmeticOf, finalModelOf, subjectOf } from "../arithmetic/describe.ts";
import type { ExportedModel } from "../targets.ts";
import { bayesBody } from "./bayes.ts";
import type { ModelElement, PmmlContext } from "./body.ts";
import { categoricalField, dataField, fieldsOf, type PmmlField } from "./fields.ts";
import { treeBody } from "./tree.ts";
import {
  clusteringBody,
  discriminantBody,
  linearBody,
  logisticBody,
  multinomialBody,
  networkBody,
} from "./weighted.ts";
import { apply, constantOf, documentText, element, type Element, fieldRef, ifGiven } from "./xml.ts";

function bodyOf(model: ExportedModel, setting: PmmlContext): ModelElement {
  switch (model.kind) {
    case "linear":
      return linearBody(model, setting);
    case "logistic":
      return logisticBody(model, setting);
    case "multinomial":
      return multinomialBody(model, setting);
    case "discriminant":
      return discriminantBody(model, setting);
    case "naive-bayes":
      return bayesBody(model, setting);
    case "neural-net":
      return networkBody(model, setting);
    case "tree":
      return treeBody(model, setting);
    case "kmeans":
      return clusteringBody(model, setting);
    default: {
      const message = msg`A "${model.method}" model cannot be exported as PMML, which is written for single models, not for ensembles of trees or blends. Use --as sql.`;
      throw new Refusal("cannot-export", message, "as");
    }
  }
}

/** Only a tree's own prediction can follow a cutoff. */
function cutoffOf(model: ExportedModel): { success: number; cutoff: number } | undefined {
  if (model.kind === "kmeans" || model.kind === "tree" || !("classes" in model.target)) return undefined;
  return model.target.classes.levels.length === 2 ? model.target : undefined;
}

export function pmmlWarnings(model: Model): Warning[] {
  const final = finalModelOf(model);
  if (final.kind !== "kmeans" && "log" in final.target) {
    const message = `In PMML this model's own prediction is the logarithm. Read the output field "predicted", which is in the units of ${final.target.name}.`;
    return [{ code: "log-in-output", message }];
  }
  const { cutoff = 0.5 } = cutoffOf(final) ?? {};
  const message = `In PMML a model's own prediction is the likelier class. Read the output field "predicted", which applies the cutoff of ${cutoff}.`;
  return cutoff === 0.5 ? [] : [{ code: "cutoff-in-output", message }];
}

function outputFields(
  model: ExportedModel,
  results: readonly ModelOutput[],
  { target, freeName }: PmmlContext,
  segmentId?: number,
): Element[] {
  const names = new Map(results.map(({ key, name }) => [key, freeName(name)]));
  const output = (key: string, attributes: Element["attributes"], content?: Element[]): Element =>
    element("OutputField", { name: names.get(key), optype: "continuous", dataType: "double", ...attributes }, content);
  const category = { optype: "categorical", dataType: "string" };
  if (model.kind === "kmeans") {
    return [
      output("predicted", { ...category, feature: "predictedValue" }),
      output("distance", { feature: "affinity" }),
      ...model.centers.map((_, at) => output(`distance:${at + 1}`, { feature: "affinity", value: at + 1 })),
    ];
  }
  // Unless it names the segment, a MiningModel's entityId is that of the segment, not of the leaf in it.
  const leaf = model.kind === "tree" ? [output("leaf", { ...category, feature: "entityId", segmentId })] : [];
  if (!("classes" in model.target)) {
    const { log } = model.target;
    if (!log) return [output("predicted", { feature: "predictedValue" }), ...leaf];
    const name = freeName("predicted_log");
    const value = apply("*", constantOf(log.smearing), apply("exp", fieldRef(name)));
    return [
      output("predicted", { name, feature: "predictedValue" }),
      output("predicted", { feature: "transformedValue" }, [ifGiven([name], value)]),
      ...leaf,
    ];
  }

  const [{ classes, success }, { values, dataType }, rule] = [model.target, target, cutoffOf(model)];
  const probabilities = [
    output("probability", { feature: "probability", value: values[success] }),
    ...values.map((value, at) =>
      output(`probability:${String(classes.levels[at])}`, { feature: "probability", value }),
    ),
  ];
  if (!rule)
    return [output("predicted", { ...category, dataType, feature: "predictedValue" }), ...probabilities, ...leaf];
  const probability = names.get("probability") ?? "";
  const isSuccess = apply("greaterOrEqual", fieldRef(probability), constantOf(rule.cutoff));
  const decision = apply("if", isSuccess, ...[success, 1 - success].map((at) => constantOf(values[at], dataType)));
  const attributes = { ...category, dataType, feature: "transformedValue" };
  return [...probabilities, output("predicted", attributes, [ifGiven([probability], decision)])];
}

function targetField(model: ExportedModel, freeName: (name: string) => string): PmmlField {
  if (model.kind === "kmeans") return { name: "", dataType: "string", values: [] };
  const name = freeName("log" in model.target ? `log(${model.target.name})` : model.target.name);
  return "classes" in model.target
    ? categoricalField(name, model.target.classes)
    : { name, dataType: "double", values: [] };
}

const unlessEmpty = (name: string, content: readonly Element[]): Element[] =>
  content.length === 0 ? [] : [element(name, {}, content)];

/** A model as a PMML 4.4 document. */
export function pmmlText(model: Model): string {
  const [final, arithmetic] = [finalModelOf(model), arithmeticOf(model)];
  const freeName = nameGiver(arithmetic.inputs.map(({ name }) => name));
  const target = targetField(final, freeName);
  const { data, mining, derived, features, used, guarded } = fieldsOf(model, final, arithmetic, freeName);
  const setting = { features, target, freeName };
  const body = bodyOf(final, setting);

  const isClustering = final.kind === "kmeans";
  const functionName = isClustering ? "clustering" : target.values.length > 0 ? "classification" : "regression";
  const targets = isClustering ? [] : [element("MiningField", { name: target.name, usageType: "target" })];
  const modelElement = (
    { name, attributes, content, derived: own = [] }: ModelElement,
    fields: readonly Element[],
    outputs: readonly Element[] = [],
    before: readonly Element[] = [],
  ): Element =>
    element(name, { functionName, algorithmName: model.method, ...attributes }, [
      element("MiningSchema", {}, [...fields, ...targets]),
      ...unlessEmpty("Output", outputs),
      ...unlessEmpty("LocalTransformations", [...before, ...own]),
      ...content,
    ]);

  const segmentId = guarded.length > 0 ? 1 : undefined;
  // Some model types would ignore a value that is still missing. As a segment, the model sees only complete records.
  const asSegment = (): ModelElement => {
    const tests = guarded.map((field) => element("SimplePredicate", { field, operator: "isNotMissing" }));
    const isWhole = tests.length > 1 ? element("CompoundPredicate", { booleanOperator: "and" }, tests) : tests[0];
    const inner = modelElement(
      body,
      used.map((name) => element("MiningField", { name })),
    );
    const segment = element("Segment", { id: segmentId }, [isWhole, inner]);
    const content = [element("Segmentation", { multipleModelMethod: "selectFirst" }, [segment])];
    return { name: "MiningModel", attributes: {}, content };
  };
  const outputs = outputFields(final, arithmetic.results, setting, segmentId);
  const fields = isClustering ? data : [...data, dataField(target)];
  return documentText(
    element("PMML", { xmlns: "http://www.dmg.org/PMML-4_4", version: "4.4" }, [
      element("Header", { description: `The ${subjectOf(model)}` }, [element("Application", { name: "Sheetminer" })]),
      element("DataDictionary", { numberOfFields: fields.length }, fields),
      modelElement(guarded.length > 0 ? asSegment() : body, mining, outputs, derived),
    ]),
  );
}
