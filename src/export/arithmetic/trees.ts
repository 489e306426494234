import { levelOrder, nodeIds } from "../../algorithms/trees/tree.ts";
import { constants, named, over, pick, sum } from "../../expression/build.ts";
import type { ModelOutput, TreeWalk, Variable } from "../../expression/graph.ts";
import type { BoostModel } from "../../models/boost.ts";
import type { ForestModel } from "../../models/forest.ts";
import type { Input } from "../../models/inputs.ts";
import { nodeEstimates, type StoredTree } from "../../models/stored-tree.ts";
import type { TreeModel } from "../../models/tree.ts";
import { levelLabels } from "../../table/categories.ts";
import { classResults, forClasses, fromLogOdds, numberResults, resultsFrom, softmax } from "./results.ts";

type TreeInputs = Pick<TreeWalk, "features" | "mayBeMissing">;

function treeInputs(inputs: readonly Input[], features: readonly Variable[]): TreeInputs {
  return { features, mayBeMissing: inputs.map(({ fill }) => fill === null) };
}

export function treeResults(
  { target, inputs, tree, pruned, sizes }: TreeModel,
  features: readonly Variable[],
): ModelOutput[] {
  const size = sizes.inUse;
  const leaves = levelOrder(tree, size).filter((node) => node >= size);
  const positions = new Map(leaves.map((node, at) => [node, at + 1]));
  const outcome = (node: number): number => positions.get(node) ?? NaN;
  const position = named("Row of the leaf", {
    op: "tree",
    splits: tree,
    size,
    ...treeInputs(inputs, features),
    outcome,
  });

  const labels = "classes" in target ? levelLabels(target.classes) : [target.name];
  const estimates = nodeEstimates(pruned.map((list, at) => list.concat(tree.leaves[at])));
  const columns = [nodeIds(tree), ...estimates].map((values, at) => {
    return [at === 0 ? "Leaf" : labels[at - 1], leaves.map((node) => values[node])] as const;
  });
  const table = constants("Leaves", "Row", Array.from(positions.values(), String), columns);
  return [
    ...resultsFrom(target, (index) => pick(position, table, index + 1)),
    { key: "leaf", name: "leaf", label: "Leaf", value: named("Leaf", pick(position, table)), kind: "whole" },
  ];
}

function walk(splits: StoredTree, leaves: ArrayLike<number>, inputs: TreeInputs): TreeWalk {
  const size = splits.input.length;
  return { op: "tree", splits, size, ...inputs, outcome: (node) => leaves[node - size] };
}

export function forestResults({ target, inputs, trees }: ForestModel, features: readonly Variable[]): ModelOutput[] {
  const read = treeInputs(inputs, features);
  const estimates = trees.map(({ leaves }) => nodeEstimates(leaves));
  return resultsFrom(target, (index) => {
    return over(sum(trees.map((tree, at) => walk(tree, estimates[at][index], read))), trees.length);
  });
}

export function boostResults({ target, inputs, scores }: BoostModel, features: readonly Variable[]): ModelOutput[] {
  const read = treeInputs(inputs, features);
  const totals = scores.map(({ start, trees }) => {
    return sum([start, ...trees.map((tree) => walk(tree, tree.leaves[0], read))]);
  });
  if (!("classes" in target)) return numberResults(target, totals[0]);
  if (totals.length === 1) return classResults(target, fromLogOdds(target, named("Log odds", totals[0])));
  const byClass = forClasses(target, "Score", (index) => totals[index]);
  return classResults(target, softmax(target, byClass));
}
