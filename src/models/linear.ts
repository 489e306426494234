import * as z from "zod";
import { percentage } from "../base/words.ts";
import { quadraticForms } from "../numeric/blocks.ts";
import { tCriticalValue } from "../numeric/distributions.ts";
import type { ReportColumn } from "../report/report.ts";
import { sharedColumn } from "../report/sections.ts";
import { numberColumn } from "../table/column.ts";
import {
  type ModelBase,
  modelBaseShape,
  type NumberTarget,
  numberTargetSchema,
  type PredictiveKind,
  type Predictor,
} from "./parts.ts";
import { linearPredictor } from "./term-values.ts";
import { designOf, type FittedTerm, fittedTermsSchema, termsFitInputs } from "./terms.ts";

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
  };
}

function triangleFitsTerms({ terms, intervals }: LinearModel): boolean {
  if (!intervals) return true;
  const { triangle } = intervals;
  return triangle.length === terms.length && triangle.every((row, at) => row.length === terms.length && row[at] !== 0);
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
      })
      .optional(),
  })
  .refine(termsFitInputs, "a term refers to an input or a level that is not there")
  .refine(triangleFitsTerms, "the triangle of its intervals does not fit its terms");

const predict: Predictor<LinearModel> = async (
  { terms, intervals },
  { features, rows, weights, skipsExtras },
  pace,
) => {
  const predicted = await linearPredictor(terms, features, rows, pace);
  if (skipsExtras || !intervals) return { predicted, probabilities: [], extras: [] };
  const triangle = { size: terms.length, values: Float64Array.from(intervals.triangle.flat()) };
  const forms = await quadraticForms(designOf(terms, features, rows), triangle, pace);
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
