import { multinomialLikelihood } from "../../algorithms/glm/multinomial.ts";
import { fitLogistic, type Likelihood, type LogisticFit } from "../../algorithms/logistic.ts";
import { range } from "../../base/arrays.ts";
import { msg, optionName } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { startStep, withoutShare } from "../../base/task.ts";
import { counted, quoted } from "../../base/words.ts";
import { type Fit, modelHead } from "../../learning/learner.ts";
import { type Design, factorDesign, rowsInMemory, type TrainingRows } from "../../learning/regression/design.ts";
import type { LogisticSettings } from "../../learning/regression/options.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import type { MultinomialModel } from "../../models/multinomial.ts";
import type { ClassTarget } from "../../models/parts.ts";
import { columnsOfTerms } from "../../models/term-values.ts";
import { storeTerms, type Term } from "../../models/terms.ts";

export interface MultinomialFit extends Fit<MultinomialModel> {
  readonly training: TrainingRows<ClassTarget>;
  readonly design: Design;
  readonly likelihood: Likelihood;
  readonly solution: LogisticFit;
}

export const termsForClasses = (terms: readonly Term[], classes: readonly number[]): (Term & { class: number })[] =>
  classes.flatMap((index) => terms.map((term) => ({ ...term, class: index })));

export function multinomialHead(data: TrainingData<ClassTarget>): Omit<MultinomialModel, "terms"> {
  return { ...modelHead("logistic", data), kind: "multinomial" };
}

/** Each step factors a square of this side. */
const MOST_COEFFICIENTS = 1500;
/** And it sums cross products for each pair of classes. */
const MOST_CLASSES = 30;

function checkFit({ target, listed }: TrainingRows<ClassTarget>, options: LogisticSettings): void {
  const classes = target.classes.levels.length;
  const key = options.subsets ? "subsets" : options.diagnostics ? "diagnostics" : undefined;
  if (key) {
    const message = msg`${optionName(key)} needs two classes, and ${quoted(target.name)} has ${classes}. Name one with --success to set it against the rest, or leave ${optionName(key)} out.`;
    throw new Refusal("conflicting-options", message, key, { options: { [key]: null } });
  }
  if (classes > MOST_CLASSES) {
    const orNumber =
      target.classes.type === "number" ? " To predict it as a number, use one of the predict commands." : "";
    const message = msg`${quoted(target.name)} has ${counted(classes, "class", "classes")}, and without a penalty a multinomial regression takes at most ${MOST_CLASSES}. Name one with --success to set it against the rest, or add --penalty ridge.${orNumber}`;
    throw new Refusal("too-many-classes", message, "target");
  }
  if ((classes - 1) * listed.length <= MOST_COEFFICIENTS) return;
  const message = msg`${counted(classes, "class", "classes")} of ${quoted(target.name)} and ${counted(listed.length, "term")} make ${counted((classes - 1) * listed.length, "coefficient")}, and without a penalty a multinomial regression takes at most ${counted(MOST_COEFFICIENTS, "coefficient")}. Add --penalty ridge, or choose fewer --inputs.`;
  throw new Refusal("too-many-terms", message, "inputs", { options: { penalty: "ridge" } });
}

/** The first class is the base, as in R's `multinom`. */
export async function fitMultinomial(
  data: TrainingData<ClassTarget>,
  options: LogisticSettings,
): Promise<MultinomialFit> {
  const [{ rows, actual, weights }, classes] = [data.training, data.target.classes.levels.length];
  const training = rowsInMemory(data, actual, options);
  checkFit(training, options);
  const design = await factorDesign(training);
  const pace = withoutShare(startStep(data.control, "Maximising the likelihood"));
  const columns = await columnsOfTerms(design.terms, data.features, rows, pace);
  const likelihood = await multinomialLikelihood(columns, { actual, weights, classes }, options.constant, pace);
  const solution = await fitLogistic(likelihood, { ...options, hasConstant: options.constant }, pace);
  const terms = termsForClasses(design.terms, range(classes).slice(1));
  const model = { ...multinomialHead(data), ...storeTerms(data.inputs, terms, solution.coefficients) };
  return { model, training, design, likelihood, solution };
}
