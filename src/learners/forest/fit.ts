import { growBagged, OutOfBag } from "../../algorithms/trees/forest.ts";
import { spreadIndexes } from "../../base/arrays.ts";
import { Refusal } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { inParts, mostThreads, threadsFor } from "../../base/threads.ts";
import { type ColumnGain, type Fit, modelHead } from "../../learning/learner.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { Importance } from "../../learning/trees/importance.ts";
import { checkEnsembleSize, countInputsPerSplit, responseOf, sortInputs } from "../../learning/trees/training.ts";
import type { ForestModel } from "../../models/forest.ts";
import { nodeEstimates, predictionsFrom, type StoredTree, storeTree, widthFor } from "../../models/stored-tree.ts";
import type { ForestSettings } from "./options.ts";

/** The out-of-bag error of the first `trees` trees, over the `n` rows that at least one of them left out. */
export interface Checkpoint {
  readonly trees: number;
  readonly n: number;
  readonly error: number;
}

const MOST_CHECKPOINTS = 34;
/** Rows times inputs, in one tree. */
export const CELLS_PER_MILLISECOND = 10_000;

/** The default `minLeaf` is at least the rows over this, which keeps a forest of 100 trees small enough to store. */
const MOST_ROWS_PER_LEAF_ROW = 80_000;

function withDefaults(data: TrainingData, settings: ForestSettings): { minLeaf: number; inputsPerSplit: number } {
  const { target, inputs, training } = data;
  const isClass = "classes" in target;
  const usual = Math.max(1, Math.floor(isClass ? Math.sqrt(inputs.length) : inputs.length / 3));
  const forSize = Math.floor(training.rows.length / MOST_ROWS_PER_LEAF_ROW);
  return {
    minLeaf: settings.minLeaf ?? Math.max(isClass ? 1 : 3, forSize),
    inputsPerSplit: countInputsPerSplit(data, settings.inputsPerSplit ?? usual),
  };
}

function checkpoint({ target, training }: TrainingData, outOfBag: OutOfBag, trees: number): Checkpoint {
  const { positions, estimates } = outOfBag.estimates();
  const { predicted } = predictionsFrom(target, estimates);
  const isClass = "classes" in target;
  let total = 0;
  for (let at = 0; at < positions.length; at++) {
    const miss = training.actual[positions[at]] - predicted[at];
    total += isClass ? Number(miss !== 0) : miss * miss;
  }
  const n = positions.length;
  return { trees, n, error: isClass ? total / n : Math.sqrt(total / n) };
}

export interface ForestFit extends Fit<ForestModel> {
  readonly plan: { readonly trees: number; readonly minLeaf: number; readonly inputsPerSplit: number };
  readonly decisionNodes: number;
  readonly checkpoints: readonly Checkpoint[];
  readonly gains: readonly ColumnGain[];
}

async function growForest(data: TrainingData, settings: ForestSettings): Promise<ForestFit> {
  const { target, inputs, features, training, seed } = data;
  const plan = { ...settings, ...withDefaults(data, settings) };
  const { minLeaf, maxDepth, inputsPerSplit } = plan;
  const growth = {
    inputs: await sortInputs(data, plan),
    response: responseOf(data),
    minLeaf,
    maxDepth,
    inputsPerSplit,
    seed,
  };
  const threads = threadsFor(
    mostThreads(data.control),
    (plan.trees * training.rows.length * inputs.length) / CELLS_PER_MILLISECOND,
  );
  const outOfBag = new OutOfBag(features, training.rows, widthFor(target));
  const importance = new Importance(inputs);
  const measured = new Set(spreadIndexes(plan.trees, MOST_CHECKPOINTS));
  const trees: StoredTree[] = [];
  const checkpoints: Checkpoint[] = [];
  let decisionNodes = 0;
  const pace = startStep(data.control, "Growing the trees");
  for await (const grown of inParts(growBagged, growth, { count: plan.trees, threads }, pace)) {
    const [{ tree }, index] = [grown, trees.length];
    decisionNodes += tree.input.length;
    checkEnsembleSize(data, decisionNodes, widthFor(target), index + 1, plan.trees);
    const stored = storeTree(
      tree,
      tree.values.map((list) => list.slice(tree.input.length)),
      inputs,
    );
    trees.push(stored);
    importance.add(tree);
    outOfBag.add(tree, grown.outOfBag, nodeEstimates(stored.leaves));
    const point = measured.has(index) ? checkpoint(data, outOfBag, index + 1) : undefined;
    if (point && point.n > 0) checkpoints.push(point);
  }

  return {
    model: { ...modelHead("forest", data), trees },
    plan,
    decisionNodes,
    checkpoints,
    gains: importance.byColumn(),
  };
}

/** Unless `minLeaf` is given, it is doubled until the forest is small enough to store. */
export async function fitForest(data: TrainingData, settings: ForestSettings): Promise<ForestFit> {
  for (let { minLeaf } = withDefaults(data, settings); ; minLeaf *= 2) {
    try {
      return await growForest(data, { ...settings, minLeaf });
    } catch (error) {
      const isTooLarge = error instanceof Refusal && error.code === "model-too-large";
      if (!isTooLarge || settings.minLeaf !== undefined || minLeaf >= data.training.rows.length) throw error;
    }
  }
}
