import * as z from "zod";
import { setShares } from "../numeric/softmax.ts";
import { decideClasses } from "./classes.ts";
import {
  type ClassTarget,
  classTargetSchema,
  type ModelBase,
  modelBaseShape,
  type PredictiveKind,
  type Predictor,
} from "./parts.ts";
import { linearPredictor } from "./term-values.ts";
import { type FittedTerm, fittedTermSchema, termsFitInputs } from "./terms.ts";

export interface MultinomialModel extends ModelBase {
  readonly kind: "multinomial";
  readonly target: ClassTarget;
  /** Those of the class at the position `class` add up to its score. The probabilities are the scores' softmax. */
  readonly terms: readonly (FittedTerm & { readonly class: number })[];
}

export const termsByClass = ({ target, terms }: MultinomialModel): FittedTerm[][] =>
  target.classes.levels.map((_, index) => terms.filter((term) => term.class === index));

const schema = z
  .strictObject({
    ...modelBaseShape,
    kind: z.literal("multinomial"),
    target: classTargetSchema,
    terms: z.array(fittedTermSchema.extend({ class: z.int().min(0) })).min(1),
  })
  .refine(termsFitInputs, "a term refers to an input or a level that is not there")
  .refine(({ target }) => target.classes.levels.length > 2, "it does not have more than two classes")
  .refine(
    ({ target, terms }) => terms.every((term) => term.class < target.classes.levels.length),
    "a term refers to a class that is not there",
  );

const predict: Predictor<MultinomialModel> = async (model, { features, rows }, pace) => {
  const [probabilities, byClass] = [new Array<Float64Array>(), termsByClass(model)];
  for (const [index, terms] of byClass.entries())
    probabilities.push(
      await linearPredictor(terms, features, rows, (done = 0) => pace((index + done) / byClass.length)),
    );
  const scores = new Float64Array(byClass.length);
  for (let row = 0; row < rows.length; row++) {
    for (let index = 0; index < scores.length; index++) scores[index] = probabilities[index][row];
    setShares(probabilities, row, scores);
  }
  return { predicted: decideClasses(model.target, probabilities), probabilities, extras: [] };
};

export const multinomialKind: PredictiveKind<MultinomialModel> = { schema, predict };
