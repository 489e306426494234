import { MOST_BINS } from "../../algorithms/boosting/bins.ts";
import { gather, spreadIndexes } from "../../base/arrays.ts";
import { msg, type Text } from "../../base/message.ts";
import { counted } from "../../base/words.ts";
import type { GridScope, Learner, ParameterSet } from "../../learning/learner.ts";
import { onLogScale, rowsWithoutLog } from "../../learning/log-target.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { mean, standardDeviation, sum } from "../../numeric/statistics.ts";
import type { Unchecked } from "../../options/resolve.ts";
import { type CompareSettings, DEFAULT_FOLDS } from "./options.ts";

/** A learner with one of its parameter sets. */
export interface Candidate {
  readonly learner: Learner;
  /** As its own command takes them. */
  readonly options: Unchecked;
  /** As in `ParameterSet`. */
  readonly work: number;
  /** With `logTarget`, once it has been cross-validated: that of all its folds so far. */
  readonly smearing?: number;
}

export interface Skipped {
  readonly method: string;
  readonly reason: Text;
}

/** The work of one fit to a table of `USUAL_ROWS`. */
const BUDGETS = { quick: 180, normal: 850, thorough: 2000 };
const USUAL_ROWS = 10_000;
/** Beyond this, the budget grows as the rows do. Up to it, more slowly: people wait a minute, but not ten. */
const LARGE_ROWS = 100_000;
/** As powers of the rows. A small table has more of its candidates tried on more folds, so each gets less. */
const GROWTH = { small: 0.2, large: 0.6 };
/** A candidate may pass the budget by the first factor, or by the second where a blend would lack its whole method. */
const TOLERANCE = { usual: 1.5, onlyOne: 3 };
/** A target of at least this skewness may be better fitted as its logarithm. */
const SKEWED = 0.5;

export function scopeOf({ inputs, features, training, target }: TrainingData, { effort }: CompareSettings): GridScope {
  const rows = training.rows.length;
  // A column of very many categories is condensed for most learners.
  const levels = inputs.map((input) => (input.type === "category" ? input.categories.levels.length : 1));
  const sampled = spreadIndexes(rows, 1000).map((at) => training.rows[at]);
  const size = Math.min(rows, LARGE_ROWS) / USUAL_ROWS;
  const growth = size ** (size < 1 ? GROWTH.small : GROWTH.large) * Math.max(1, rows / LARGE_ROWS);
  return {
    rows: Math.ceil(rows * (1 - 1 / DEFAULT_FOLDS[effort])),
    inputs: inputs.length,
    terms: levels.reduce((total, count) => total + (count > 60 ? 1 : count), 0),
    bins: sum(features.map((values) => Math.min(MOST_BINS, new Set(gather(values, sampled)).size))),
    classes: "classes" in target ? target.classes.levels.length : 0,
    effort,
    budget: BUDGETS[effort] * growth,
  };
}

function skewness(values: Float64Array): number {
  const [middle, unit] = [mean(values), standardDeviation(values)];
  return mean(values.map((value) => ((value - middle) / unit) ** 3));
}

function suitsLog(data: TrainingData): boolean {
  if ("classes" in data.target || rowsWithoutLog(data).length > 0) return false;
  const own = skewness(data.training.actual);
  return own > SKEWED && Math.abs(skewness(data.training.actual.map(Math.log))) < own;
}

function affordableSets(learner: Learner, scope: GridScope, isNamed: boolean): readonly ParameterSet[] {
  const grid = learner.grid(scope);
  const within = (factor: number): ParameterSet[] => grid.filter(({ work }) => work <= factor * scope.budget);
  if (within(TOLERANCE.usual).length > 0) return within(TOLERANCE.usual);
  if (isNamed) return grid;
  return learner.staysOutOfBlends || scope.effort === "quick" ? [] : within(TOLERANCE.onlyOne).slice(-1);
}

/** Every learner's parameter sets that fit the budget, and again on the log scale where that suits. */
export function candidatesOf(
  learners: readonly Learner[],
  data: TrainingData,
  scope: GridScope,
  { methods, logTarget }: CompareSettings,
): { candidates: Candidate[]; skipped: Skipped[] } {
  // Refuses a target that has no logarithm.
  if (logTarget) onLogScale(data);
  const triesLog = suitsLog(data);
  // Of a learner's costly parameter sets, only the first is tried on both scales, and the rest take turns.
  const scalesOf = ({ work }: ParameterSet, at: number): boolean[] => {
    if (logTarget || !triesLog) return [logTarget === true];
    return at === 0 || work <= scope.budget / 4 ? [false, true] : [at % 2 === 1];
  };
  const skipped: Skipped[] = [];
  const candidates = learners.flatMap((learner) => {
    const sets = affordableSets(learner, scope, methods?.includes(learner.name) ?? false);
    if (sets.length === 0) {
      const reason = msg`It would be slow with ${counted(data.training.rows.length, "training row")} and ${counted(scope.inputs, "input")}. To try it anyway, name it in --methods.`;
      skipped.push({ method: learner.name, reason });
    }
    return [false, true].flatMap((isLog) =>
      sets
        .filter((set, at) => scalesOf(set, at).includes(isLog))
        .map(({ options, work }) => ({ learner, options: { ...options, ...(isLog && { logTarget: true }) }, work })),
    );
  });
  return { candidates, skipped };
}
