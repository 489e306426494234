import { foldName } from "../base/names.ts";
import { splitNamedFormula } from "../expression/formula/named.ts";
import { tokensOf } from "../expression/formula/tokens.ts";
import type { Method } from "../pipeline/method.ts";
import { PARTITION_COLUMN } from "../learning/partitions.ts";
import type { Unchecked } from "../options/resolve.ts";
import { ROW_ID } from "../table/table.ts";

type Unused = (names: readonly string[]) => string[];

const textsIn = (value: unknown): string[] => [value ?? []].flat().filter((entry) => typeof entry === "string");

const columnsIn = (entry: string): string[] =>
  tokensOf(splitNamedFormula(entry)?.formula ?? "").flatMap(({ kind, value }) => (kind === "column" ? value : []));

/**
 * The columns of a file that a run will not use: those of a learner whose records are not written, and those that a group
 * or a pivot does not name. None if an option names anything but plain columns, so that names with commas still work and
 * typos still get suggestions.
 */
export function unusedBy(method: Method, rawOptions: Unchecked, wantsNoTable: boolean): Unused | undefined {
  const totals = /^shape (group|pivot)$/.test(method.command) && !rawOptions.keepRows;
  if (!totals && !(wantsNoTable && method.makesModel && "target" in method.options && !rawOptions.detail))
    return undefined;
  const namedIn = (key: string): string[] =>
    textsIn(rawOptions[key]).flatMap((entry) => entry.split(",").map(foldName));
  const keys = Object.keys(method.options).filter((key) => method.options[key].value.kind.startsWith("column"));
  const inFormulas = totals ? textsIn(rawOptions.column).flatMap(columnsIn).map(foldName) : [];
  const [excluded, named] = [namedIn("exclude"), keys.filter((key) => key !== "exclude").flatMap(namedIn)];
  const needed = new Set([...named, ...inFormulas, foldName(PARTITION_COLUMN), foldName(ROW_ID)]);
  return (names) => {
    const known = new Set(names.map(foldName));
    if (names.some((name) => name.includes(",")) || ![...named, ...excluded].every((name) => known.has(name)))
      return [];
    const isUnused = (name: string): boolean => totals || rawOptions.inputs !== undefined || excluded.includes(name);
    return names.filter((name) => !needed.has(foldName(name)) && isUnused(foldName(name)));
  };
}
