// Fitting with a penalty, for linear, logistic and multinomial regression.

import { ElasticNet, type ElasticNetSettings } from "../../algorithms/glm/elastic-net.ts";
import { type LambdaFold, lambdaPath, type LambdaTrial, searchLambdas } from "../../algorithms/glm/lambda.ts";
import { Loss, outputsOf, type Response } from "../../algorithms/glm/loss.ts";
import { gather, indexesWhere, indicatorOf } from "../../base/arrays.ts";
import { msg, optionName } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { type Pace, startStep, withoutShare } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import type { Target } from "../../models/parts.ts";
import { columnsOfTerms, termGroups } from "../../models/term-values.ts";
import { storeTerms, type Term } from "../../models/terms.ts";
import type { Scale } from "../../numeric/statistics.ts";
import { placeOf } from "../../table/table.ts";
import { partOf } from "../assign-folds.ts";
import { planFolds } from "../folds.ts";
import type { Sample } from "../prepare.ts";
import type { TrainingData } from "../training-data.ts";
import { checkSizes } from "./design.ts";
import type { PenaltyName, RegressionSettings } from "./options.ts";
import { termsWithProducts } from "./products.ts";

export interface PenalizedProblem extends ElasticNetSettings {
  readonly data: TrainingData;
  readonly terms: readonly Term[];
}

export interface LambdaSearch {
  readonly trials: readonly LambdaTrial[];
  readonly best: LambdaTrial;
  /** How many folds were held out in turn, and their rows. */
  readonly folds: number;
  readonly heldRows: number;
}

export interface PenalizedFit extends PenalizedProblem {
  readonly penalty: PenaltyName;
  /** Given back as the option, it gives the same model. */
  readonly lambda: number;
  /** Absent where lambda was given. */
  readonly search: LambdaSearch | undefined;
  /** For each term or, with more than two classes, for each class and term. */
  readonly coefficients: Float64Array;
  readonly scales: readonly Scale[];
  readonly meanDeviance: number;
  readonly explained: number;
  readonly converged: boolean;
}

export function responseOf(target: Target, { actual, weights }: Sample): Response {
  if (!("classes" in target)) return { actual, weights };
  const classes = target.classes.levels.length;
  if (classes > 2) return { actual, weights, classes };
  return { actual: indicatorOf(actual, target.success), weights, classes, hasBase: true };
}

export async function startNet(problem: PenalizedProblem, sample: Sample, pace: Pace): Promise<ElasticNet> {
  const { data, terms } = problem;
  const columns = await columnsOfTerms(terms, data.features, sample.rows, pace);
  return ElasticNet.start(columns, responseOf(data.target, sample), problem, pace);
}

const FOLDS = 5;
/** No further fold is held out after this many rows, if they have this many outside the commonest class. */
const ENOUGH_HELD = { rows: 4000, rarer: 200 };
/** A path is fitted to at most about this many values of the design, within these bounds on its rows. */
const PATH = { values: 2e6, leastRows: 10_000, mostRows: 50_000 };

export function mostPathRows({ data, terms }: PenalizedProblem): number {
  const each = termGroups(terms).length * outputsOf(responseOf(data.target, data.training));
  // A dummy needs rows of its own, however little it costs.
  return Math.max(PATH.leastRows, 100 * terms.length, Math.min(PATH.mostRows, Math.round(PATH.values / each)));
}

function rarerShare({ target, training: { actual } }: TrainingData): number {
  if (!("classes" in target)) return 1;
  const counts = target.classes.levels.map(() => 0);
  for (const index of actual) counts[index]++;
  return 1 - Math.max(...counts) / actual.length;
}

async function chooseLambda(problem: PenalizedProblem): Promise<LambdaSearch> {
  const { data, terms, mix } = problem;
  const pace = startStep(data.control, "Choosing lambda");
  const [inner, enough] = [() => pace(0), Math.max(ENOUGH_HELD.rows, ENOUGH_HELD.rarer / rarerShare(data))];
  const { folds: assigned, labels } = planFolds(data, FOLDS, { mostRows: Math.max(enough, mostPathRows(problem)) });
  const folds: LambdaFold[] = [];
  let heldRows = 0;
  for (let fold = 0; fold < labels.length && heldRows < enough; fold++) {
    const [held, training] = [(own: number) => own === fold, (own: number) => own !== fold && own < labels.length].map(
      (isIn) =>
        partOf(
          data.training,
          indexesWhere(assigned.length, (at) => isIn(assigned[at])),
        ),
    );
    if (held.rows.length === 0 || training.rows.length === 0) continue;
    const columns = await columnsOfTerms(terms, data.features, held.rows, inner);
    folds.push({
      net: await startNet(problem, training, inner),
      held: new Loss(columns, responseOf(data.target, held)),
    });
    heldRows += held.rows.length;
  }
  if (folds.length === 0) {
    const message = msg`Too few rows: the ${counted(data.training.rows.length, "training row")} of ${placeOf(data.table.source)} cannot be divided into folds. Add rows, or give --lambda a number.`;
    throw new Refusal("too-few-rows", message, "lambda");
  }
  const lambdas = lambdaPath(
    folds.map(({ net }) => net),
    mix,
  );
  return { ...(await searchLambdas(folds, lambdas, pace)), folds: folds.length, heldRows };
}

function checkOptions(options: RegressionSettings): void {
  const key = options.subsets ? "subsets" : options.diagnostics ? "diagnostics" : undefined;
  if (!key) return;
  const reason =
    key === "subsets" ? "the lasso chooses terms by itself" : "those measures hold only for a fit without one";
  const message = msg`${optionName(key)} does not work with --penalty: ${reason}. Leave one of the two out.`;
  throw new Refusal("conflicting-options", message, key, { options: { [key]: null } });
}

export async function fitPenalized(
  data: TrainingData,
  penalty: PenaltyName,
  options: RegressionSettings,
): Promise<PenalizedFit> {
  checkOptions(options);
  checkSizes(data, data.training.actual);
  const mix = { lasso: 1, ridge: 0, "elastic-net": options.mix }[penalty];
  const problem = { data, terms: termsWithProducts(data, options), mix, hasConstant: options.constant };
  const search = options.lambda === "auto" ? await chooseLambda(problem) : undefined;
  const lambda = search?.best.lambda ?? Number(options.lambda);
  const pace = withoutShare(startStep(data.control, "Fitting"));
  const net = await startNet(problem, data.training, pace);
  const converged = await net.solve(lambda, pace);
  const { coefficients, meanDeviance, explained, matrix } = net;
  return {
    ...problem,
    penalty,
    lambda,
    search,
    coefficients,
    scales: matrix.scales,
    meanDeviance,
    explained,
    converged,
  };
}

/** Without the terms whose coefficient is zero, so that scoring asks only for the inputs that were kept. */
export function storeNonzero<T extends Term>(
  { inputs }: TrainingData,
  terms: readonly T[],
  coefficients: Float64Array,
): ReturnType<typeof storeTerms<T>> {
  const isKept = (at: number): boolean => coefficients[at] !== 0 || terms[at].input === undefined;
  // A model reads at least one column, from which it knows the records.
  const spare = terms.some(({ input }, at) => input !== undefined && isKept(at))
    ? -1
    : terms.findIndex(({ input }) => input !== undefined);
  const kept = [...terms.keys()].filter((at) => isKept(at) || at === spare);
  return storeTerms(
    inputs,
    kept.map((at) => terms[at]),
    gather(coefficients, kept),
  );
}
