import { groupBy } from "../../base/arrays.ts";
import type { Rerun } from "../../base/problems.ts";
import { flagsInWords, listed, percentage, roughly } from "../../base/words.ts";
import { type FitNarrative, taskOf } from "../../learning/learner.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { describeImportance } from "../../learning/trees/importance.ts";
import type { Target } from "../../models/parts.ts";
import { sum } from "../../numeric/statistics.ts";
import type { Unchecked } from "../../options/resolve.ts";
import { columnsOf, tableSection } from "../../report/sections.ts";
import { type BlendFit, treeShare } from "./fit.ts";

/** With less of the weight, the summary does not call the trees' inputs the blend's. */
const LEAST_TREE_SHARE = 0.25;

/** One of a comparison's fits, as a command of its own. */
export function rerunOf(target: Target, method: string, options: Unchecked): Rerun {
  // With a success class, logistic regression would set it against the rest.
  const allClasses = "classes" in target && target.classes.levels.length > 2 ? { success: null } : {};
  return { method: `${taskOf(target)} ${method}`, options: { ...options, ...allClasses } };
}

export function describeBlend({ model, members, gains = [] }: BlendFit, data: TrainingData): FitNarrative {
  const { target, limits } = model;
  const within = limits
    ? ` Each member's prediction is first kept between ${limits.map((limit) => roughly(limit)).join(" and ")}, a little beyond the training range.`
    : "";
  const table = tableSection(
    {
      id: "blend",
      title: "Members of the blend",
      caption: `The weights were fitted to predictions of rows that each member had not seen.${within}`,
    },
    columnsOf(
      { method: "Method", weight: ["Weight", "share"], settings: "Settings" },
      members.map((member) => ({ ...member, settings: flagsInWords(member.options).join(" ") })),
    ),
  );
  const reruns = members.map(({ method, options }) => rerunOf(target, method, options));
  const shares = Array.from(
    groupBy(members, ({ noun }) => noun),
    ([noun, same]) => ({ noun, weight: sum(same.map(({ weight }) => weight)) }),
  )
    .toSorted((a, b) => b.weight - a.weight)
    .map(({ noun, weight }) => `${noun} (${percentage(Math.round(100 * weight) / 100)})`);
  const caption = `Each input's share of what the splits gain, in the members that are made of trees. Those have ${percentage(Math.round(100 * treeShare(members)) / 100)} of the weight.`;
  const importance = gains.length > 0 ? describeImportance(gains, data, caption) : undefined;
  return {
    title: `Blend of methods for ${target.name}`,
    summary: [
      `The blend is a weighted mean of ${listed(shares, { most: shares.length })}.`,
      ...(importance && treeShare(members) >= LEAST_TREE_SHARE ? importance.summary : []),
    ],
    warnings: importance?.warnings ?? [],
    sections: [{ ...table, reruns }, ...(importance?.sections ?? [])],
  };
}
