import type { DiscriminantModel } from "../../models/discriminant.ts";
import type { KmeansModel } from "../../models/kmeans.ts";
import type { LinearModel } from "../../models/linear.ts";
import type { LogisticModel } from "../../models/logistic.ts";
import { type MultinomialModel, termsByClass } from "../../models/multinomial.ts";
import type { NeuralNetModel, StoredLayer } from "../../models/neural-net.ts";
import { type Factor, factorsOf, type FittedTerm } from "../../models/terms.ts";
import { sum } from "../../numeric/statistics.ts";
import { type ModelElement, classFactors, scaledFields, type PmmlContext } from "./body.ts";
import { derivedField } from "./derived.ts";
import { apply, element, type Element, fieldRef } from "./xml.ts";

/** A table for each class or for a number. An interaction or a power is a derived field, which every consumer reads. */
function regressionBody(
  tables: readonly { terms: readonly FittedTerm[]; shift?: number; targetCategory?: string }[],
  { features, freeName }: PmmlContext,
  normalizationMethod?: string,
): ModelElement {
  const [products, derived] = [new Map<string, string>(), new Array<Element>()];
  const valueOf = ({ input, level }: Factor): Element => {
    const { name: field, values } = features[input];
    return level === undefined ? fieldRef(field) : element("NormDiscrete", { field, value: values[level] });
  };
  const productField = (term: FittedTerm): string => {
    const [key, factors] = [JSON.stringify(factorsOf(term)), factorsOf(term).map(valueOf)];
    const name = products.get(key) ?? freeName(term.name);
    if (!products.has(key))
      derived.push(
        derivedField(
          name,
          factors.reduce((left, right) => apply("*", left, right)),
        ),
      );
    products.set(key, name);
    return name;
  };
  const content = tables.map(({ terms, shift = 0, targetCategory }) => {
    const [numeric, categorical]: Element[][] = [[], []];
    for (const term of terms) {
      const { input, level, coefficient } = term;
      if (input === undefined) continue;
      const { name, values } = features[input];
      if (term.times) numeric.push(element("NumericPredictor", { name: productField(term), coefficient }));
      else if (level === undefined) numeric.push(element("NumericPredictor", { name, coefficient }));
      else categorical.push(element("CategoricalPredictor", { name, value: values[level], coefficient }));
    }
    const intercept = sum(terms.flatMap(({ input, coefficient }) => (input === undefined ? coefficient : []))) + shift;
    return element("RegressionTable", { intercept, targetCategory }, [...numeric, ...categorical]);
  });
  return { name: "RegressionModel", attributes: { normalizationMethod }, content, derived };
}

export const linearBody = ({ terms }: LinearModel, setting: PmmlContext): ModelElement =>
  regressionBody([{ terms }], setting);

export function logisticBody({ terms, target }: LogisticModel, setting: PmmlContext): ModelElement {
  const [{ success }, { values }] = [target, setting.target];
  const ofSuccess = { terms, shift: Math.log(classFactors(target)[success]), targetCategory: values[success] };
  return regressionBody([ofSuccess, { terms: [], targetCategory: values[1 - success] }], setting, "logit");
}

export function multinomialBody(model: MultinomialModel, setting: PmmlContext): ModelElement {
  const tables = termsByClass(model).map((terms, index) => ({ terms, targetCategory: setting.target.values[index] }));
  return regressionBody(tables, setting, "softmax");
}

export function discriminantBody({ terms, target, functions }: DiscriminantModel, setting: PmmlContext): ModelElement {
  const [[names, derived], factors] = [scaledFields(terms, setting), classFactors(target)];
  const content = functions.map(({ constant, coefficients }, index) =>
    element(
      "RegressionTable",
      { intercept: constant + Math.log(factors[index]), targetCategory: setting.target.values[index] },
      coefficients.map((coefficient, at) => element("NumericPredictor", { name: names[at], coefficient })),
    ),
  );
  return { name: "RegressionModel", attributes: { normalizationMethod: "softmax" }, content, derived };
}

interface PmmlLayer {
  readonly activationFunction: string;
  readonly normalizationMethod?: string;
  /** An undefined weight means no connection. */
  readonly nodes: readonly { readonly bias: number; readonly weights: readonly (number | undefined)[] }[];
}

