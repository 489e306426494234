import type { BoostedTree } from "../../algorithms/boosting/booster.ts";
import { indexesWhere, range } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { assignFolds, partOf } from "../../learning/assign-folds.ts";
import { bestSteps, type MeasuredStage, stageSteps, untilNoBetter } from "../../learning/early-stopping.ts";
import { type ColumnGain, type Fit, modelHead } from "../../learning/learner.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { Importance } from "../../learning/trees/importance.ts";
import { checkEnsembleSize, weightedValidation } from "../../learning/trees/training.ts";
import type { BoostModel } from "../../models/boost.ts";
import { storeTree } from "../../models/stored-tree.ts";
import type { BoostSettings } from "./options.ts";
import { boostStages, FIRST_STAGE, planOf, type RoundsPlan, startBooster } from "./rounds.ts";

const STOPPING_FOLDS = 5;
/** No further fold is fitted once this many rows have been held out. */
const ENOUGH_HELD = 2000;
/** Fewer held-out rows say nothing about when to stop. */
const FEWEST_HELD = 20;
const TREES_WITHOUT_STOPPING = 100;
/** Further digits of a leaf would only lengthen the stored model. */
const LEAF_DIGITS = 8;

/** By number of trees, from none. */
export interface Losses {
  readonly training: readonly number[];
  readonly validation: readonly number[] | undefined;
}

export interface BoostFit extends Fit<BoostModel>, Losses {
  readonly gains: readonly ColumnGain[];
  readonly plan: RoundsPlan;
  /** The number of rounds with the least validation loss. */
  readonly best: number | undefined;
  /** How many training rows were held out to find the number of trees. */
  readonly heldOut: number;
}

/** Early stopping on folds of the training rows, so that the validation rows stay a fair test. */
async function countTrees(data: TrainingData, plan: RoundsPlan): Promise<{ trees: number; heldOut: number }> {
  const [folds, curves] = [assignFolds(data, STOPPING_FOLDS), new Array<MeasuredStage[]>()];
  const control = { ...data.control, outerPace: startStep(data.control, "Finding the number of trees") };
  let heldOut = 0;
  for (let fold = 0; fold < STOPPING_FOLDS && heldOut < ENOUGH_HELD; fold++) {
    const [held, training] = [true, false].map((isHeld) =>
      partOf(
        data.training,
        indexesWhere(folds.length, (at) => (folds[at] === fold) === isHeld),
      ),
    );
    if (held.rows.length === 0 || training.rows.length === 0) continue;
    const curve: MeasuredStage[] = [];
    const stages = boostStages({ ...data, training, control }, plan, held);
    for await (const { steps, loss } of untilNoBetter(stages, ({ heldLoss }) => heldLoss)) curve.push({ steps, loss });
    curves.push(curve);
    heldOut += held.rows.length;
  }
  return heldOut < FEWEST_HELD ? { trees: TREES_WITHOUT_STOPPING, heldOut: 0 } : { trees: bestSteps(curves), heldOut };
}

/** Each round has a tree for every score. With `mayStop`, it ends once the validation loss has stopped falling. */
async function runRounds(
  data: TrainingData,
  plan: RoundsPlan,
  mayStop: boolean,
): Promise<Losses & { starts: readonly number[]; rounds: BoostedTree[][] }> {
  const [heldBack, count, pace] = [
    weightedValidation(data),
    data.training.rows.length,
    startStep(data.control, "Boosting"),
  ];
  const booster = await startBooster(data, plan, heldBack, pace);
  const [rounds, training, validation]: [BoostedTree[][], number[], number[]] = [[], [], []];
  const measure = (): void => {
    training.push(booster.objective.loss(0, count));
    if (heldBack) validation.push(booster.objective.loss(count, count + heldBack.rows.length));
  };
  let decisionNodes = 0;
  async function* stages(): AsyncGenerator<{ steps: number }> {
    for (const steps of stageSteps(FIRST_STAGE, plan.trees)) {
      while (rounds.length < steps) {
        const round = await booster.addRound(() => pace(rounds.length / plan.trees));
        for (const { input } of round) decisionNodes += input.length;
        checkEnsembleSize(data, decisionNodes, 1, rounds.push(round), plan.trees);
        measure();
      }
      yield { steps };
    }
  }
  measure();
  try {
    for await (const _ of mayStop ? untilNoBetter(stages(), ({ steps }) => validation[steps]) : stages());
  } finally {
    await booster.release();
  }
  return { starts: booster.objective.starts, rounds, training, validation: heldBack && validation };
}

export async function fitBoost(data: TrainingData, settings: BoostSettings): Promise<BoostFit> {
  const [{ bestTrees }, isAuto] = [settings, settings.trees === "auto"];
  if (bestTrees && !data.validation) {
    const message = msg`--best-trees chooses by the validation rows, and there are none. Hold some back with --split 60,40.`;
    throw new Refusal("no-validation", message, "bestTrees");
  }
  const asked = planOf(data, settings);
  const { trees, heldOut } = isAuto && !bestTrees ? await countTrees(data, asked) : { ...asked, heldOut: 0 };
  const { starts, rounds, training, validation } = await runRounds(data, { ...asked, trees }, isAuto && bestTrees);
  const best = validation?.reduce((least, loss, count) => (count > 0 && loss < validation[least] ? count : least), 1);
  const kept = rounds.slice(0, bestTrees ? best : undefined);
  const importance = new Importance(data.inputs);
  for (const tree of kept.flat()) importance.add(tree);
  const scores = range(starts.length).map((score) => ({
    start: starts[score],
    trees: kept.map(({ [score]: tree }) => {
      return storeTree(tree, [tree.leaves.map((leaf) => Number(leaf.toPrecision(LEAF_DIGITS)))], data.inputs);
    }),
  }));
  const model = { ...modelHead("boost", data), scores };
  return { model, gains: importance.byColumn(), plan: asked, best, heldOut, training, validation };
}
