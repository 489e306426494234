import { indexOfName, namesOf } from "../../base/names.ts";
import { readPair } from "../../models/matching.ts";
import { type ControlProps, textsOf, useScope } from "../form/scope.ts";
import { unlessEmpty, useEdited } from "../form/use-edited.ts";

/** A column of the step's table, and what goes with it: its new name, or a column of a second table. */
export interface ColumnPair {
  readonly left: string;
  readonly right: string;
}

function pairOf(entry: string, names: readonly string[]): ColumnPair {
  const [at, right = ""] = (indexOfName(names, entry) < 0 && readPair(entry, names)) || [];
  if (at !== undefined) return { left: names[at], right };
  const cut = names.includes(entry) ? -1 : entry.indexOf("=");
  return cut < 0 ? { left: entry, right: entry } : { left: entry.slice(0, cut), right: entry.slice(cut + 1) };
}

export const pairEntries = (pairs: readonly ColumnPair[]): readonly string[] | undefined =>
  unlessEmpty(pairs.flatMap(({ left, right }) => (left === "" || right.trim() === "" ? [] : `${left}=${right}`)));

/** The lines of an option whose entries are `LEFT=RIGHT`, or one name for both. */
export function usePairs(props: ControlProps): [readonly ColumnPair[], (pairs: readonly ColumnPair[]) => void] {
  const names = namesOf(useScope().columns);
  return useEdited(
    props,
    (): readonly ColumnPair[] => textsOf(props.value).map((entry) => pairOf(entry, names)),
    pairEntries,
  );
}
