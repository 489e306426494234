import type { GridScope, ParameterSet } from "../../learning/learner.ts";
import { CELLS_PER_MILLISECOND } from "./fit.ts";
import type { forestOptions } from "./options.ts";

const MOST_TREES = { quick: 50, normal: 150, thorough: 300 };
const FEWEST_TREES = 40;
/** Larger leaves in a large table keep the forest small enough to blend and export. */
const ROWS_PER_LEAF_ROW = 4000;

/** More trees never hurt, so it takes as many as the budget allows. */
export function forestGrid({ rows, inputs, classes, effort, budget }: GridScope): ParameterSet<typeof forestOptions>[] {
  const each = (rows * (inputs + 8)) / CELLS_PER_MILLISECOND / (classes > 0 ? 2 : 1.3);
  const trees = Math.max(FEWEST_TREES, Math.min(MOST_TREES[effort], 10 * Math.floor(budget / each / 10)));
  const minLeaf = Math.max(classes > 0 ? 1 : 3, Math.ceil(rows / ROWS_PER_LEAF_ROW));
  return [{ options: { trees, minLeaf }, work: trees * each }];
}
