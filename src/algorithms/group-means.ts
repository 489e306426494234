// The dummies of one category are orthogonal, so they can be absorbed: taking each group's mean out of the other
// columns leaves a small regression that has the same coefficients for those columns (Frisch, Waugh and Lovell).

import { concatenated } from "../base/arrays.ts";
import type { Pace } from "../base/task.ts";
import { forEachBlock, type RowSource } from "../numeric/blocks.ts";
import { emptyPoints, type Points } from "../numeric/points.ts";

/** A run of columns that a design leaves out, of which each row marks at most one. */
export interface Dummies {
  /** The position of the first among all columns. */
  readonly first: number;
  readonly count: number;
  /** For each row, the one that it marks, or -1. */
  readonly members: Int32Array;
}

export interface GroupMeans {
  /** Each group's total weight. */
  readonly weights: Float64Array;
  /** Each group's weighted means of the other columns. */
  readonly means: Points;
}

/** With the triangle of the other columns, all that the triangle of the whole design holds. */
export type Absorbed = GroupMeans & Pick<Dummies, "first">;

export async function groupMeans(
  source: RowSource,
  { count: groups, members }: Pick<Dummies, "count" | "members">,
  byRow: Float64Array | undefined,
  pace: Pace,
): Promise<GroupMeans> {
  const [{ columns }, weights, means] = [source, new Float64Array(groups), emptyPoints(groups, source.columns)];
  await forEachBlock(source, pace, ({ start, count, values }) => {
    for (let row = 0; row < count; row++) {
      const group = members[start + row];
      if (group < 0) continue;
      const weight = byRow ? byRow[start + row] : 1;
      // A running mean is exact for a column that is constant in the group, which then vanishes without a trace.
      const share = weight / (weights[group] += weight);
      for (let column = 0, at = group * columns; column < columns; column++, at++)
        means.values[at] += share * (values[column * count + row] - means.values[at]);
    }
  });
  return { weights, means };
}

/** The source less each row's group means. A row of no group stays as it is. */
export function withinGroups(source: RowSource, members: Int32Array, means: Points): RowSource {
  const { columns } = source;
  return {
    ...source,
    read(start, count, values) {
      source.read(start, count, values);
      for (let row = 0; row < count; row++) {
        const offset = members[start + row] * columns;
        if (offset < 0) continue;
        for (let column = 0; column < columns; column++) values[column * count + row] -= means.values[offset + column];
      }
    },
  };
}

/** A value for each column of the whole design, from those of the other columns and those of the dummies. */
export const withDummies = (others: Float64Array, first: number, dummies: Float64Array): Float64Array =>
  concatenated(others.subarray(0, first), dummies, others.subarray(first));
