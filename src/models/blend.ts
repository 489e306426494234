import * as z from "zod";
import { groupBy } from "../base/arrays.ts";
import { canonicalJson } from "../base/canonical.ts";
import { zeroArrays } from "../numeric/points.ts";
import { sum } from "../numeric/statistics.ts";
import type { Input } from "./inputs.ts";
import {
  type ModelBase,
  modelBaseShape,
  type PlainPredictions,
  type PredictiveKind,
  type Predictor,
  type Target,
  targetSchema,
} from "./parts.ts";
import { predictionsFrom, widthFor } from "./stored-tree.ts";

interface Member extends ModelBase {
  readonly target: Target;
}

/** A weighted mean of other models' numbers or probabilities. Its inputs are all of theirs. */
export interface BlendOf<M> extends ModelBase {
  readonly kind: "blend";
  readonly target: Target;
  /** The weights add up to 1. */
  readonly members: readonly { readonly weight: number; readonly model: M }[];
  /** Each member's number is brought within these, so that one that extrapolates wildly cannot carry the rest. */
  readonly limits?: readonly [least: number, greatest: number];
}

const keys = new WeakMap<Input, string>();

/** The same for equal inputs, whatever the order of their fields. */
function keyOf(input: Input): string {
  const key = keys.get(input) ?? canonicalJson(input);
  keys.set(input, key);
  return key;
}

/** The distinct inputs of some models. */
export function inputsOfAll(models: readonly Member[]): Input[] {
  const all = models.flatMap(({ inputs }) => inputs);
  return Array.from(groupBy(all, keyOf).values(), ([first]) => first);
}

/** For each member, where its inputs stand among the blend's. */
export function memberPositions({ inputs, members }: BlendOf<Member>): number[][] {
  const positions = new Map(inputs.map((input, at) => [keyOf(input), at]));
  return members.map(({ model }) => model.inputs.map((input) => positions.get(keyOf(input)) ?? -1));
}

/** What a member adds to the mean: its number within the limits, or its probability of each class. */
export function estimatesOf(
  { predicted, probabilities }: PlainPredictions,
  limits: BlendOf<Member>["limits"],
): readonly Float64Array[] {
  if (probabilities.length > 0) return probabilities;
  return [limits ? predicted.map((value) => Math.min(limits[1], Math.max(limits[0], value))) : predicted];
}

export function weightedMean(
  estimates: readonly (readonly Float64Array[])[],
  weights: ArrayLike<number>,
): Float64Array[] {
  const totals = zeroArrays(estimates[0].length, estimates[0][0].length);
  for (const [member, lists] of estimates.entries())
    for (const [index, values] of lists.entries())
      for (let row = 0; row < values.length; row++) totals[index][row] += weights[member] * values[row];
  return totals;
}

/** `of` stands for all the other kinds, which are declared after this one. */
export function blendKind<M extends Member>(of: Required<PredictiveKind<M>>): PredictiveKind<BlendOf<M>> {
  const schema = z
    .strictObject({
      ...modelBaseShape,
      kind: z.literal("blend"),
      target: targetSchema,
      members: z.array(z.strictObject({ weight: z.number().gt(0), model: of.schema })).min(1),
      limits: z.tuple([z.number(), z.number()]).optional(),
    })
    .refine(
      ({ members }) => Math.abs(sum(members.map(({ weight }) => weight)) - 1) < 1e-9,
      "its weights do not add up to 1",
    )
    .refine(
      ({ members, target }) => members.every(({ model }) => widthFor(model.target) === widthFor(target)),
      "a member has another target",
    )
    .refine((blend) => !memberPositions(blend).flat().includes(-1), "a member has an input that the blend lacks");

  const predict: Predictor<BlendOf<M>> = async (blend, cases, pace) => {
    const [{ target, members, limits }, positions] = [blend, memberPositions(blend)];
    const estimates = [];
    for (const [at, { model }] of members.entries()) {
      const own = { ...cases, features: positions[at].map((position) => cases.features[position]), skipsExtras: true };
      estimates.push(
        estimatesOf(await of.predict(model, own, (done = 0) => pace((at + done) / members.length)), limits),
      );
    }
    return predictionsFrom(
      target,
      weightedMean(
        estimates,
        members.map(({ weight }) => weight),
      ),
    );
  };

  function usedInputs(blend: BlendOf<M>): Set<number> {
    const positions = memberPositions(blend);
    return new Set(
      blend.members.flatMap(({ model }, at) => Array.from(of.usedInputs(model), (own) => positions[at][own])),
    );
  }

  return { schema, predict, usedInputs };
}
