import type { Likelihood } from "../../algorithms/logistic.ts";
import { indexesWhere, range } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { counted, quoted } from "../../base/words.ts";
import { describeLogistic } from "../../learners/logistic/describe.ts";
import { logisticRegression } from "../../learners/logistic/fit.ts";
import { logistic } from "../../learners/logistic/learner.ts";
import { warningWithGaps } from "../../learning/dropped-rows.ts";
import { type ClassCounts, describeCounts } from "../../learning/evaluate-classes.ts";
import type { ClassSettings } from "../../learning/options.ts";
import type { LogisticSettings } from "../../learning/regression/options.ts";
import { type Classes, classTarget } from "../../learning/target.ts";
import type { LogisticModel } from "../../models/logistic.ts";
import { type Term, termsOf } from "../../models/terms.ts";
import { choleskyTriangle } from "../../numeric/cholesky.ts";
import { extent } from "../../numeric/statistics.ts";
import { levelColumn, levelLabel } from "../../table/categories.ts";
import { placeOf } from "../../table/table.ts";
import type { DatabaseFindings } from "../pushdown/job.ts";
import { alias, type Relation } from "../pushdown/relation.ts";
import { aggregate, countAll, flag, selectNumbers } from "../pushdown/select.ts";
import { pick } from "../pushdown/values.ts";
import { neededLevels } from "./columns.ts";
import { RESPONSE, SqlDesign, WEIGHT } from "./design.ts";
import { learnerFindings, rankingsOf, SCORE, scoredPass, SET } from "./evaluate.ts";
import { type DatabaseFitSettings, type PreparedRelation, withPrepared } from "./prepare.ts";
import { repeatedPositions } from "./stand-ins.ts";

const [MARGIN, ODDS, MISS, VARIANCE] = ["margin", "odds", "miss", "variance"].map((name) => alias(name));

/** Keeps the information matrix invertible when probabilities reach 0 or 1. Some engines also refuse to underflow. */
const [LARGEST_MARGIN, LEAST_PIVOT] = [69, 1e-15];
/** Beyond these log odds, all records rank alike. */
const RANKED_LOG_ODDS = 30;

function likelihoodIn(design: SqlDesign, terms: readonly Term[], successShare: number): Likelihood {
  const { relation } = design.prepared;
  const [{ syntax }, sign, one] = [relation, `(2 * ${RESPONSE} - 1)`, design.float(1)];
  const marginOf = (coefficients: Float64Array): [[string, string]] => [
    [MARGIN, `${sign} * ${design.combination(terms, coefficients)}`],
  ];
  return {
    columns: terms.length,
    successShare,
    async at(coefficients, pace) {
      await pace();
      const pass = design.trainingPass(
        terms,
        marginOf(coefficients),
        [[ODDS, syntax.exp(`-${syntax.extreme("min", [`abs(${MARGIN})`, design.float(LARGEST_MARGIN)])}`)]],
        [
          [MISS, `CASE WHEN ${MARGIN} > 0 THEN ${ODDS} ELSE ${one} END / (1 + ${ODDS})`],
          [VARIANCE, `${WEIGHT} * ${ODDS} / ((1 + ${ODDS}) * (1 + ${ODDS}))`],
        ],
      );
      const columns = design.columns(terms);
      const [products, [deviance, rss, ...scores]] = await design.products(pass, columns, VARIANCE, [
        `SUM(${WEIGHT} * (2 * ${syntax.ln(`1 + ${ODDS}`)} + (abs(${MARGIN}) - ${MARGIN})))`,
        `SUM(${WEIGHT} * ${MISS} * ${MISS})`,
        ...columns.map((column) => `SUM(${WEIGHT} * ${sign} * ${MISS} * ${column})`),
      ]);
      const triangle = design.uncentred(terms, choleskyTriangle(products, LEAST_PIVOT, true));
      return { coefficients, deviance, rss, gradient: design.uncentredSums(terms, scores), triangle };
    },
    async margins(direction) {
      const ends = [`MIN(${MARGIN})`, `MAX(${MARGIN})`];
      return extent(await aggregate(relation, design.trainingPass(terms, marginOf(direction)), ends));
    },
    sizes: () => Promise.resolve(Float64Array.from(terms, (term) => design.sizeOf(term))),
  };
}

