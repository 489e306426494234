import { groupBy } from "../../base/arrays.ts";
import type { RawData } from "../../learning/training-data.ts";
import type { BlendModel } from "../../models/predictive.ts";
import { sum } from "../../numeric/statistics.ts";
import { type BlendWeights, fitWeights, limitsOf } from "../blend/weights.ts";
import { isWithinChance } from "./held-out.ts";
import type { Validated } from "./race.ts";

/** A simpler parameter set is kept if its loss is this share above the best one's: always, or if chance explains it. */
const SIMPLER_WITHIN = { always: 0.005, byChance: 0.05 };
/** The candidates that go on beyond the first folds do no more work than this many budgets. */
const BUDGETS_AFTER_SCREENING = 6;
/** A method of at most this share of the budget is cross-validated whole however weak it is. */
const CHEAP = 0.25;
/** A method whose loss is more than this share above the best one's is weak. */
const WEAK = 0.1;

/** Where regressions have this much of the weight, the other members add little, and would flatten their trend. */
const MOSTLY_LINEAR = 0.75;

const leastLoss = (candidates: readonly Validated[]): Validated =>
  candidates.reduce((best, one) => (one.loss < best.loss ? one : best));

/** For each method, its first parameter set that is about as good as its best. */
export function bestOfEachMethod(candidates: readonly Validated[]): Validated[] {
  return Array.from(groupBy(candidates, ({ learner }) => learner).values(), (own) => {
    const best = leastLoss(own);
    const isAsGood = ({ loss, losses }: Validated): boolean =>
      loss <= (1 + SIMPLER_WITHIN.always) * best.loss ||
      isWithinChance(best.losses, losses, 2, SIMPLER_WITHIN.byChance);
    return own.find(isAsGood) ?? best;
  });
}

export interface Weighted extends Pick<BlendWeights, "predict"> {
  /** Those with a weight, the heaviest first. */
  readonly members: ReadonlyMap<Validated, number>;
  readonly limits: BlendModel["limits"];
}

/** The blend of the candidates that can be its members, if there are any. */
export function weigh(
  data: Pick<RawData, "target" | "training" | "seed">,
  candidates: readonly Validated[],
): Weighted | undefined {
  const allowed = candidates.filter(({ learner, loss }) => !learner.staysOutOfBlends && Number.isFinite(loss));
  if (allowed.length === 0) return undefined;
  const folds = allowed[0].byFold.map(({ actual }, at) => ({
    actual,
    byModel: allowed.map(({ byFold }) => byFold[at]),
  }));
  const limits = allowed.every(({ learner }) => learner.extrapolates) ? undefined : limitsOf(data);
  const blend = fitWeights(data, folds, limits);
  const isTrend = sum(blend.weights.filter((_, at) => allowed[at].learner.extrapolates)) >= MOSTLY_LINEAR;
  if (limits && isTrend)
    return weigh(
      data,
      allowed.filter(({ learner }) => learner.extrapolates),
    );
  const members = allowed.map((one, at) => [one, blend.weights[at]] as const).filter(([, weight]) => weight > 0);
  return { members: new Map(members.toSorted((a, b) => b[1] - a[1])), limits, predict: () => blend.predict() };
}

/**
 * The candidates worth the remaining folds, in their first order: the best, the blend's members, and the best of each
 * method, as far as the budget goes. A slow method is dropped whole if it is weak, or if the budget is spent.
 */
export function survivorsOf(
  screened: readonly Validated[],
  members: Iterable<Validated>,
  keepsAllMethods: boolean,
  budget: number,
): Validated[] {
  if (screened.length === 0) return [];
  const [best, ofMethods] = [leastLoss(screened), bestOfEachMethod(screened)];
  const kept = new Set([best, ...ofMethods.filter((one) => keepsAllMethods || one.work <= CHEAP * budget)]);
  const promising = ofMethods.filter(({ loss }) => loss <= (1 + WEAK) * best.loss);
  for (const one of [...members, ...promising]) {
    const work = [...kept].reduce((total, own) => total + own.work, one.work);
    if (work <= BUDGETS_AFTER_SCREENING * budget) kept.add(one);
  }
  return screened.filter((one) => kept.has(one));
}
