import { groupBy, range } from "../../base/arrays.ts";
import type { Text } from "../../base/message.ts";
import { bestSteps, stageAt } from "../../learning/early-stopping.ts";
import type { Fold } from "../../learning/folds.ts";
import { smearingFactor } from "../../learning/log-target.ts";
import { fromLogScale } from "../../models/log-scale.ts";
import type { Target } from "../../models/parts.ts";
import type { Candidate } from "./candidates.ts";
import { type HeldOutPredictions, joinPredictions, lossesOf, meanLoss } from "./held-out.ts";
import { type CandidateFit, trialRows, type TrialRunner } from "./runner.ts";
import type { TrialOutput } from "./trials.ts";

/** A candidate with its predictions of the first few folds, or of all. */
export interface Validated extends Candidate {
  /** As it was fitted, so in logarithms if it has `logTarget`. */
  readonly fitted: readonly HeldOutPredictions[];
  /** In the target's own units. */
  readonly byFold: readonly HeldOutPredictions[];

  readonly losses: Float64Array;
  readonly loss: number;
}

/** This many held-out rows tell a weak candidate from a good one, and about when to stop. */
const ENOUGH_HELD = 1000;

/** How many of the folds all candidates are tried on. */
export function screeningFolds(folds: readonly Fold<Target>[]): number {
  let [count, held] = [0, 0];
  while (count < folds.length && held < ENOUGH_HELD) held += folds[count++].held.rows.length;
  return count;
}

const smearingOf = ({ actual, predicted }: HeldOutPredictions): number =>
  smearingFactor({ actual: actual.map(Math.log) }, predicted);

/** Cross-validates candidates, a few folds at a time, so that weak ones can be dropped on the way. */
export class Race {
  /** By method, why a candidate of it could not be fitted. */
  readonly refusals = new Map<string, Text>();
  private readonly folds: readonly Fold<Target>[];
  private readonly runner: TrialRunner;
  private readonly onValidated: (one: Validated) => void;

  constructor(folds: readonly Fold<Target>[], runner: TrialRunner, onValidated: (one: Validated) => void) {
    this.folds = folds;
    this.runner = runner;
    this.onValidated = onValidated;
  }

  /** Adds the outputs of further folds. Where they have stages, the best number of steps becomes an option. */
  private withOutputs(candidate: Candidate | Validated, outputs: readonly TrialOutput[]): Validated | undefined {
    const [{ learner }, { score }] = [candidate, this.runner];
    const refusal = outputs.find((output) => output.refusal)?.refusal;
    const option = outputs.every(({ stages }) => stages.length > 0) ? learner.stages?.option : undefined;
    if (refusal || (!option && outputs.some(({ predictions }) => predictions.length === 0))) {
      this.refusals.set(learner.name, refusal ?? "It diverged.");
      return undefined;
    }
    const steps = option ? bestSteps(outputs.map(({ stages }) => stages)) : 0;
    const earlier = "fitted" in candidate ? candidate.fitted : [];
    const added = outputs.map(({ stages, predictions }, at) => ({
      ...(option ? stageAt(stages, steps).predictions : predictions[0]),
      actual: this.folds[earlier.length + at].held.actual,
    }));
    const fitted = [...earlier, ...added];
    const smearing = candidate.options.logTarget ? smearingOf(joinPredictions(fitted)) : undefined;
    const target = { name: "", log: smearing === undefined ? undefined : { smearing } };
    const byFold = fitted.map((own) => ({ ...own, predicted: fromLogScale(target, { ...own, extras: [] }).predicted }));
    const all = joinPredictions(byFold);
    const tuned = option && {
      options: { ...candidate.options, [option]: steps },
      work: (candidate.work * steps) / Number(candidate.options[option]),
    };
    return {
      ...candidate,
      ...tuned,
      fitted,
      byFold,
      smearing,
      losses: lossesOf(all, score),
      loss: meanLoss(all, score),
    };
  }

  /** Fits the candidates to the folds from `start` to `end`. Those that a fold refuses are left out. */
  async run(
    candidates: readonly (Candidate | Validated)[],
    start: number,
    end: number,
    share: number,
  ): Promise<Validated[]> {
    const rows = this.folds.slice(start, end).map(({ data, held }) => trialRows(data, [held]));
    const kind = start > 0 ? "fold" : end > 1 ? "stages" : "best stage";
    const tasks = [...groupBy(candidates, ({ learner }) => learner).values()].flatMap((own) =>
      range(rows.length).flatMap((at) =>
        own.map((candidate): CandidateFit<Candidate> => ({ candidate, rows: at, kind })),
      ),
    );
    const [pending, validated] = [new Map<Candidate, TrialOutput[]>(), new Array<Validated>()];
    for await (const [{ candidate }, output] of this.runner.run(rows, tasks, share)) {
      const outputs = [...(pending.get(candidate) ?? []), output];
      pending.set(candidate, outputs.length < rows.length ? outputs : []);
      const one = outputs.length === rows.length ? this.withOutputs(candidate, outputs) : undefined;
      if (!one) continue;
      validated.push(one);
      this.onValidated(one);
    }
    return validated;
  }
}
