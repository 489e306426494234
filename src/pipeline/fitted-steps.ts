// Which steps of a lineage learned from its rows, and which of those cross-validation cannot fit again.

import type { Unchecked } from "../options/resolve.ts";
import type { Table } from "../table/table.ts";
import { lineageOf, type LineageStep } from "./lineage.ts";

/** What came before a lineage that a step such as a pivot started. */
interface Ancestry {
  /** The table that was read. */
  readonly root: Table;
  /** The commands that learned from its rows. */
  readonly fitted: readonly string[];
}

/** By the origin of the new lineage. */
const ancestries = new WeakMap<Table, Ancestry>();

export function ancestryOf(table: Table): Ancestry {
  const { origin = table } = lineageOf(table);
  return ancestries.get(origin) ?? { root: origin, fitted: [] };
}

/** A shaping step may store a model, such as a formula, but learns nothing from the rows. */
export const isFitted = ({ method, model }: LineageStep): boolean =>
  model !== undefined && method !== "score" && !method.startsWith("shape ");

const isTable = (value: unknown): value is Table => typeof value === "object" && value !== null && "rowIds" in value;

/** Whether it gives rows a summary of themselves, such as each city's mean: directly, or by looking one up. */
function addsSummary(options: Unchecked, input: Table): boolean {
  const isSummary = (other: Table): boolean =>
    lineageOf(other).origin !== lineageOf(input).origin && ancestryOf(other).root === ancestryOf(input).root;
  return options.keepRows === true || (isTable(options.with) && isSummary(options.with));
}

/** It learned from the rows, or may have, and cannot be fitted without some of them. */
export const isFixed = ({ method, options }: Pick<LineageStep, "method" | "options">, input: Table): boolean =>
  method === "score" || method === "cluster hierarchical" || addsSummary(options, input);

/** For a step whose output starts a lineage. */
export function rememberAncestry(step: Pick<LineageStep, "method" | "options">, input: Table, output: Table): void {
  const { root, fitted } = ancestryOf(input);
  const own = lineageOf(input).steps.filter((one) => isFitted(one) || isFixed(one, input));
  const methods = [...own, ...(isFixed(step, input) ? [step] : [])].map(({ method }) => method);
  ancestries.set(lineageOf(output).origin ?? output, { root, fitted: [...fitted, ...methods] });
}
