import type { GridScope, ParameterSet } from "../../learning/learner.ts";
import type { RawOptions } from "../../options/option.ts";
import type { boostOptions } from "./options.ts";

type TreeShape = RawOptions<typeof boostOptions> & { readonly maxDepth: number };

/** They make different mistakes, which is what a blend gains from. A lower effort takes the first few. */
const SHAPES: readonly TreeShape[] = [
  { maxDepth: 6, minLeaf: 3 },
  { maxDepth: 6, minLeaf: 1, symmetric: true, randomSplits: true, inputsPerSplit: "all" },
  { maxDepth: 4, minLeaf: 1, symmetric: true },
  { maxDepth: 9, minLeaf: 2, randomSplits: true, inputsPerSplit: 0.7 },
  { maxDepth: 3, minLeaf: 3, inputsPerSplit: 0.3 },
  { maxDepth: 10, minLeaf: 10, inputsPerSplit: 0.3 },
];

const BY_EFFORT = {
  quick: { shapes: 2, mostTrees: 600, leastRate: 0.1 },
  normal: { shapes: 4, mostTrees: 2000, leastRate: 0.05 },
  thorough: { shapes: 6, mostTrees: 5000, leastRate: 0.02 },
};

/** The trees times the learning rate after which a table with much to learn gains little more. */
const TOTAL_RATE = 100;
const LARGEST_RATE = 0.2;
const FEWEST_TREES = 30;

/** For its histograms and partitions, and for the search of each node's bins. */
function workOfRound({ rows, inputs, bins, classes }: GridScope, { maxDepth }: TreeShape): number {
  const nodes = Math.min(2 ** maxDepth, rows / 8, 16 * maxDepth + rows / 200);
  const nanoseconds =
    rows * (inputs * (0.4 + 0.25 * maxDepth) + 2 * maxDepth + 10) + nodes * (1.5 * bins + 40 * inputs + 2000);
  return ((classes > 2 ? classes : 1) * nanoseconds) / 1e6;
}

/** Each shape with as many trees as the budget allows, and a learning rate to match. Early stopping then takes fewer. */
export function boostGrid(scope: GridScope): ParameterSet<typeof boostOptions>[] {
  const { shapes, mostTrees, leastRate } = BY_EFFORT[scope.effort];
  return SHAPES.slice(0, shapes).map((shape) => {
    const each = workOfRound(scope, shape);
    const trees = Math.max(FEWEST_TREES, Math.min(mostTrees, 10 * Math.floor(scope.budget / each / 10)));
    const rate = Math.max(leastRate, Math.min(LARGEST_RATE, TOTAL_RATE / trees));
    const options = { trees, learningRate: Math.round(100 * rate) / 100, ...shape };
    // It is never too slow to try: with few trees, it is still the likeliest winner on a large table.
    return { options, work: Math.min(scope.budget, trees * each) };
  });
}