/** Finds the classes with the in-memory rules, from a stand-in for the training rows followed by each target value. */
async function classesOf(
  { relation, usable, training }: PreparedRelation,
  options: DatabaseFitSettings & ClassSettings,
): Promise<{ classes: Classes; actual: string }> {
  const name = options.target;
  const [all, trained] = [await neededLevels(relation, name, usable), await neededLevels(relation, name, training)];
  if (trained.tests.length < 2) {
    const message = `${quoted(name)} has only one class, ${quoted(levelLabel(trained.categories, 0))}, in the training rows of ${placeOf(relation.source)}, and a classifier needs two.`;
    throw new Refusal("one-class", message, "target");
  }
  if (trained.tests.length > 2 && options.success === undefined) {
    const message = msg`${quoted(name)} has ${counted(trained.tests.length, "class", "classes")}, and --in-database takes two. Name one with --success to set it against the rest, or leave --in-database out.`;
    throw new Refusal("too-many-classes", message, "success");
  }
  const { levels } = all.categories;
  const trainedLevels = trained.categories.levels.map((level) => levels.indexOf(level));
  const rows = repeatedPositions(trained.counts).map((level) => trainedLevels[level]);
  const classes = classTarget(
    {
      table: relation.schema,
      target: levelColumn(name, all.categories, [...rows, ...range(levels.length)]),
      usable: indexesWhere(rows.length + levels.length),
      training: indexesWhere(rows.length),
    },
    options,
    true,
  );
  return { classes, actual: pick(all.tests, Array.from(classes.actual.subarray(rows.length)), -1) };
}

async function count(
  design: SqlDesign,
  model: LogisticModel,
  { all, target }: Classes,
  actual: string,
): Promise<ClassCounts[]> {
  const [{ relation }, pass, { success, cutoff }] = [design.prepared, scoredPass(design, model), target];
  const [own, predicted] = [alias("actual"), alias("predicted")];
  const least = Math.max(-1e300, Math.min(1e300, Math.log(cutoff / (1 - cutoff))));
  const [first, ...later] = pass.layers;
  const layers = [
    [...first, [own, actual] as const],
    ...later,
    [[predicted, flag(`${SCORE} >= ${design.float(least)}`)] as const],
  ];
  const groupBy = [SET, own, predicted];
  const rows = await selectNumbers(relation, { ...pass, layers, groupBy }, [
    ...groupBy,
    countAll(relation),
    `MIN(${SCORE})`,
    `MAX(${SCORE})`,
  ]);
  const ends = rows
    .flatMap((row) => row.slice(4))
    .map((end) => Math.max(-RANKED_LOG_ODDS, Math.min(RANKED_LOG_ODDS, end)));
  return (await rankingsOf(design, pass, ...extent(ends))).map((ranked) => {
    const confusion = all.levels.map(() => new Float64Array(all.levels.length));
    for (const [set, index, isSuccess, records] of rows)
      if (set === ranked.series.color) confusion[index][isSuccess ? success : 1 - success] += records;
    return { ...ranked, confusion };
  });
}

async function fitLogistic(
  prepared: PreparedRelation,
  options: DatabaseFitSettings & ClassSettings & LogisticSettings,
  control: RunControl,
): Promise<DatabaseFindings> {
  const { relation } = prepared;
  const { classes, actual } = await classesOf(prepared, options);
  const [one, zero] = [1, 0].map((value) => relation.syntax.float(value));
  const design = await SqlDesign.of(prepared, pick([`${actual} = ${classes.target.success}`], [one], zero));
  const [successes, weights] = await aggregate(relation, design.trainingPass([]), [
    `SUM(${WEIGHT} * ${RESPONSE})`,
    `SUM(${WEIGHT})`,
  ]);
  const inputs = prepared.features.map(({ input }) => input);
  const fit = await logisticRegression(
    {
      inputs,
      listed: termsOf(inputs, options.constant),
      target: classes.target,
      source: relation.source,
      control,
      count: prepared.trainingCount,
      factor: (terms) => design.factor(terms, successes / weights),
      likelihood: (terms) => likelihoodIn(design, terms, successes / weights),
    },
    options,
  );
  const narrative = await describeLogistic(fit, options);
  startStep(control, "Evaluating in the database");
  const evaluation = describeCounts(await count(design, fit.model, classes, actual), classes);
  return learnerFindings(
    {
      ...prepared,
      warnings: [...prepared.warnings, ...classes.warnings.map((own) => warningWithGaps(own, prepared.gappy))],
    },
    fit.model,
    narrative,
    evaluation,
  );
}

export function logisticInEngine(
  relation: Relation,
  options: DatabaseFitSettings & ClassSettings & LogisticSettings,
  control: RunControl,
): Promise<DatabaseFindings> {
  startStep(control, "Preparing in the database");
  return withPrepared(relation, options, logistic.accepts, (prepared) => fitLogistic(prepared, options, control));
}
