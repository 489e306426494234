import {
  constant,
  constants,
  either,
  exp,
  firstEqual,
  logistic,
  minus,
  named,
  negate,
  over,
  sum,
  times,
} from "../../expression/build.ts";
import type { Expression, ModelOutput, Variable } from "../../expression/graph.ts";
import type { ClassTarget, NumberTarget, Target } from "../../models/parts.ts";
import { levelLabels } from "../../table/categories.ts";

/** A value for each class, named as in "Score of Yes". */
export function forClasses(target: ClassTarget, noun: string, define: (index: number) => Expression): Variable[] {
  return levelLabels(target.classes).map((label, index) => named(`${noun} of ${label}`, define(index)));
}

/** Probabilities from the logarithms of the classes' weights. */
export function softmax(target: ClassTarget, logWeights: readonly Variable[]): Variable[] {
  const greatest = named("Greatest score", { op: "max", terms: logWeights });
  const weights = forClasses(target, "Weight", (index) => exp(minus(logWeights[index], greatest)));
  return forClasses(target, "Probability", (index) => over(weights[index], sum(weights)));
}

export function fromLogOdds(target: ClassTarget, logOdds: Variable): Variable[] {
  return forClasses(target, "Probability", (index) => logistic(index === target.success ? logOdds : negate(logOdds)));
}

/** The factor on the odds of success that corrects for oversampling. */
export function oddsFactor({ oversampled }: ClassTarget): number | undefined {
  if (!oversampled?.isCorrected) return undefined;
  const { trainingRate, originalRate } = oversampled;
  return (originalRate / (1 - originalRate)) * ((1 - trainingRate) / trainingRate);
}

function atOriginalRate(target: ClassTarget, probabilities: readonly Variable[]): readonly Variable[] {
  const factor = oddsFactor(target);
  if (factor === undefined) return probabilities;
  const table = constants("Correction for oversampling", "Setting", ["Factor of the odds"], [["Value", [factor]]]);
  const weighted = probabilities.map((value, index) => {
    return index === target.success ? times(value, constant(table, 0)) : value;
  });
  return forClasses(target, "Corrected probability", (index) => over(weighted[index], sum(weighted)));
}

function decide({ success, cutoff }: ClassTarget, probabilities: readonly Variable[]): Expression {
  if (probabilities.length > 2)
    return firstEqual(probabilities, named("Greatest probability", { op: "max", terms: probabilities }));
  const least = constant(constants("Decision", "Setting", ["Cutoff"], [["Value", [cutoff]]]), 0);
  return either({ test: ">=", left: probabilities[success], right: least }, success + 1, 2 - success);
}

export function classResults(target: ClassTarget, fitted: readonly Variable[]): ModelOutput[] {
  const { classes, success } = target;
  const probabilities = atOriginalRate(target, fitted);
  const value = named("Class", decide(target, probabilities));
  const byClass = levelLabels(classes).map((label, index): ModelOutput => ({
    key: `probability:${String(classes.levels[index])}`,
    name: `probability_${label}`,
    label: `Probability of ${label}`,
    value: probabilities[index],
    kind: "probability",
  }));
  return [
    { key: "predicted", name: "predicted", label: `Predicted ${target.name}`, value, kind: "class", classes },
    { ...byClass[success], key: "probability", name: "probability" },
    ...byClass,
  ];
}

function fromLogScale({ name, log }: NumberTarget, fitted: Expression): Expression {
  if (!log) return fitted;
  const table = constants("Back from the logarithm", "Setting", ["Smearing factor"], [["Value", [log.smearing]]]);
  return times(constant(table, 0), exp(named(`Logarithm of ${name}`, fitted)));
}

export function numberResults(target: NumberTarget, prediction: Expression): ModelOutput[] {
  const value = named("Prediction", fromLogScale(target, prediction));
  return [{ key: "predicted", name: "predicted", label: `Predicted ${target.name}`, value, kind: "measure" }];
}

/** From the number, or from the probability of each class. */
export function resultsFrom(target: Target, estimate: (index: number) => Expression): ModelOutput[] {
  return "classes" in target
    ? classResults(target, forClasses(target, "Probability", estimate))
    : numberResults(target, estimate(0));
}
