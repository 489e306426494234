import { groupBy } from "../../base/arrays.ts";
import { namesOf } from "../../base/names.ts";
import {
  constant,
  constants,
  either,
  equals,
  exp,
  firstEqual,
  logistic,
  minus,
  named,
  negate,
  pick,
  scaler,
  square,
  sum,
  times,
} from "../../expression/build.ts";
import type { Expression, ModelOutput, Variable } from "../../expression/graph.ts";
import type { DiscriminantModel } from "../../models/discriminant.ts";
import type { KmeansModel } from "../../models/kmeans.ts";
import type { LinearModel } from "../../models/linear.ts";
import type { LogisticModel } from "../../models/logistic.ts";
import { type MultinomialModel, termsByClass } from "../../models/multinomial.ts";
import type { NeuralNetModel, StoredLayer } from "../../models/neural-net.ts";
import type { ScaledTerm } from "../../models/scaling.ts";
import { type Factor, factorName, factorsOf, type Term } from "../../models/terms.ts";
import { levelLabel, levelLabels } from "../../table/categories.ts";
import { classResults, forClasses, fromLogOdds, numberResults, softmax } from "./results.ts";

// Models built from weighted sums of terms: regressions, discriminant analysis, neural networks and k-means.

/** A category's coefficient is looked up, so that a thousand levels still make one term. `suffix` ends the titles. */
function weightedTerms(
  { inputs, terms }: Pick<LogisticModel, "inputs" | "terms">,
  features: readonly Variable[],
  suffix = "",
): Expression {
  const firstDummy = (term: Term): number => factorsOf(term).findIndex(({ level }) => level !== undefined);
  const plain = terms.filter((term) => firstDummy(term) < 0);
  const values = plain.map(({ coefficient }) => coefficient);
  const table = constants(`Coefficients${suffix}`, "Term", namesOf(plain), [["Coefficient", values]]);
  const withFactors = (value: Expression, factors: readonly Factor[]): Expression =>
    factors.reduce((product, factor) => times(product, termValue(factor, features)), value);
  // Terms that differ only in the level of their first dummy share a table.
  const keyOf = (term: Term): string =>
    JSON.stringify(factorsOf(term).map((factor, at) => (at === firstDummy(term) ? factor.input : factor)));
  const parts = [...groupBy(terms, keyOf).values()].flatMap((own) => {
    const [factors, at] = [factorsOf(own[0]), firstDummy(own[0])];
    const input = at < 0 ? undefined : inputs[factors[at].input];
    if (input?.type !== "category")
      return own.map((term) => withFactors(constant(table, plain.indexOf(term)), factors));
    const [labels, byLevel] = [levelLabels(input.categories), input.categories.levels.map(() => 0)];
    for (const term of own) byLevel[factorsOf(term)[at].level ?? 0] += term.coefficient;
    const others = factors.toSpliced(at, 1);
    const title = `Coefficients of ${[input.name, ...others.map((one) => factorName(inputs, one))].join("*")}${suffix}`;
    return withFactors(
      pick(features[factors[at].input], constants(title, "Category", labels, [["Coefficient", byLevel]])),
      others,
    );
  });
  return parts.length > 0 ? sum(parts) : 0;
}

export function linearResults(model: LinearModel, features: readonly Variable[]): ModelOutput[] {
  return numberResults(model.target, weightedTerms(model, features));
}

export function logisticResults(model: LogisticModel, features: readonly Variable[]): ModelOutput[] {
  return classResults(model.target, fromLogOdds(model.target, named("Log odds", weightedTerms(model, features))));
}

export function multinomialResults(model: MultinomialModel, features: readonly Variable[]): ModelOutput[] {
  const [{ inputs, target }, byClass] = [model, termsByClass(model)];
  const scores = forClasses(target, "Score", (index) =>
    weightedTerms({ inputs, terms: byClass[index] }, features, `, for ${levelLabel(target.classes, index)}`),
  );
  return classResults(target, softmax(target, scores));
}

function termValue({ input, level }: Partial<Factor>, features: readonly Variable[]): Expression {
  if (input === undefined) return 1;
  return level === undefined ? features[input] : either(equals(features[input], level + 1), 1, 0);
}

function scaledTerms(terms: readonly ScaledTerm[], features: readonly Variable[]): Variable[] {
  const scale = scaler("Scales of the terms", namesOf(terms), terms);
  return terms.map((term, row) => named(`${term.name}, scaled`, scale(termValue(term, features), row)));
}

