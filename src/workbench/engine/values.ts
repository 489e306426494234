import { foldName } from "../../base/names.ts";
import { type Column, columnKeys } from "../../table/column.ts";

export interface ValueCounts {
  /** Those that hold the searched text, in order. Null stands for the blanks. */
  readonly values: readonly { readonly value: string | null; readonly count: number }[];
  /** How many more there are. Those listed are the commonest. */
  readonly unlisted: number;
}

const MOST_LISTED = 200;

/** The values of a column of text or numbers, for a filter's list. Texts that differ in case are one, as in formulas. */
export function countValues(column: Column, search: string): ValueCounts {
  const byKey = new Map<number, number>();
  for (const key of columnKeys(column)) byKey.set(key, (byKey.get(key) ?? 0) + 1);
  const [wanted, found] = [foldName(search), new Map<string, { value: string; count: number }>()];
  for (const [key, count] of byKey) {
    if (Number.isNaN(key)) continue;
    const value = column.type === "text" ? column.levels[key] : String(key);
    if (wanted !== "" && !foldName(value).includes(wanted)) continue;
    const same = found.get(value.toLowerCase());
    if (same) same.count += count;
    else found.set(value.toLowerCase(), { value, count });
  }
  const { compare } = new Intl.Collator("en", { numeric: true });
  const listed = [...found.values()]
    .toSorted((a, b) => b.count - a.count)
    .slice(0, MOST_LISTED)
    .toSorted((a, b) => (column.type === "text" ? compare(a.value, b.value) : Number(a.value) - Number(b.value)));
  const blanks = wanted === "" ? byKey.get(NaN) : undefined;
  return {
    values: [...listed, ...(blanks === undefined ? [] : [{ value: null, count: blanks }])],
    unlisted: found.size - listed.length,
  };
}
