import { assignGroups } from "../../algorithms/split.ts";
import { gather, groupBy } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { quoted } from "../../base/words.ts";
import { groupsOf } from "../../learning/groups.ts";
import { partitionOptions, PARTITIONS } from "../../learning/partitions.ts";
import type { Random } from "../../numeric/random.ts";
import { getColumn, placeOf, type Table } from "../../table/table.ts";

export const groupOption = { ...partitionOptions.group, when: undefined };

export const groupSentences = (name: string | undefined): ReturnType<typeof msg>[] =>
  name === undefined
    ? []
    : [
        msg`All rows of one ${name} are in the same set. Give a learner the same --group, so that its folds keep them together too.`,
      ];

function refuseEmptySet(table: Table, name: string, set: number, lack: string): Refusal {
  const message = msg`With the rows of each ${quoted(name)} in ${placeOf(table.source)} kept together, the ${PARTITIONS[set]} set would ${lack}. Leave out --group, or change the shares.`;
  return new Refusal("too-few-rows", message, "group");
}

/** Each set's rows, in order of time. A group goes to the set in which its middle falls, when groups line up by their first rows. */
export function groupsInOrder(table: Table, name: string, order: Uint32Array, sizes: readonly number[]): Uint32Array[] {
  const [groups, sets] = [groupsOf(getColumn(table, name)), new Uint8Array(table.rowCount)];
  let [set, end, placed] = [0, sizes[0], 0];
  for (const rows of groupBy(order, (row) => groups[row]).values()) {
    // The first group trains, however large it is.
    if (placed > 0) while (placed + rows.length / 2 > end) end += sizes[++set];
    for (const row of rows) sets[row] = set;
    placed += rows.length;
  }
  return sizes.map((size, own) => {
    const rows = order.filter((row) => sets[row] === own);
    if (rows.length === 0 && size > 0) throw refuseEmptySet(table, name, own, "be empty");
    return rows;
  });
}

/** For the successes and then the failures, the rows of each set, with whole groups assigned by these shares. */
export function groupsByClass(
  table: Table,
  name: string,
  classes: readonly [Uint32Array, Uint32Array],
  shares: readonly number[],
  random: Random,
): Uint32Array[][] {
  const [successes, failures] = classes;
  const groups = gather(groupsOf(getColumn(table, name)), [...successes, ...failures]);
  const sets = assignGroups(
    groups,
    shares,
    random,
    groups.map((_, at) => Number(at >= successes.length)),
  );
  return classes.map((rows, side) =>
    shares.map((share, set) => {
      const own = rows.filter((_, at) => sets[at + side * successes.length] === set);
      if (own.length === 0 && share > 0) throw refuseEmptySet(table, name, set, "lack one of the classes");
      return own;
    }),
  );
}