function plainLayer({ transfer, nodes }: StoredLayer): PmmlLayer {
  return { activationFunction: transfer === "linear" || transfer === "softmax" ? "identity" : transfer, nodes };
}

/** The stored output layer, and what makes the prediction or the probabilities of it. */
function outputLayers({ target, targetScale }: NeuralNetModel, last: StoredLayer): PmmlLayer[] {
  if (!("classes" in target)) {
    const { center = 0, scale = 1 } = targetScale ?? {};
    return [plainLayer(last), { activationFunction: "identity", nodes: [{ bias: center, weights: [scale] }] }];
  }
  const factors = classFactors(target);
  if (last.transfer === "softmax") {
    const nodes = last.nodes.map((node, index) => ({ ...node, bias: node.bias + Math.log(factors[index]) }));
    return [{ activationFunction: "identity", normalizationMethod: "softmax", nodes }];
  }
  // A tanh that is moved to the range 0 to 1 is the logistic function of twice its sum.
  const slope = last.transfer === "tanh" ? 2 : 1;
  const nodes = last.nodes.map(({ bias, weights }) => ({
    bias: slope * bias,
    weights: weights.map((one) => slope * one),
  }));
  const shares = factors.map((factor, index) => {
    return { bias: 0, weights: factors.map((_, from) => (from === index ? factor : undefined)) };
  });
  return [
    { activationFunction: "logistic", nodes },
    { activationFunction: "identity", normalizationMethod: "simplemax", nodes: shares },
  ];
}

const neuronId = (layer: number, node: number): string => `${layer}.${node + 1}`;

export function networkBody(model: NeuralNetModel, setting: PmmlContext): ModelElement {
  const [[names, derived], { name: field, values, dataType }] = [scaledFields(model.terms, setting), setting.target];
  const layers = [
    ...model.layers.slice(0, -1).map(plainLayer),
    ...outputLayers(model, model.layers[model.layers.length - 1]),
  ];
  const inputs = names.map((name, at) => {
    const value = element("DerivedField", { optype: "continuous", dataType: "double" }, [fieldRef(name)]);
    return element("NeuralInput", { id: neuronId(0, at) }, [value]);
  });
  const neurons = layers.map(({ nodes, ...attributes }, depth) => {
    const elements = nodes.map(({ bias, weights }, node) => {
      const connections = weights.flatMap((weight, at) => {
        return weight === undefined ? [] : element("Con", { from: neuronId(depth, at), weight });
      });
      return element("Neuron", { id: neuronId(depth + 1, node), bias }, connections);
    });
    return element("NeuralLayer", { numberOfNeurons: nodes.length, ...attributes }, elements);
  });
  const meanings =
    values.length === 0 ? [fieldRef(field)] : values.map((value) => element("NormDiscrete", { field, value }));
  const outputs = meanings.map((meaning, at) => {
    const value = element("DerivedField", { optype: values.length === 0 ? "continuous" : "categorical", dataType }, [
      meaning,
    ]);
    return element("NeuralOutput", { outputNeuron: neuronId(layers.length, at) }, [value]);
  });
  return {
    name: "NeuralNetwork",
    attributes: { activationFunction: layers[0].activationFunction, numberOfLayers: layers.length },
    content: [
      element("NeuralInputs", { numberOfInputs: inputs.length }, inputs),
      ...neurons,
      element("NeuralOutputs", { numberOfOutputs: outputs.length }, outputs),
    ],
    derived,
  };
}

export function clusteringBody({ terms, centers }: KmeansModel, setting: PmmlContext): ModelElement {
  const [names, derived] = scaledFields(terms, setting);
  const clusters = centers.map((center, at) => {
    const coordinates = element("Array", { n: center.length, type: "real" }, center.join(" "));
    return element("Cluster", { id: at + 1, name: at + 1 }, [coordinates]);
  });
  return {
    name: "ClusteringModel",
    attributes: { modelClass: "centerBased", numberOfClusters: centers.length },
    content: [
      element("ComparisonMeasure", { kind: "distance" }, [element("euclidean")]),
      ...names.map((field) => element("ClusteringField", { field, compareFunction: "absDiff" })),
      ...clusters,
    ],
    derived,
  };
}
