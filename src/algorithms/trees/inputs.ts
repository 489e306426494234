import { gather, numbersFrom } from "../../base/arrays.ts";
import type { Pace } from "../../base/task.ts";
import { shared } from "../../base/threads.ts";
import { type SortScratch, sortScratch, sortWithOrder } from "../../numeric/order.ts";

/** An input as trees search it. Its arrays have an entry for each training row. */
export interface CodedInput {
  /** A category's position, or a number's rank among the distinct values or among the bins. */
  readonly codes: Int32Array;
  readonly codeCount: number;
  /** Whether its rows are kept presorted. A histogram costs less than that for an input of few codes. */
  readonly isSorted: boolean;
  /** The code of a missing number, which is the highest. Absent if no training value is missing. */
  readonly missingCode?: number;
  /** Categories have none. */
  readonly cuts?: SplitPoints;
}

/** Where a number can be split: between its distinct values, or at the edges of its bins. */
export type SplitPoints = { readonly values: Float64Array } | { readonly edges: Float64Array };

export interface TreeInput {
  /** By row of the table. */
  readonly values: Float64Array;
  /** For a category. */
  readonly levelCount?: number;
}

export interface SplitLimits {
  /** The most thresholds that a number may be split at. */
  readonly maxSplits?: number;
  readonly maxDepth?: number;
}

/** A histogram is scanned whole at every node, so a long one pays only while the nodes are large. */
const MAX_HISTOGRAM_CODES = { shallow: 256, deep: 16 };
const SHALLOW_DEPTH = 8;

export function midpoint(lower: number, upper: number): number {
  const middle = lower / 2 + upper / 2;
  // Halfway from 6.9 to 6.94 is 6.92, whatever the rounding of doubles makes of it.
  const tidy = Math.round(middle * 1e9) / 1e9;
  const chosen = Math.abs(tidy - middle) <= Number.EPSILON * (Math.abs(lower) + Math.abs(upper)) ? tidy : middle;
  return chosen >= lower && chosen < upper ? chosen + 0 : lower;
}

/** The threshold that separates two codes. */
export function thresholdBetween(cuts: SplitPoints, lower: number, upper: number): number {
  return "edges" in cuts ? cuts.edges[(lower + upper - 1) >> 1] : midpoint(cuts.values[lower], cuts.values[upper]);
}

/** Where among rising values each distinct one starts. */
export function valueStarts(sorted: Float64Array, starts: Int32Array): Int32Array {
  let count = 1;
  for (let at = 1; at < sorted.length; at++) if (sorted[at] !== sorted[at - 1]) starts[count++] = at;
  return starts.subarray(0, count);
}

/** Those of the starts that make bins of about equal size. A value that fills several bins leaves them to the rest. */
export function binStarts(starts: Int32Array, rowCount: number, binCount: number): Int32Array {
  const chosen = [0];
  for (let at = 1; at < starts.length && chosen.length < binCount; at++) {
    const [last, binsLeft] = [chosen[chosen.length - 1], binCount - chosen.length + 1];
    const wanted = last + (rowCount - last) / binsLeft;
    const isNearest = wanted - starts[at] <= (starts[at + 1] ?? Infinity) - wanted;
    if (isNearest || starts.length - at < binsLeft) chosen.push(starts[at]);
  }
  return Int32Array.from(chosen);
}

/** Scratch buffers, reused for every input. */
interface CodingScratch extends SortScratch {
  readonly starts: Int32Array;
  /** The unused rest of the buffer for the codes of sorted inputs. */
  free?: Int32Array;
}

function placeForCodes(scratch: CodingScratch, isSorted: boolean): Int32Array {
  const { free, order } = scratch;
  if (!free || !isSorted) return shared(Int32Array, order.length);
  scratch.free = free.subarray(order.length);
  return free.subarray(0, order.length);
}

function codeNumbers(
  values: Float64Array,
  { maxSplits = Infinity, maxDepth = Infinity }: SplitLimits,
  scratch: CodingScratch,
): CodedInput {
  // Missing values sort last, as infinity, which no input holds.
  let presentCount = values.length;
  for (let at = 0; at < values.length; at++) {
    if (!Number.isNaN(values[at])) continue;
    values[at] = Infinity;
    presentCount--;
  }
  const hasMissing = presentCount < values.length;
  const { order, sorted } = sortWithOrder(values, scratch);
  const distinct = valueStarts(sorted.subarray(0, presentCount), scratch.starts);
  // The missing values take one of the bins, so that a code still fits in a byte.
  const mostBins = Math.max(2, maxSplits + Number(!hasMissing));
  const isBinned = distinct.length > mostBins;
  const starts = isBinned ? binStarts(distinct, presentCount, mostBins) : distinct;
  const codeCount = starts.length + Number(hasMissing);
  const isSorted = codeCount > MAX_HISTOGRAM_CODES[maxDepth <= SHALLOW_DEPTH ? "shallow" : "deep"];
  const codes = placeForCodes(scratch, isSorted);
  const least = shared(Float64Array, starts.length);
  for (let code = 0; code < starts.length; code++) {
    const end = code + 1 < starts.length ? starts[code + 1] : presentCount;
    for (let at = starts[code]; at < end; at++) codes[order[at]] = code;
    least[code] = sorted[starts[code]];
  }
  for (let at = presentCount; at < order.length; at++) codes[order[at]] = starts.length;
  const edgeAfter = (bin: number): number => midpoint(sorted[starts[bin + 1] - 1], least[bin + 1]);
  const cuts = isBinned ? { edges: numbersFrom(starts.length - 1, edgeAfter) } : { values: least };
  return { codes, codeCount, isSorted, cuts, ...(hasMissing && { missingCode: starts.length }) };
}

/**
 * Sorts each input, once for all the trees that will be grown on these rows. The codes of sorted inputs go one after
 * another into `into`, or else into memory that threads share.
 */
export async function codeInputs(
  inputs: readonly TreeInput[],
  rows: Uint32Array,
  limits: SplitLimits,
  pace: Pace,
  into?: Int32Array,
): Promise<CodedInput[]> {
  const coded: CodedInput[] = [];
  const gathered = new Float64Array(rows.length);
  const scratch = { ...sortScratch(rows.length), starts: new Int32Array(rows.length), free: into };
  for (const { values, levelCount } of inputs) {
    const own = gather(values, rows, gathered);
    coded.push(
      levelCount
        ? { codes: new Int32Array(own), codeCount: levelCount, isSorted: false }
        : codeNumbers(own, limits, scratch),
    );
    await pace(coded.length / inputs.length);
  }
  return coded;
}
