import type { Pace } from "../../base/task.ts";
import { Random } from "../../numeric/random.ts";
import type { Tree } from "../trees/tree.ts";
import type { BinnedRows } from "./bins.ts";
import { HistogramGrower, type TreePlan } from "./grow.ts";
import { type BoostResponse, BoostObjective } from "./objective.ts";

export interface BoostPlan extends TreePlan {
  readonly learningRate: number;
  readonly seed: number;
}

export interface BoostedTree extends Omit<Tree, "values"> {
  /** What each leaf adds to the score. */
  readonly leaves: readonly number[];
}

/** A Newton step in a leaf whose probabilities are all near 0 or 1 could be of any size. */
const LARGEST_STEP = 10;

/** Gradient boosting with Newton steps, on histograms. */
export class Booster {
  readonly objective: BoostObjective;
  private readonly grower: HistogramGrower;
  private readonly plan: BoostPlan;
  private readonly random: Random;
  private readonly largestStep: number;

  constructor(binned: BinnedRows, response: BoostResponse, plan: BoostPlan) {
    this.objective = new BoostObjective(response);
    this.grower = new HistogramGrower(binned, response.trainingCount, plan);
    this.plan = plan;
    this.random = new Random(plan.seed);
    this.largestStep = response.classes.length > 0 ? LARGEST_STEP : Infinity;
  }

  private addTree(score: number): BoostedTree {
    const { objective, grower, plan, largestStep } = this;
    const { gradients, rows } = grower.histograms.space;
    const scale = objective.writeGradients(score, gradients);
    const tree = grower.grow(scale, this.random);
    const leaves = tree.leaves.map(({ totals, start, end, otherStart, otherEnd }) => {
      const step = totals.gradient / scale.gradient / (totals.hessian / scale.hessian + plan.l2);
      const value = plan.learningRate * Math.max(-largestStep, Math.min(largestStep, step)) + 0;
      objective.add(score, rows, start, end, value);
      objective.add(score, rows, otherStart, otherEnd, value);
      return value;
    });
    return {
      ...tree,
      leaves,
      gain: tree.gain.map((gain) => ((gain / scale.gradient) * scale.hessian) / scale.gradient),
    };
  }

  /** Adds a tree to each score. */
  async addRound(pace: Pace): Promise<BoostedTree[]> {
    const trees = [];
    for (let score = 0; score < this.objective.starts.length; score++) {
      trees.push(this.addTree(score));
      await pace();
    }
    this.objective.update();
    return trees;
  }

  /** Lets its threads go, after the last round. */
  async release(): Promise<void> {
    await this.grower.histograms.threads?.release();
  }
}
