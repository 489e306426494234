import { FormulaRefusal } from "../../expression/formula/refusal.ts";
import { type ColumnSpec, specOf } from "../../models/inputs.ts";
import { holdsNothing } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";

/**
 * Compiles for a table's columns. An empty column does not show its type, and a formula that ran on last month's file
 * should run on this month's, so it is tried as each.
 */
export function compiledFor<T>(table: Table, compile: (columns: readonly ColumnSpec[]) => T): [T, ColumnSpec[]] {
  let refusal: unknown;
  for (const type of [undefined, "number", "text"] as const) {
    const columns = table.columns.map((column) =>
      type && holdsNothing(column) ? { name: column.name, type } : specOf(column),
    );
    try {
      return [compile(columns), columns];
    } catch (error) {
      if (!(error instanceof FormulaRefusal)) throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}
