import type { InterimTable } from "../../base/task.ts";
import { capitalized } from "../../base/words.ts";
import { type Fold, foldsOf } from "../../learning/folds.ts";
import type { GridScope } from "../../learning/learner.ts";
import type { RawData } from "../../learning/training-data.ts";
import type { Target } from "../../models/parts.ts";
import type { Candidate, Skipped } from "./candidates.ts";
import { measureOf } from "./measures.ts";
import { Race, screeningFolds, type Validated } from "./race.ts";
import type { TrialRunner } from "./runner.ts";
import { bestOfEachMethod, survivorsOf, weigh, type Weighted } from "./selection.ts";

export interface TuningPlan {
  readonly scope: GridScope;
  readonly folds: number;
  /** The leaderboard is by these folds, not by the validation rows. */
  readonly ranksByFolds: boolean;
  readonly blends: boolean;
  /** The user named the methods, so none is dropped. */
  readonly keepsMethods: boolean;
}

export interface Tuned {
  readonly folds: readonly Fold<Target>[];
  /** One for each method. Where the validation rows rank them, some are without folds. */
  readonly chosen: readonly (Candidate | Validated)[];
  readonly blend: Weighted | undefined;
  readonly skipped: readonly Skipped[];
}

/** Drops the oversampling correction: folds of the training rows have the oversampled mix of classes. */
function uncorrected(data: RawData): RawData {
  return "classes" in data.target ? { ...data, target: { ...data.target, oversampled: undefined } } : data;
}

/** Returns a function that shows each method's best result so far, on the most folds that it has had. */
function leaderboardSoFar(target: Target, runner: TrialRunner): (one: Validated) => void {
  const [leaders, measure] = [new Map<string, Validated>(), measureOf(target, runner.score)];
  return (one) => {
    const earlier = leaders.get(one.learner.noun);
    if (!earlier || earlier.byFold.length < one.byFold.length || one.loss < earlier.loss)
      leaders.set(one.learner.noun, one);
    const rows = [...leaders.values()].toSorted((a, b) => a.loss - b.loss);
    const columns: InterimTable["columns"] = [
      { label: "Method", cells: rows.map(({ learner }) => capitalized(learner.noun.replace(/^an? /, ""))) },
      { label: capitalized(measure.name), cells: rows.map(({ loss }) => measure.ofMeanLoss(loss)) },
      { label: "Folds", numbers: "count", cells: rows.map(({ byFold }) => byFold.length) },
    ];
    runner.interim = { title: "The best of each method so far", columns };
  };
}

/** Without folds to stop it early, a learner takes its own default number of steps. */
function untuned(candidate: Candidate): Candidate {
  const options = Object.entries(candidate.options).filter(([key]) => key !== candidate.learner.stages?.option);
  return { ...candidate, options: Object.fromEntries(options) };
}

/** Tries every candidate on the first folds of the training rows, and the promising ones on the rest. */
export async function tune(
  data: RawData,
  candidates: readonly Candidate[],
  { scope, folds: count, ranksByFolds, blends, keepsMethods }: TuningPlan,
  runner: TrialRunner,
): Promise<Tuned> {
  const whole = { ...uncorrected(data), control: runner.control };
  const folds: Fold<Target>[] = [];
  for await (const fold of foldsOf(whole, count)) if (fold.data.training.rows.length > 0) folds.push(fold);
  const [race, first] = [new Race(folds, runner, leaderboardSoFar(data.target, runner)), screeningFolds(folds)];
  const left = ranksByFolds || blends ? folds.length - first : 0;
  // A screening fold has about twice the work of a later one, and the final fits that of one and a half.
  const screened = await race.run(candidates, 0, first, (2 * first) / (2 * first + left + 1.5));

  let validated = screened;
  if (left > 0) {
    const members = blends ? [...(weigh(whole, screened)?.members.keys() ?? [])] : [];
    const survivors = survivorsOf(screened, members, keepsMethods && ranksByFolds, scope.budget);
    validated = await race.run(survivors, first, folds.length, left / (left + 1.5));
  }

  const [finalists, early] = [bestOfEachMethod(validated), bestOfEachMethod(screened)];
  const [chosen, skipped] = [new Array<Candidate>(), new Array<Skipped>()];
  const measure = measureOf(data.target, runner.score);
  for (const learner of new Set(candidates.map((one) => one.learner))) {
    const [finalist, tried, plainest] = [finalists, early, candidates].map((list) =>
      list.find((one) => one.learner === learner),
    );
    const one = finalist ?? (ranksByFolds ? undefined : (tried ?? (plainest && untuned(plainest))));
    if (one) chosen.push(one);
    else {
      const [own, best] = [early.filter((other) => other === tried), early].map((list) =>
        measure.inWords(measure.ofMeanLoss(Math.min(...list.map(({ loss }) => loss)))),
      );
      const dropped = `It was dropped after ${first} of ${folds.length} folds, where its ${measure.name} was ${own} and the best was ${best}.`;
      skipped.push({ method: learner.name, reason: race.refusals.get(learner.name) ?? dropped });
    }
  }
  return { folds, chosen, blend: blends ? weigh(whole, validated) : undefined, skipped };
}
