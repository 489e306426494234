import { assignGroups } from "../algorithms/split.ts";
import { gather, groupBy, indexesWhere, range } from "../base/arrays.ts";
import { risingOrder } from "../numeric/order.ts";
import { Random } from "../numeric/random.ts";
import type { Sample } from "./prepare.ts";
import type { RawData } from "./training-data.ts";

/** In place of a fold, for a row that every fit needs. */
export const NEVER_HELD = -1;

export type FoldBasis = Pick<RawData, "target" | "training" | "seed" | "groups">;

/** Groups are balanced over this many bands of a number's ranks. */
const BANDS = 5;

function shuffledPositions(count: number, random: Random): Uint32Array {
  const positions = indexesWhere(count);
  random.shuffle(positions);
  return positions;
}

/** The positions by rising value, with ties at random. */
function rankOrder(actual: Float64Array, random: Random): Uint32Array {
  const shuffled = shuffledPositions(actual.length, random);
  return risingOrder(gather(actual, shuffled)).map((at) => shuffled[at]);
}

function byClass(actual: Float64Array, count: number, random: Random): Int32Array {
  const folds = new Int32Array(actual.length).fill(NEVER_HELD);
  let assigned = 0;
  for (const members of groupBy(shuffledPositions(actual.length, random), (at) => actual[at]).values())
    if (members.length > 1) for (const at of members) folds[at] = assigned++ % count;
  return folds;
}

/** Each run of `count` neighbours in rank goes to the folds in a random order. */
function byRank(actual: Float64Array, count: number, random: Random): Int32Array {
  const [folds, turns] = [new Int32Array(actual.length), indexesWhere(count)];
  rankOrder(actual, random).forEach((at, rank) => {
    if (rank % count === 0) random.shuffle(turns);
    folds[at] = turns[rank % count];
  });
  return folds;
}

function bandsOf(actual: Float64Array, random: Random): Uint8Array {
  const bands = new Uint8Array(actual.length);
  rankOrder(actual, random).forEach((at, rank) => (bands[at] = (rank * BANDS) / actual.length));
  return bands;
}

/** Takes the groups of a class that only one fold has out of that fold, so that every fit sees every class. */
export function keepingClasses(
  { target, training: { rows, actual }, groups }: FoldBasis,
  folds: Int32Array,
): Int32Array {
  if (!("classes" in target)) return folds;
  const [firstFold, isSpread] = [new Map<number, number>(), new Set<number>()];
  actual.forEach((index, at) => {
    if (!firstFold.has(index)) firstFold.set(index, folds[at]);
    else if (firstFold.get(index) !== folds[at]) isSpread.add(index);
  });
  const groupAt = (at: number): number => groups?.[rows[at]] ?? at;
  const kept = new Set(
    Array.from(
      indexesWhere(rows.length, (at) => !isSpread.has(actual[at])),
      groupAt,
    ),
  );
  return folds.map((fold, at) => (kept.has(groupAt(at)) ? NEVER_HELD : fold));
}

/**
 * For each training row, its fold from 0, or `NEVER_HELD`. Folds are stratified by class or by the target's rank, and
 * keep groups together. With too few rows or groups, some are empty. Each `repeat` is another shuffle.
 */
export function assignFolds(data: FoldBasis, count: number, repeat = 0): Int32Array {
  const { rows, actual } = data.training;
  const [random, isClass] = [new Random((data.seed + 7919 * repeat) >>> 0), "classes" in data.target];
  if (!data.groups) return (isClass ? byClass : byRank)(actual, count, random);
  const shares = range(count).map(() => 1 / count);
  const strata = isClass ? actual : bandsOf(actual, random);
  return keepingClasses(data, assignGroups(gather(data.groups, rows), shares, random, strata));
}

/** The rows at some positions of a sample. */
export function partOf({ rows, actual, weights }: Sample, positions: Uint32Array): Sample {
  return {
    rows: positions.map((at) => rows[at]),
    actual: gather(actual, positions),
    weights: weights && gather(weights, positions),
  };
}
