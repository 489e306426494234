import { groupBy, indexesWhere } from "../base/arrays.ts";
import type { Random } from "../numeric/random.ts";
import { extent } from "../numeric/statistics.ts";

/** Sizes for shares that sum to 1: each is rounded, and the last set with a share takes the rest. */
export function splitSizes(count: number, shares: readonly number[]): number[] {
  const last = shares.findLastIndex((share) => share > 0);
  let left = count;
  return shares.map((share, set) => {
    // The nudge lets a half round up even where the product falls just short of it.
    const size = set === last ? left : Math.min(left, Math.round(count * share + 1e-9));
    left -= size;
    return size;
  });
}

/**
 * Assigns the rows at random to sets of exactly the given sizes, and returns each row's set. With strata (a key for
 * each row), every stratum is split in proportion; rounding is carried to the next, so the sizes still hold.
 */
export function assignRows(sizes: readonly number[], random: Random, strata?: Float64Array): Uint8Array {
  const count = sizes.reduce((total, size) => total + size, 0);
  const shuffled = indexesWhere(count);
  random.shuffle(shuffled);
  const groups: ArrayLike<number>[] = strata ? [...groupBy(shuffled, (row) => strata[row]).values()] : [shuffled];
  const used = new Uint32Array(groups.length);
  const sets = new Uint8Array(count);
  let left = count;
  sizes.forEach((size, set) => {
    let [seen, assigned] = [0, 0];
    groups.forEach((rows, group) => {
      seen += rows.length - used[group];
      for (const due = Math.round((seen * size) / left); assigned < due; assigned++) sets[rows[used[group]++]] = set;
    });
    left -= size;
  });
  return sets;
}

/** The cost of adding a group to a set: how much it raises the set's squared share of each stratum. */
function crowding(group: ReadonlyMap<number, number>, filled: Float64Array, totals: Float64Array): number {
  let cost = 0;
  for (const [stratum, count] of group) cost += (count * filled[stratum]) / totals[stratum] ** 2;
  return cost;
}

/**
 * Assigns whole groups (a key for each row) at random to sets of about the given shares, and returns each row's set.
 * Each goes to the set that is shortest of its strata (a small whole number for each row). No set with a share stays
 * empty, if there are enough groups.
 */
export function assignGroups(
  groups: Float64Array,
  shares: readonly number[],
  random: Random,
  strata: ArrayLike<number> = new Uint8Array(groups.length),
): Int32Array {
  const members = [...groupBy(groups.keys(), (row) => groups[row]).values()];
  const shuffled = indexesWhere(members.length);
  random.shuffle(shuffled);
  // Only a group that could upset the balance goes first. Sorting all by size would give one set the largest ones.
  const open = [...shares.keys()].filter((set) => shares[set] > 0);
  const large = (Math.min(...open.map((set) => shares[set])) * groups.length) / 10;
  const bulk = (group: number): number => Math.max(large, members[group].length);
  const order = [...shuffled].toSorted((a, b) => bulk(b) - bulk(a));

  const totals = new Float64Array(extent(strata)[1] + 1);
  for (let row = 0; row < groups.length; row++) totals[strata[row]]++;
  const [filled, sizes] = [shares.map(() => new Float64Array(totals.length)), shares.map(() => 0)];
  const sets = new Int32Array(groups.length);
  for (const rows of order.map((group) => members[group])) {
    const counts = new Map<number, number>();
    for (const row of rows) counts.set(strata[row], (counts.get(strata[row]) ?? 0) + 1);
    const costs = shares.map((share, set) => crowding(counts, filled[set], totals) / share);
    const [set] = open.toSorted(
      (a, b) => costs[a] - costs[b] || sizes[a] / shares[a] - sizes[b] / shares[b] || shares[b] - shares[a],
    );
    for (const [stratum, count] of counts) filled[set][stratum] += count;
    sizes[set] += rows.length;
    for (const row of rows) sets[row] = set;
  }
  return sets;
}
