import { binRows } from "../../algorithms/boosting/bins.ts";
import { Booster, type BoostPlan } from "../../algorithms/boosting/booster.ts";
import { concatenated } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { type Pace, startStep } from "../../base/task.ts";
import { mostThreads } from "../../base/threads.ts";
import { type Stage, stageSteps } from "../../learning/early-stopping.ts";
import type { Sample } from "../../learning/prepare.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { countInputsPerSplit, treeInputsOf } from "../../learning/trees/training.ts";
import { scoredClasses } from "../../models/boost.ts";
import { predictionsFrom } from "../../models/stored-tree.ts";
import type { BoostSettings } from "./options.ts";

/** Below this many rows, small steps cost little. */
const FEW_ROWS = 10_000;
/** A symmetric tree keeps a histogram for each node of a level. */
const DEEPEST_SYMMETRIC = 10;
/** Rows times inputs. */
const CELLS_PER_THREAD = 200_000;
export const FIRST_STAGE = 10;
/** All classes together get no more trees than this from `auto`. */
const MOST_AUTO_TREES = 10_000;

export interface RoundsPlan extends BoostPlan, Pick<BoostSettings, "maxSplits"> {
  /** The most rounds. */
  readonly trees: number;
}

export function planOf(data: TrainingData, settings: BoostSettings): RoundsPlan {
  const [{ target, inputs, training, seed }, { trees, symmetric, maxDepth }] = [data, settings];
  if (symmetric && maxDepth > DEEPEST_SYMMETRIC) {
    const message = msg`With --symmetric, --max-depth can be at most ${DEEPEST_SYMMETRIC}, and is ${maxDepth}.`;
    throw new Refusal("bad-option", message, "maxDepth");
  }
  const isSmall = trees === "auto" && training.rows.length < FEW_ROWS;
  const most = Math.min(isSmall ? 2000 : 1000, Math.ceil(MOST_AUTO_TREES / (scoredClasses(target).length || 1)));
  const half = Math.min(inputs.length, Math.max(4, Math.ceil(inputs.length / 2)));
  return {
    ...settings,
    trees: trees === "auto" ? most : trees,
    learningRate: settings.learningRate ?? (isSmall ? 0.05 : 0.1),
    inputsPerSplit: countInputsPerSplit(data, settings.inputsPerSplit ?? half),
    seed,
    threads: Math.max(
      1,
      Math.min(mostThreads(data.control), Math.floor((training.rows.length * inputs.length) / CELLS_PER_THREAD)),
    ),
  };
}

/** A booster of the training rows, which also keeps the predictions of `held` up to date, in the rows after them. Release it afterwards. */
export async function startBooster(
  data: TrainingData,
  plan: RoundsPlan,
  held: Sample | undefined,
  pace: Pace,
): Promise<Booster> {
  const samples = held ? [data.training, held] : [data.training];
  const trainingCount = data.training.rows.length;
  const actual = concatenated(...samples.map((sample) => sample.actual));
  const rows = new Uint32Array(actual.length);
  samples.forEach((sample, at) => rows.set(sample.rows, at * trainingCount));
  const weights = samples.some((sample) => sample.weights)
    ? concatenated(...samples.map((sample) => sample.weights ?? sample.actual.map(() => 1)))
    : undefined;
  const binned = await binRows(treeInputsOf(data), rows, trainingCount, plan.maxSplits, pace);
  return new Booster(binned, { actual, weights, trainingCount, classes: scoredClasses(data.target) }, plan);
}

/** The held-out rows' predictions and loss after more and more trees. */
export async function* boostStages(
  data: TrainingData,
  plan: RoundsPlan,
  held: Sample,
): AsyncGenerator<Stage & { heldLoss: number }> {
  const [{ target }, start, pace] = [data, data.training.rows.length, startStep(data.control, "Boosting")];
  const booster = await startBooster(data, plan, held, pace);
  let grown = 0;
  try {
    for (const steps of stageSteps(FIRST_STAGE, plan.trees)) {
      for (; grown < steps; grown++) await booster.addRound(() => pace(grown / plan.trees));
      const estimates = booster.objective.fitted.map((values) => values.slice(start));
      if ("classes" in target && estimates.length === 1)
        estimates.splice(
          1 - target.success,
          0,
          estimates[0].map((probability) => 1 - probability),
        );
      const heldLoss = booster.objective.loss(start, start + held.rows.length);
      yield { steps, predictions: predictionsFrom(target, estimates), heldLoss };
    }
  } finally {
    await booster.release();
  }
}
