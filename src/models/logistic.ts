import * as z from "zod";
import { sharedColumn } from "../report/sections.ts";
import { numberColumn } from "../table/column.ts";
import { decideClasses, twoClassProbabilities } from "./classes.ts";
import {
  type ClassTarget,
  classTargetSchema,
  type ModelBase,
  modelBaseShape,
  type PredictiveKind,
  type Predictor,
} from "./parts.ts";
import { linearPredictor } from "./term-values.ts";
import { type FittedTerm, fittedTermsSchema, termsFitInputs } from "./terms.ts";

export interface LogisticModel extends ModelBase {
  readonly kind: "logistic";
  readonly target: ClassTarget;
  /** They add up to the log odds of success. */
  readonly terms: readonly FittedTerm[];
}

const schema = z
  .strictObject({ ...modelBaseShape, kind: z.literal("logistic"), target: classTargetSchema, terms: fittedTermsSchema })
  .refine(termsFitInputs, "a term refers to an input or a level that is not there")
  .refine(({ target }) => target.classes.levels.length === 2, "it does not have two classes");

const predict: Predictor<LogisticModel> = async ({ terms, target }, { features, rows }, pace) => {
  const logOdds = await linearPredictor(terms, features, rows, pace);
  const probabilities = twoClassProbabilities(logOdds, target.success);
  return {
    predicted: decideClasses(target, probabilities),
    probabilities,
    extras: [sharedColumn("logOdds", numberColumn("Log odds", logOdds))],
  };
};

export const logisticKind: PredictiveKind<LogisticModel> = { schema, predict };
