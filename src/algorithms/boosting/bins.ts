import { gather, numbersFrom, range, spreadIndexes } from "../../base/arrays.ts";
import type { Pace } from "../../base/task.ts";
import { binStarts, midpoint, type TreeInput, valueStarts } from "../trees/inputs.ts";

/** A bin is a byte, and bin 0 is for missing values. */
export const MOST_BINS = 255;
/** Quantiles of this many rows are as good as those of all. */
const MOST_SORTED = 25_000;

/** How one input's values fall into bins. */
export type InputBins = {
  /** With that of the missing values. */
  readonly binCount: number;
  /** Whether a training row lacks it. */
  readonly hasMissing: boolean;
} & ({ readonly edges: Float64Array } | { readonly binOfLevel: Uint8Array });

export interface BinnedRows {
  readonly binnings: readonly InputBins[];
  readonly rowCount: number;
  /** In blocks of four inputs, each block row by row, so that one read gives a row's bin in all four. */
  readonly bins: Uint8Array;
}

/** The position of the first row's bin. Each later row's is four bytes on. */
export const firstBinOf = (input: number, rowCount: number): number => (input >> 2) * 4 * rowCount + (input & 3);

/** Halfway between neighbouring values, at the quantiles if there are too many. */
function edgesOf(values: Float64Array, rows: Uint32Array, binCount: number): Float64Array {
  const sorted = gather(values, rows).toSorted();
  const present = sorted.subarray(0, sorted.findLastIndex((value) => !Number.isNaN(value)) + 1);
  const distinct = valueStarts(present, new Int32Array(present.length + 1));
  const starts = distinct.length > binCount ? binStarts(distinct, present.length, binCount) : distinct;
  return numbersFrom(starts.length - 1, (at) => midpoint(present[starts[at + 1] - 1], present[starts[at + 1]]));
}

function binNumbers(values: Float64Array, rows: Uint32Array, edges: Float64Array, bins: Uint8Array): void {
  const padded = new Float64Array(MOST_BINS + 1).fill(Infinity);
  padded.set(edges);
  for (let at = 0; at < rows.length; at++) {
    const value = values[rows[at]];
    let below = 0;
    // A binary search without branches, which would be mispredicted half the time.
    for (let step = 128; step > 0; step >>= 1) below += step & -Number(padded[below + step - 1] < value);
    bins[4 * at] = Number.isNaN(value) ? 0 : below + 1;
  }
}

/** Each level has its own bin, but where they are too many the rarest share the last. */
function binsOfLevels(values: Float64Array, rows: Uint32Array, levelCount: number): Uint8Array {
  const [counts, binOfLevel] = [new Uint32Array(levelCount), new Uint8Array(levelCount)];
  for (const row of rows) if (values[row] >= 0) counts[values[row]]++;
  const commonestFirst = range(levelCount).toSorted((a, b) => counts[b] - counts[a]);
  commonestFirst.forEach((level, at) => (binOfLevel[level] = Math.min(at + 1, MOST_BINS)));
  return binOfLevel;
}

/** Bins `rows` as the first `trainingCount` of them suggest, with at most `maxSplits` thresholds for a number. */
export async function binRows(
  inputs: readonly TreeInput[],
  rows: Uint32Array,
  trainingCount: number,
  maxSplits: number,
  pace: Pace,
): Promise<BinnedRows> {
  const training = rows.subarray(0, trainingCount);
  const sampled = Uint32Array.from(spreadIndexes(trainingCount, MOST_SORTED), (at) => training[at]);
  const bins = new Uint8Array(4 * Math.ceil(inputs.length / 4) * rows.length);
  const binnings: InputBins[] = [];
  for (const [input, { values, levelCount }] of inputs.entries()) {
    const own = bins.subarray(firstBinOf(input, rows.length));
    const hasMissing = training.some((row) => Number.isNaN(values[row]));
    if (levelCount) {
      const binOfLevel = binsOfLevels(values, training, levelCount);
      rows.forEach((row, at) => (own[4 * at] = values[row] >= 0 ? binOfLevel[values[row]] : 0));
      binnings.push({ binCount: Math.min(levelCount, MOST_BINS) + 1, hasMissing, binOfLevel });
    } else {
      const edges = edgesOf(values, sampled, Math.min(maxSplits + 1, MOST_BINS));
      binNumbers(values, rows, edges, own);
      binnings.push({ binCount: edges.length + 2, hasMissing, edges });
    }
    await pace();
  }
  return { binnings, rowCount: rows.length, bins };
}
