import { spreadIndexes } from "../../base/arrays.ts";
import { partOf } from "../../learning/assign-folds.ts";
import type { Sample } from "../../learning/prepare.ts";
import type { RawData } from "../../learning/training-data.ts";
import { type BlendFit, blendOf } from "../blend/fit.ts";
import type { Candidate } from "./candidates.ts";
import { type CandidateFit, trialRows, type TrialRunner } from "./runner.ts";
import type { TrialOutput } from "./trials.ts";
import type { Tuned } from "./tuning.ts";

/** The leaderboard's training errors are of at most this many rows. */
const MOST_TRAINING_ROWS = 20_000;

export interface Finals {
  /** The training rows, and then any validation rows. */
  readonly samples: readonly Sample[];
  readonly outputs: ReadonlyMap<Candidate, TrialOutput>;
  readonly blend: BlendFit | undefined;
}

/** Fits each method's chosen candidate, and the blend's members, to all the training rows. */
export async function fitFinals(data: RawData, { chosen, blend }: Tuned, runner: TrialRunner): Promise<Finals> {
  const shown = Uint32Array.from(spreadIndexes(data.training.rows.length, MOST_TRAINING_ROWS));
  const samples = [partOf(data.training, shown), ...(data.validation ? [data.validation] : [])];
  const weights = new Map<Candidate, number>(blend?.members);
  // The longest first, so that the threads end together.
  const tasks = [...new Set([...chosen, ...weights.keys()])]
    .toSorted((a, b) => b.work - a.work)
    .map((candidate): CandidateFit<Candidate> => {
      const isListed = chosen.includes(candidate);
      // An error on the validation rows must be the one that the method's own command gives.
      const smearing = isListed && data.validation ? undefined : candidate.smearing;
      return { candidate, rows: isListed ? 0 : 1, kind: "final", keepsModel: weights.has(candidate), smearing };
    });
  const outputs = new Map<Candidate, TrialOutput>();
  for await (const [{ candidate }, output] of runner.run([trialRows(data, samples), trialRows(data, [])], tasks, 0.9))
    outputs.set(candidate, output);
  const members = [...weights].flatMap(([candidate, weight]) => {
    const [{ learner, options }, { model, gains } = {}] = [candidate, outputs.get(candidate)];
    return model && model.kind !== "blend"
      ? { method: learner.name, noun: learner.noun, options, weight, model, gains }
      : [];
  });
  return { samples, outputs, blend: members.length > 0 ? blendOf(data.target, members, blend?.limits) : undefined };
}
