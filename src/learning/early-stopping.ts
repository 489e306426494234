import type { PlainPredictions } from "../models/parts.ts";

/** A model part of the way through its fit. */
export interface Stage {
  /** The trees or epochs so far. */
  readonly steps: number;
  /** Of the held-out rows. */
  readonly predictions: PlainPredictions;
}

export interface MeasuredStage {
  readonly steps: number;
  readonly loss: number;
}

/** Losses change slowly late in a fit, so each stage is a fifth longer than the last. */
const GROWTH = 1.2;
/** A fit stops after this many stages with no new least loss. */
const PATIENCE = 3;

/** A smaller share off the loss does not repay a larger model. */
const LEAST_GAIN = 0.001;

export const isBetter = (loss: number, than: number): boolean => loss < (1 - LEAST_GAIN) * than;

/** The numbers of steps at which to measure, from `least` to `most`. */
export function stageSteps(least: number, most: number): number[] {
  const steps = [];
  for (let count = least; count < most; count = Math.ceil(count * GROWTH)) steps.push(count);
  return [...steps, most];
}

/** The stages with their losses, until more steps have stopped helping. */
export async function* untilNoBetter<S extends Pick<Stage, "steps">>(
  stages: AsyncIterable<S>,
  lossOf: (stage: S) => number,
): AsyncGenerator<S & MeasuredStage> {
  let [least, waited] = [Infinity, 0];
  for await (const stage of stages) {
    const loss = lossOf(stage);
    yield { ...stage, loss };
    if (isBetter(loss, least)) [least, waited] = [loss, 0];
    else if (++waited >= PATIENCE) return;
  }
}

/** A fold's last stage of at most so many steps. */
export const stageAt = <S extends MeasuredStage>(stages: readonly S[], steps: number): S =>
  stages.findLast((stage) => stage.steps <= steps) ?? stages[0];

/** The fewest steps with about the least total loss over the folds. A fold that stopped early counts with its last loss. */
export function bestSteps(folds: readonly (readonly MeasuredStage[])[]): number {
  const tried = [...new Set(folds.flat().map(({ steps }) => steps))].toSorted((a, b) => a - b);
  const totals = tried.map((steps) => folds.reduce((total, stages) => total + stageAt(stages, steps).loss, 0));
  return tried[totals.findIndex((total) => !isBetter(Math.min(...totals), total))];
}
