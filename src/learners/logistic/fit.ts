import { absorbedLikelihood } from "../../algorithms/absorption/likelihood.ts";
import { likelihoodOf } from "../../algorithms/likelihood.ts";
import { fitLogistic, type Likelihood, type LogisticFit } from "../../algorithms/logistic.ts";
import { refittedSubset } from "../../algorithms/subsets/refitted.ts";
import { indicatorOf, range } from "../../base/arrays.ts";
import { type Pace, startStep, withoutShare } from "../../base/task.ts";
import { type Fit, modelHead } from "../../learning/learner.ts";
import {
  type Design,
  factorDesign,
  regressionData,
  rowsInMemory,
  type TrainingRows,
} from "../../learning/regression/design.ts";
import type { LogisticSettings, PenaltyName } from "../../learning/regression/options.ts";
import { fitPenalized, type PenalizedFit, storeNonzero } from "../../learning/regression/penalized.ts";
import {
  searchSubsets,
  type SubsetFamily,
  type SubsetResults,
  termsOfSubset,
} from "../../learning/regression/subsets.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import type { LogisticModel } from "../../models/logistic.ts";
import type { MultinomialModel } from "../../models/multinomial.ts";
import type { ClassTarget } from "../../models/parts.ts";
import { storeTerms, type Term } from "../../models/terms.ts";
import { chiSquareUpperTail } from "../../numeric/distributions.ts";
import { fitMultinomial, type MultinomialFit, multinomialHead, termsForClasses } from "./multinomial.ts";

type Fitter = (terms: readonly Term[], pace: Pace) => Promise<LogisticFit>;

function logisticFamily(terms: readonly Term[], full: LogisticFit, fit: Fitter, hasConstant: boolean): SubsetFamily {
  const count = terms.length - Number(hasConstant);
  const fitSubset = (subset: readonly number[], pace: Pace): Promise<LogisticFit> =>
    fit(termsOfSubset(terms, hasConstant, subset), pace);
  return {
    full: (pace) =>
      refittedSubset([...terms.keys()].slice(0, count), async (subset) => (await fitSubset(subset, pace)).deviance),
    statistic: (smaller, larger) => smaller.loss - larger.loss,
    measure: async ({ terms: subset, loss: deviance }, pace) => {
      const [rise, size] = [deviance - full.deviance, subset.length];
      return {
        rss: (await fitSubset(subset, pace)).rss,
        deviance,
        cp: rise + 2 * (size + Number(hasConstant)) - terms.length,
        rSquared: 1 - deviance / full.nullDeviance,
        adjRSquared: 1 - (deviance + 2 * size) / full.nullDeviance,
        probability: size === count ? 1 : chiSquareUpperTail(rise, count - size),
      };
    },
    mostSubsets: 2 ** 30,
  };
}

type LogisticRows = TrainingRows<ClassTarget> & { likelihood(terms: readonly Term[]): Likelihood };

export interface LogisticRegressionFit extends Fit<LogisticModel> {
  readonly training: LogisticRows;
  /** Of all terms. */
  readonly design: Design;
  /** Those in the model. */
  readonly terms: readonly Term[];
  readonly subsets: SubsetResults | undefined;
  readonly solution: LogisticFit;
}

async function withPenalty(
  data: TrainingData<ClassTarget>,
  penalty: PenaltyName,
  options: LogisticSettings,
): Promise<PenalizedFit & Fit<LogisticModel | MultinomialModel>> {
  const fit = await fitPenalized(data, penalty, options);
  const [{ terms, coefficients }, classes] = [fit, data.target.classes.levels.length];
  const model =
    classes > 2
      ? { ...multinomialHead(data), ...storeNonzero(data, termsForClasses(terms, range(classes)), coefficients) }
      : { ...modelHead("logistic", data), ...storeNonzero(data, terms, coefficients) };
  return { ...fit, model };
}

export function fitLogisticRegression(
  data: TrainingData<ClassTarget>,
  options: LogisticSettings,
): Promise<LogisticRegressionFit | MultinomialFit | (PenalizedFit & Fit<LogisticModel | MultinomialModel>)> {
  if (options.penalty) return withPenalty(data, options.penalty, options);
  if (data.target.classes.levels.length > 2) return fitMultinomial(data, options);
  const response = indicatorOf(data.training.actual, data.target.success);
  const rows = rowsInMemory(data, response, options);
  const likelihood = (terms: readonly Term[]): Likelihood => {
    const own = regressionData(data, terms, response, rows.absorbs ?? false);
    return own.dummies ? absorbedLikelihood(own, own.dummies) : likelihoodOf(own);
  };
  return logisticRegression({ ...rows, likelihood }, options);
}

export async function logisticRegression(
  training: LogisticRows,
  options: LogisticSettings,
): Promise<LogisticRegressionFit> {
  const [{ inputs, control }, { constant }] = [training, options];
  const design = await factorDesign(training);

  const pace = withoutShare(startStep(control, "Maximising the likelihood"));
  const fitTerms: Fitter = (terms, ownPace) =>
    fitLogistic(training.likelihood(terms), { ...options, hasConstant: constant }, ownPace);
  const full = await fitTerms(design.terms, pace);
  const subsets = await searchSubsets(
    design.terms,
    logisticFamily(design.terms, full, fitTerms, constant),
    options,
    control,
  );
  const terms = subsets?.refit?.chosen ?? design.terms;
  const solution = subsets?.refit ? await fitTerms(terms, pace) : full;
  const model = { ...modelHead("logistic", training), ...storeTerms(inputs, terms, solution.coefficients) };
  return { model, training, design, terms, subsets, solution };
}
