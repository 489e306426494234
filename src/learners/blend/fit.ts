import { groupBy } from "../../base/arrays.ts";
import { type ColumnGain, type Fit, modelHead } from "../../learning/learner.ts";
import { inputsOfAll } from "../../models/blend.ts";
import type { Target } from "../../models/parts.ts";
import type { BlendModel, SingleModel } from "../../models/predictive.ts";
import { stamped } from "../../models/version.ts";
import { sum } from "../../numeric/statistics.ts";
import type { Unchecked } from "../../options/resolve.ts";

export const BLEND = { name: "blend", noun: "a blend of methods" } as const;

export interface BlendMember extends Pick<Fit<SingleModel>, "model" | "gains"> {
  readonly method: string;
  readonly noun: string;
  /** As its own command takes them. */
  readonly options: Unchecked;
  readonly weight: number;
}

export interface BlendFit extends Fit<BlendModel> {
  /** The heaviest first. */
  readonly members: readonly BlendMember[];
}

/** Each member's shares of its own gain, by its weight. */
function pooledGains(members: readonly BlendMember[]): ColumnGain[] {
  const shares = members.flatMap(({ gains = [], weight }) => {
    const total = sum(gains.map(({ gain }) => gain)) || 1;
    return gains.map((own) => ({ ...own, gain: (weight * own.gain) / total }));
  });
  return Array.from(
    groupBy(shares, ({ variable }) => variable),
    ([variable, same]) => ({
      variable,
      gain: sum(same.map(({ gain }) => gain)),
      splits: sum(same.map(({ splits }) => splits)),
    }),
  );
}

/** The blend corrects for oversampling once, after the mean, since the weights were fitted before that correction. */
function uncorrectedModel(model: SingleModel): SingleModel {
  const { target } = model;
  if (!("classes" in target)) return model;
  const { oversampled: _, ...own } = target;
  return Object.assign({}, model, { target: own });
}

/** The share of the weight that members made of trees have. */
export const treeShare = (members: readonly BlendMember[]): number =>
  sum(members.map(({ gains, weight }) => (gains ? weight : 0)));

/** The weights need not add up to 1. */
export function blendOf(target: Target, fitted: readonly BlendMember[], limits: BlendModel["limits"]): BlendFit {
  const total = sum(fitted.map(({ weight }) => weight));
  const members = fitted
    .map((member) => ({ ...member, weight: member.weight / total }))
    .toSorted((a, b) => b.weight - a.weight);
  const inputs = inputsOfAll(members.map(({ model }) => model));
  const model: BlendModel = {
    ...modelHead("blend", { target, inputs }),
    members: members.map(({ weight, model: own }) => ({ weight, model: stamped(uncorrectedModel(own)) })),
    ...(limits && { limits }),
  };
  return { model, members, gains: pooledGains(members) };
}
