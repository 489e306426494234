import { indexesWhere, range } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { Refusal } from "../base/problems.ts";
import { counted } from "../base/words.ts";
import type { Target } from "../models/parts.ts";
import type { Cell } from "../table/column.ts";
import { placeOf } from "../table/table.ts";
import { assignFolds, type FoldBasis, keepingClasses, NEVER_HELD, partOf } from "./assign-folds.ts";
import type { Sample } from "./prepare.ts";
import type { RawData } from "./training-data.ts";

/** One fold of cross-validation. Its table has the same rows as its parent's, with the earlier steps fitted again. */
export interface Fold<T> {
  /** Its position among the folds. */
  readonly index: number;
  /** The rows to fit to. */
  readonly data: RawData<T>;
  readonly held: Sample;
  /** Where the held-out rows stand in the parent's training sample. */
  readonly positions: Uint32Array;
}

/** How the training rows are divided. */
export interface FoldPlan {
  /** For each training row, its position in `labels`. Any other number means that it is never held out. */
  readonly folds: Int32Array;
  /** What the report calls each fold. */
  readonly labels: readonly Cell[];
}

export interface FoldChoice {
  /** Each number gives another shuffle, unless the user gave the folds. */
  readonly repeat?: number;
  /** Of a very large sample, a fit may get only about this many rows. */
  readonly mostRows?: number;
}

/** The user's folds, or else `count` random ones. */
export function planFolds(
  data: FoldBasis & Pick<RawData, "givenFolds">,
  count: number,
  { repeat = 0, mostRows = Infinity }: FoldChoice = {},
): FoldPlan {
  const { givenFolds, training } = data;
  if (givenFolds) return { ...givenFolds, folds: keepingClasses(data, givenFolds.folds) };
  // To subsample, more folds are made than are used.
  const thinning = Math.max(1, Math.ceil(training.rows.length / mostRows));
  return { folds: assignFolds(data, count * thinning, repeat), labels: range(count).map((fold) => fold + 1) };
}

/** Refuses a count of folds that the rows or groups cannot fill. */
export function checkFolds(data: RawData, count: number): void {
  const { folds, labels } = planFolds(data, count);
  const filled = new Set(folds.filter((fold) => fold >= 0)).size;
  if (filled >= (data.givenFolds ? 2 : labels.length)) return;
  const { training, table, groups } = data;
  const rows = `the ${counted(training.rows.length, "training row")} of ${placeOf(table.source)}`;
  if (data.givenFolds) {
    const message = msg`In ${rows}, --fold-column keeps the classes apart, so a fit to the other folds would lack one. Use --folds.`;
    throw new Refusal("bad-folds", message, "foldColumn");
  }
  const inGroups = groups
    ? `, in ${counted(new Set(training.rows.map((row) => groups[row])).size, "group")} that must stay together,`
    : "";
  const message = msg`Too few rows: ${rows}${inGroups} cannot fill ${count} folds${folds.includes(NEVER_HELD) ? " and leave every class to each fit" : ""}. Add rows, or lower --folds.`;
  throw new Refusal("too-few-rows", message, "folds");
}

/** Subsampling must not lose a rare class. */
function firstOfEachClass({ target, training }: RawData, isFree: (at: number) => boolean): Set<number> {
  const firsts = new Map<number, number>();
  if ("classes" in target)
    training.actual.forEach((index, at) => !firsts.has(index) && isFree(at) && firsts.set(index, at));
  return new Set(firsts.values());
}

/** The folds of the training rows, made one at a time. Empty ones are skipped. */
export async function* foldsOf<T extends Target>(
  data: RawData<T>,
  count: number,
  choice?: FoldChoice,
): AsyncGenerator<Fold<T>> {
  const { folds, labels } = planFolds(data, count, choice);
  for (const index of labels.keys()) {
    const positions = indexesWhere(folds.length, (at) => folds[at] === index);
    if (positions.length === 0) continue;
    const isFirstOfClass = firstOfEachClass(data, (at) => folds[at] !== index);
    const isFitted = (at: number): boolean =>
      (folds[at] !== index && folds[at] < labels.length) || isFirstOfClass.has(at);
    const [training, held] = [indexesWhere(folds.length, isFitted), positions].map((own) => partOf(data.training, own));
    const refitted = await data.refit?.(held.rows, data.control);
    // A held-out row may have a category that the fold lacks, and must still get a prediction.
    const own = {
      ...data,
      ...refitted,
      training,
      validation: undefined,
      givenFolds: undefined,
      missing: "use" as const,
    };
    yield { index, data: own, held, positions };
  }
}