/** One sum for each node. */
function weightedSums(
  title: string,
  names: readonly string[],
  nodes: StoredLayer["nodes"],
  signals: readonly Variable[],
): Expression[] {
  const columns = nodes.map(({ bias, weights }, at) => [names[at], [bias, ...weights]] as const);
  const table = constants(title, "Term", ["Constant", ...namesOf(signals)], columns);
  return nodes.map((_, node) => {
    return sum([constant(table, 0, node), ...signals.map((value, at) => times(constant(table, at + 1, node), value))]);
  });
}

export function discriminantResults(model: DiscriminantModel, features: readonly Variable[]): ModelOutput[] {
  const { target, terms, functions } = model;
  const nodes = functions.map((one) => ({ bias: one.constant, weights: one.coefficients }));
  const labels = levelLabels(target.classes);
  const sums = weightedSums("Classification functions", labels, nodes, scaledTerms(terms, features));
  const scores = forClasses(target, "Score", (index) => sums[index]);
  return classResults(target, softmax(target, scores));
}

/** Not every database has tanh, which is a logistic curve of twice the height and slope. */
function activated({ transfer }: StoredLayer, total: Variable): Expression {
  if (transfer === "logistic") return logistic(total);
  return transfer === "tanh" ? minus(times(2, logistic(times(2, total))), 1) : total;
}

/** The log of an output that is moved to the range 0 to 1. It stays finite where that output rounds to 0. */
function logOfOutput({ transfer }: StoredLayer, total: Variable): Expression {
  const logOdds = transfer === "tanh" ? times(2, total) : total;
  const rest: Expression = { op: "ln", of: sum([1, exp(negate({ op: "abs", of: logOdds }))]) };
  return minus(either({ test: "<", left: total, right: 0 }, logOdds, 0), rest);
}

export function networkResults(model: NeuralNetModel, features: readonly Variable[]): ModelOutput[] {
  const { target, layers, targetScale: { center, scale } = { center: 0, scale: 1 } } = model;
  const sumsOf = (title: string, names: string[], layer: StoredLayer, signals: readonly Variable[]): Variable[] =>
    weightedSums(title, names, layer.nodes, signals).map((total, at) => named(`Sum into ${names[at]}`, total));

  let signals = scaledTerms(model.terms, features);
  for (const [depth, layer] of layers.slice(0, -1).entries()) {
    const names = layer.nodes.map((_, node) => `H${depth + 1}.${node + 1}`);
    const totals = sumsOf(`Weights of hidden layer ${depth + 1}`, names, layer, signals);
    signals = totals.map((total, node) => named(names[node], activated(layer, total)));
  }
  const last = layers[layers.length - 1];
  const outputs = "classes" in target ? levelLabels(target.classes) : [target.name];
  const totals = sumsOf("Weights of the output layer", outputs, last, signals);
  if (!("classes" in target)) {
    const table = constants("Scale of the target", "Setting", ["Centre", "Scale"], [["Value", [center, scale]]]);
    return numberResults(target, sum([constant(table, 0), times(constant(table, 1), activated(last, totals[0]))]));
  }
  const scores =
    last.transfer === "softmax" ? totals : forClasses(target, "Score", (index) => logOfOutput(last, totals[index]));
  return classResults(target, softmax(target, scores));
}

export function clusterResults({ terms, centers }: KmeansModel, features: readonly Variable[]): ModelOutput[] {
  const scaled = scaledTerms(terms, features);
  const columns = centers.map((center, at) => [`Cluster ${at + 1}`, center] as const);
  const table = constants("Centres", "Term", namesOf(scaled), columns);
  const distances = centers.map((_, at) => {
    const squares = scaled.map((value, row) => square(minus(value, constant(table, row, at))));
    return named(`Distance to ${at + 1}`, { op: "sqrt", of: sum(squares) });
  });
  const nearest = named("Least distance", { op: "min", terms: distances });
  const cluster = named("Nearest centre", firstEqual(distances, nearest));
  return [
    { key: "predicted", name: "predicted", label: "Cluster", value: cluster, kind: "whole" },
    { key: "distance", name: "distance", label: "Distance to own centre", value: nearest, kind: "measure" },
    ...distances.map((value, at): ModelOutput => {
      return { key: `distance:${at + 1}`, name: `distance_${at + 1}`, label: value.name, value, kind: "measure" };
    }),
  ];
}
