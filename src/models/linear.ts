import * as z from "zod";
import { withinGroups } from "../algorithms/group-means.ts";
import type { Pace } from "../base/task.ts";
import { percentage } from "../base/words.ts";
import { quadraticForms } from "../numeric/blocks.ts";
import { tCriticalValue } from "../numeric/distributions.ts";
import { emptyPoints, pointAt } from "../numeric/points.ts";
import type { ReportColumn } from "../report/report.ts";
import { sharedColumn } from "../report/sections.ts";
import { numberColumn } from "../table/column.ts";
import {
  type Cases,
  type ModelBase,
  modelBaseShape,
  type NumberTarget,
  numberTargetSchema,
  type PredictiveKind,
  type Predictor,
} from "./parts.ts";
import { linearPredictor, memberFinder } from "./term-values.ts";
import { designOf, type FittedTerm, fittedTermsSchema, termsFitInputs } from "./terms.ts";

/** The dummies of a large category, which the triangle leaves out so that it does not grow as their square. */
export interface AbsorbedDummies {
  /** The position of the first among the terms. */
  readonly first: number;
  /** For each, the total weight of its training rows. */
  readonly weights: readonly number[];
  /** For each, the means of the other terms in those rows. */
  readonly means: readonly (readonly number[])[];
}

export interface LinearModel extends ModelBase {
  readonly kind: "linear";
  readonly target: NumberTarget;
  readonly terms: readonly FittedTerm[];
  /** A penalised model has none. */
  readonly intervals?: {
    readonly confidence: number;
    readonly sigma: number;
    readonly residualDf: number;
    /** The weight that a new record is taken to have: the mean of the training weights. */
    readonly weight: number;
    /** R of the weighted design, row by row. */
    readonly triangle: readonly (readonly number[])[];
    readonly absorbed?: AbsorbedDummies;
  };
}

const NONE_ABSORBED: AbsorbedDummies = { first: 0, weights: [], means: [] };

function triangleFitsTerms({ terms, intervals }: LinearModel): boolean {
  if (!intervals) return true;
  const { triangle, absorbed: { first, weights, means } = NONE_ABSORBED } = intervals;
  const [size, dummies] = [terms.length - weights.length, terms.slice(first, first + weights.length)];
  return (
    triangle.length === size &&
    triangle.every((row, at) => row.length === size && row[at] !== 0) &&
    [dummies, means].every(({ length }) => length === weights.length) &&
    dummies.every(({ input, level, times }) => input === dummies[0].input && level !== undefined && !times) &&
    means.every(({ length }) => length === size)
  );
}

const schema = z
  .strictObject({
    ...modelBaseShape,
    kind: z.literal("linear"),
    target: numberTargetSchema,
    terms: fittedTermsSchema,
    intervals: z
      .strictObject({
        confidence: z.number().gt(0).lt(1),
        sigma: z.number().min(0),
        residualDf: z.int().min(1),
        weight: z.number().gt(0),
        triangle: z.array(z.array(z.number())),
        absorbed: z
          .strictObject({
            first: z.int().min(0),
            weights: z.array(z.number().gt(0)).min(1),
            means: z.array(z.array(z.number())),
          })
          .optional(),
      })
      .optional(),
  })
  .refine(termsFitInputs, "a term refers to an input or a level that is not there")
  .refine(triangleFitsTerms, "the triangle of its intervals does not fit its terms");

/** For each record x, x' (X'WX)⁻¹ x. */
async function formsOf(
  terms: readonly FittedTerm[],
  { triangle: stored, absorbed }: NonNullable<LinearModel["intervals"]>,
  { features, rows }: Cases,
  pace: Pace,
): Promise<Float64Array> {
  const triangle = { size: stored.length, values: Float64Array.from(stored.flat()) };
  if (!absorbed) return quadraticForms(designOf(terms, features, rows), triangle, pace);
  const { first, weights } = absorbed;
  const members = memberFinder(terms.slice(first, first + weights.length), features)(rows);
  const means = emptyPoints(weights.length, triangle.size);
  absorbed.means.forEach((own, at) => pointAt(means, at).set(own));
  const others = designOf(terms.toSpliced(first, weights.length), features, rows);
  const forms = await quadraticForms(withinGroups(others, members, means), triangle, pace);
  return forms.map((form, at) => form + (members[at] < 0 ? 0 : 1 / weights[members[at]]));
}

const predict: Predictor<LinearModel> = async (
  { terms, intervals },
  { features, rows, weights, skipsExtras },
  pace,
) => {
  const predicted = await linearPredictor(terms, features, rows, pace);
  if (skipsExtras || !intervals) return { predicted, probabilities: [], extras: [] };
  const forms = await formsOf(terms, intervals, { features, rows }, pace);
  const reach = tCriticalValue(intervals.confidence, intervals.residualDf) * intervals.sigma;

  const bounds = (kind: string, variances: Float64Array): ReportColumn[] =>
    [-1, 1].map((sign) => {
      const values = predicted.map((value, at) => value + sign * reach * Math.sqrt(variances[at]));
      const side = sign < 0 ? "Lower" : "Upper";
      return sharedColumn(kind + side, numberColumn(`${side} ${percentage(intervals.confidence)} (${kind})`, values));
    });
  const withNoise = forms.map((form, at) => form + 1 / (weights?.[at] ?? intervals.weight));
  return { predicted, probabilities: [], extras: [...bounds("prediction", withNoise), ...bounds("confidence", forms)] };
};

export const linearKind: PredictiveKind<LinearModel> = { schema, predict };
