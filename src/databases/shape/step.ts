import type { Warning } from "../../base/problems.ts";
import type { RunControl } from "../../base/task.ts";
import type { ScopeColumn } from "../../expression/formula/compile.ts";
import type { Unchecked } from "../../options/resolve.ts";
import type { Findings } from "../../pipeline/findings.ts";
import { type Column, textColumn } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import type { ShapedRows } from "./rows.ts";

/** Rows in the database, with a table that stands for them where options and formulas are checked. */
export interface Shaped {
  readonly rows: ShapedRows;
  readonly schema: Table;
}

/** What a step finds out about its rows, without fetching any. */
export interface Measured extends Pick<Findings, "title" | "summary" | "rowShape"> {
  readonly rowsIn: number;
  readonly rowsOut: number;
  readonly warnings: readonly Warning[];
  readonly sections?: Findings["sections"];
  /** How many of the last columns are new. */
  readonly newCount?: number;
  /** A result that has come back whole. */
  readonly table?: Table;
}

/** A step that has been checked and written as SQL. Its schema and rows are those that it gives. */
export interface PlannedStep extends Shaped, Pick<Findings, "model" | "transforms"> {
  readonly measure: (control: RunControl) => Promise<Measured>;
}

/** `order` is as `orderOf` gives it. */
export type StepPlanner = (input: Shaped, options: Unchecked, order: readonly string[]) => PlannedStep;

/** It has one filled cell, since a formula takes an empty column for one of any type. */
export function standIn({ name, type, labels }: ScopeColumn): Column {
  return type === "text"
    ? textColumn(name, 1, () => "-")
    : { name, type, values: Float64Array.of(0), ...(labels && { labels }) };
}
