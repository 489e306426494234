import { type LeastSquares, leastSquaresOf } from "../../algorithms/least-squares.ts";
import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { quoted } from "../../base/words.ts";
import { describeLinear } from "../../learners/linear/describe.ts";
import { linearRegression } from "../../learners/linear/fit.ts";
import { linear } from "../../learners/linear/learner.ts";
import { describeErrors, type Measured } from "../../learning/evaluate-numbers.ts";
import type { RegressionSettings } from "../../learning/regression/options.ts";
import type { LinearModel } from "../../models/linear.ts";
import { type Term, termsOf } from "../../models/terms.ts";
import { dot, extent } from "../../numeric/statistics.ts";
import { copySquare, solveTransposedTriangle } from "../../numeric/triangle.ts";
import { placeOf } from "../../table/table.ts";
import type { DatabaseFindings } from "../pushdown/job.ts";
import { alias, type Relation } from "../pushdown/relation.ts";
import { aggregate, countAll, flag, selectNumbers } from "../pushdown/select.ts";
import { measuredFeature, momentsOf } from "./columns.ts";
import { RESPONSE, SqlDesign, WEIGHT } from "./design.ts";
import { learnerFindings, rankingsOf, SCORE, scoredPass, SET } from "./evaluate.ts";
import { type DatabaseFitSettings, type PreparedRelation, withPrepared } from "./prepare.ts";

/**
 * Iterative refinement: a second pass, on the residuals, recovers the digits that a close fit loses to cancellation.
 */
async function refined(design: SqlDesign, all: readonly Term[], rough: LeastSquares): Promise<LeastSquares> {
  const [terms, residual] = [rough.kept.map((at) => all[at]), alias("residual")];
  const [squares, ...sums] = await aggregate(
    design.prepared.relation,
    design.trainingPass(terms, [[residual, `${RESPONSE} - ${design.combination(terms, rough.coefficients)}`]]),
    [residual, ...design.columns(terms)].map((column) => `SUM(${WEIGHT} * ${residual} * ${column})`),
  );
  const missed = solveTransposedTriangle(rough.triangle, design.uncentredSums(terms, sums));
  const whole = copySquare(rough.withResponse);
  missed.forEach((effect, row) => (whole.values[(row + 1) * whole.size - 1] += effect));
  whole.values[whole.size ** 2 - 1] = Math.sqrt(Math.max(0, squares - dot(missed, missed)));
  return { ...leastSquaresOf(whole), kept: rough.kept };
}

async function measure(design: SqlDesign, model: LinearModel, center: number): Promise<Measured[]> {
  const [{ relation }, pass] = [design.prepared, scoredPass(design, model)];
  const [error, gap] = [`(${RESPONSE} - ${SCORE})`, `(${RESPONSE} - ${design.float(center)})`];
  const isZero = flag(`${RESPONSE} = 0`);
  const summed = [
    `${error} * ${error}`,
    error,
    `abs(${error})`,
    `abs(${error} / (${RESPONSE} + ${isZero}))`,
    gap,
    `${gap} * ${gap}`,
  ];
  const rows = await selectNumbers(relation, { ...pass, groupBy: [SET], ending: `ORDER BY ${SET}` }, [
    `MIN(${SCORE})`,
    `MAX(${SCORE})`,
    `MAX(${isZero})`,
    countAll(relation),
    ...summed.map((sql) => `SUM(${sql})`),
  ]);
  const ranked = await rankingsOf(design, pass, ...extent(rows.flatMap((row) => row.slice(0, 2))));
  const trainingGap = rows[0][8] / rows[0][3];
  return rows.map(([, , hasZero, n, sse, errors, absolute, relative, gaps, squares], at) => ({
    ...ranked[at],
    baseline: Math.sqrt((squares - 2 * trainingGap * gaps) / n + trainingGap ** 2),
    errors: {
      n,
      sse,
      rmse: Math.sqrt(sse / n),
      meanError: Math.abs(errors) < 1e-11 * absolute ? 0 : errors / n,
      mae: absolute / n,
      mape: hasZero ? NaN : relative / n,
      rSquared: 1 - sse / (squares - gaps ** 2 / n),
    },
  }));
}

async function fitLinear(
  prepared: PreparedRelation,
  options: DatabaseFitSettings & RegressionSettings,
  control: RunControl,
): Promise<DatabaseFindings> {
  const { relation, training, weight } = prepared;
  const response = measuredFeature(relation, options.target).sql;
  const [{ least, greatest, mean }, weights] = await momentsOf(
    relation,
    weight ? [response, weight] : [response],
    training,
  );
  if (least === greatest) {
    const message = msg`${quoted(options.target)} is ${least} in every training row of ${placeOf(relation.source)}, so there is nothing to predict. Choose another --target.`;
    throw new Refusal("constant-target", message, "target");
  }
  const design = await SqlDesign.of(prepared, response);
  const inputs = prepared.features.map(({ input }) => input);
  const fit = await linearRegression(
    {
      inputs,
      listed: termsOf(inputs, options.constant),
      target: { name: options.target },
      source: relation.source,
      control,
      count: prepared.trainingCount,
      meanWeight: weight ? weights.mean : 1,
      factor: async (terms) => refined(design, terms, await design.factor(terms, mean)),
    },
    options,
  );
  const narrative = await describeLinear(fit, options);
  startStep(control, "Evaluating in the database");
  return learnerFindings(
    prepared,
    fit.model,
    narrative,
    describeErrors(options.target, await measure(design, fit.model, mean)),
  );
}

export function linearInEngine(
  relation: Relation,
  options: DatabaseFitSettings & RegressionSettings,
  control: RunControl,
): Promise<DatabaseFindings> {
  startStep(control, "Fitting in the database");
  return withPrepared(relation, options, linear.accepts, (prepared) => fitLinear(prepared, options, control));
}
