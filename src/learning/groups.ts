import { indexesWhere } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { type Warning, warning } from "../base/problems.ts";
import { counted, quoted } from "../base/words.ts";
import { type Column, columnKeys, textAt } from "../table/column.ts";

/** For each row, a number that the rows of its group share. A row with an empty cell is a group of its own. */
export function groupsOf(column: Column): Float64Array {
  const firstRows = new Map<number, number>();
  return columnKeys(column).map((key, row) => {
    if (!Number.isNaN(key) && !firstRows.has(key)) firstRows.set(key, row);
    return firstRows.get(key) ?? row;
  });
}

/** A row of each group that has rows in more than one set. Rows of a negative set are ignored. */
export function dividedGroups(groups: Float64Array, sets: ArrayLike<number>): Uint32Array {
  const [setOfGroup, isDivided] = [new Int32Array(groups.length).fill(-1), new Uint8Array(groups.length)];
  groups.forEach((group, row) => {
    if (sets[row] < 0) return;
    if (setOfGroup[group] < 0) setOfGroup[group] = sets[row];
    else if (setOfGroup[group] !== sets[row]) isDivided[group] = 1;
  });
  return indexesWhere(groups.length, (row) => isDivided[row] === 1);
}

/** `divider` names what was not made with the groups in mind. */
export function dividedWarnings(column: Column, sets: ArrayLike<number>, divider: string): Warning[] {
  const divided = dividedGroups(groupsOf(column), sets);
  if (divided.length === 0) return [];
  const message = msg`${divider} separates the rows of ${counted(divided.length, "value")} of ${column.name}, such as ${quoted(textAt(column, divided[0]) ?? "")}, and --group cannot bring them together again. Errors on held-back rows may be smaller than they will be for a new ${column.name}.`;
  return [warning("group-divided", message)];
}
