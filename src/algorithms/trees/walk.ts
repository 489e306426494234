import type { Pace } from "../../base/task.ts";
import { inParts, type Job, threadsFor } from "../../base/threads.ts";
import { ownWorkspace, type Workspace } from "../../numeric/kernels/workspace.ts";
import { addLeaves, nodesOf, type Splits } from "./tree.ts";

type WalkSpace = Workspace<{
  block: readonly [Float64ArrayConstructor, number];
  nodes: readonly [Float64ArrayConstructor, number];
  ends: readonly [Int32ArrayConstructor, number];
  sides: readonly [Uint8ArrayConstructor, number];
}>;

/** Rows are taken this many numbers at a time, each time through all the trees. */
const BLOCK_VALUES = 2 ** 17;
/** Large trees need more rows to repay laying them out, up to this many numbers. */
const LARGEST_BLOCK_VALUES = 2 ** 21;
const NODE_BYTES = 32;
const SIDE_BYTES = 2 ** 22;
/** Added to a level, this leaves it in the low word of the double. */
const LOW_WORD = 2 ** 52;
/** Rows times trees. */
const WALKS_PER_MILLISECOND = 50_000;

/** Trees whose leaves add up to one or more totals for each row. */
export interface TreeSum {
  readonly starts: readonly number[];
  readonly trees: readonly {
    readonly splits: Splits;
    /** A list of the leaves' values for each of the totals from `first` on. */
    readonly leaves: readonly ArrayLike<number>[];
    readonly first: number;
  }[];
}

/** For each input that a tree splits as a category, a mask of the bits that its levels use. Otherwise 0. */
function levelMasks({ trees }: TreeSum, features: readonly Float64Array[], rows: Uint32Array): number[] {
  const categories = new Set(
    trees.flatMap(({ splits }) => splits.input.filter((_, at) => Array.isArray(splits.cut[at]))),
  );
  return features.map((values, input) => {
    const bits = categories.has(input) ? rows.reduce((all, row) => all | values[row], 1) : 0;
    return 2 ** (32 - Math.clz32(bits)) - 1;
  });
}

/** Lays a tree out for the kernel. Returns the bytes that its categories take, or -1 if they do not fit. */
function load(tree: Splits, { nodes, sides }: WalkSpace, stride: number, masks: readonly number[]): number {
  const [{ input, cut, left, right, missingLeft }, words] = [tree, new Int32Array(nodes.buffer, nodes.byteOffset)];
  // The first byte stays 0, for the nodes of numbers.
  let used = 0;
  for (let node = 0; node < input.length; node++) {
    const rule = cut[node];
    const mask = masks[input[node]];
    nodes[4 * node] = typeof rule === "number" ? rule : Infinity;
    words[8 * node + 2] = 8 * stride * input[node];
    words[8 * node + 3] = NODE_BYTES * left[node];
    words[8 * node + 4] = NODE_BYTES * right[node];
    words[8 * node + 5] = NODE_BYTES * (missingLeft?.[node] ? left : right)[node];
    words[8 * node + 6] = sides.byteOffset + (mask && used + 1);
    words[8 * node + 7] = mask;
    if (typeof rule === "number") continue;
    if (used + mask + 2 > sides.length) return -1;
    sides.fill(1, used + 1, used + mask + 2);
    for (const level of rule) if (level <= mask) sides[used + 1 + level] = 0;
    used += mask + 1;
  }
  for (let leaf = input.length; leaf <= 2 * input.length; leaf++) {
    words[8 * leaf + 2] = words[8 * leaf + 7] = 0;
    words[8 * leaf + 3] = words[8 * leaf + 4] = words[8 * leaf + 5] = NODE_BYTES * leaf;
    words[8 * leaf + 6] = sides.byteOffset;
  }
  return used;
}

function gatherInto(block: Float64Array, values: Float64Array, rows: Uint32Array, isCategory: boolean): void {
  const shift = isCategory ? LOW_WORD : 0;
  for (let at = 0; at < rows.length; at++) block[at] = values[rows[at]] + shift;
}

interface Walk extends TreeSum {
  readonly features: readonly Float64Array[];
  readonly rows: Uint32Array;
  /** The rows in a block. */
  readonly stride: number;
}

/** A part is the totals of one block of rows. */
export const walkTrees: Job<Walk, Float64Array[]> = {
  name: "walkTrees",
  start(walk) {
    const { starts, trees, features, rows, stride } = walk;
    const masks = levelMasks(walk, features, rows);
    const largest = trees.reduce((most, { splits }) => Math.max(most, 2 * splits.input.length + 1), 0);
    const scratch = ownWorkspace({
      block: [Float64Array, stride * Math.max(1, features.length)],
      nodes: [Float64Array, 4 * largest],
      ends: [Int32Array, stride],
      sides: [Uint8Array, SIDE_BYTES],
    });
    const endsIn = (splits: Splits, own: Uint32Array): Int32Array => {
      const sideBytes = scratch ? load(splits, scratch, stride, masks) : -1;
      if (!scratch || sideBytes < 0) return nodesOf(splits, features, own);
      const [{ kernels, nodes, block, ends }, firstLeaf] = [scratch, NODE_BYTES * splits.input.length];
      kernels.walkTree(
        nodes.byteOffset,
        firstLeaf,
        block.byteOffset,
        own.length,
        ends.byteOffset,
        Number(sideBytes > 0),
      );
      return ends.subarray(0, own.length);
    };
    return async (part, pace) => {
      const own = rows.subarray(part * stride, (part + 1) * stride);
      const totals = starts.map((start) => new Float64Array(own.length).fill(start));
      if (scratch)
        features.forEach((values, at) => gatherInto(scratch.block.subarray(at * stride), values, own, masks[at] > 0));
      for (const [index, { splits, leaves, first }] of trees.entries()) {
        const ends = endsIn(splits, own);
        leaves.forEach((values, at) => addLeaves(totals[first + at], ends, values));
        await pace(index / trees.length);
      }
      return totals;
    };
  },
};

/** The totals of these rows, added tree by tree. */
export async function sumTrees(
  sum: TreeSum,
  { features, rows, threads = 1 }: Pick<Walk, "features" | "rows"> & { readonly threads?: number },
  pace: Pace,
): Promise<Float64Array[]> {
  const nodesEach = sum.trees.reduce((total, { splits }) => total + splits.input.length, 0) / (sum.trees.length || 1);
  const wanted = Math.max(
    BLOCK_VALUES / Math.max(16, features.length),
    Math.min(16 * nodesEach, LARGEST_BLOCK_VALUES / features.length),
    64,
  );
  // A stride that is not a power of two avoids cache conflicts between the columns.
  const stride = 8 * (Math.ceil(Math.min(rows.length, wanted) / 8) | 1);
  const count = Math.ceil(rows.length / stride);
  const parts = { count, threads: threadsFor(threads, (rows.length * sum.trees.length) / WALKS_PER_MILLISECOND) };
  const totals = sum.starts.map(() => new Float64Array(rows.length));
  let start = 0;
  for await (const own of inParts(walkTrees, { ...sum, features, rows, stride }, parts, pace)) {
    for (const [at, values] of own.entries()) totals[at].set(values, start);
    start += stride;
  }
  return totals;
}
