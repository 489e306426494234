import { defineLearner } from "../../learning/learner.ts";
import { describeTree } from "./describe.ts";
import { fitTree } from "./fit.ts";
import { treeOptions } from "./options.ts";

export const tree = defineLearner({
  name: "tree",
  noun: "a single tree",
  commands: {
    predict: {
      title: "Regression tree",
      keywords: "CART decision",
      purpose: "A regression tree, pruned and drawn, with its rules in words",
      examples: [
        "predict tree example:cars --target Price --split 60,40 --out report.html",
        "predict tree example:cars --target Price --min-leaf 20 --max-depth 3",
      ],
    },
    classify: {
      title: "Classification tree",
      keywords: "CART decision",
      purpose: "A classification tree, pruned and drawn, with its rules in words",
      examples: [
        "classify tree example:loans --target Default --split 60,40 --out report.html",
        "classify tree example:iris --target Species --use 2",
      ],
    },
  },
  options: treeOptions,
  grid: ({ rows, inputs, effort }) =>
    (effort === "quick" ? [3, 6] : [1, 2, 3, 4, 6, 8, 12]).map((maxDepth) => ({
      options: { maxDepth, use: "full" as const },
      work: (rows * inputs * (8 + maxDepth)) / 150_000,
    })),
  accepts: { missing: "numbers", categories: 24 },
  // It would get weight by luck, and adds nothing to the ensembles of trees.
  staysOutOfBlends: true,
  fit: fitTree,
  describe: describeTree,
});
