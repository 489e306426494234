import type { Warning } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import { columnNames, type Table } from "../table/table.ts";
import type { InputColumn } from "./choose-inputs.ts";
import type { LearnerSettings } from "./options.ts";
import { inputColumnOf, type Prepared } from "./prepare.ts";
import type { RawData } from "./training-data.ts";

/** The steps of a table's lineage that a learner's inputs depend on. The pipeline provides it. */
export interface EarlierSteps {
  /** The commands that are fitted again in each fold. */
  readonly refitted: readonly string[];
  /** On those that cannot be. */
  readonly warnings: readonly Warning[];
  /** On inputs that were made from each row's own target. */
  readonly leaks: readonly Warning[];
  /** The same rows, with the columns that the steps give when fitted without those marked 1. */
  readonly refit: (isHeld: Uint8Array, control: RunControl) => Promise<Table>;
}

export type Roles = Pick<LearnerSettings, "target" | "group">;

/** Finds the steps behind some columns. Rows that share a held-out row's `group` are held out too. */
export type StepFinder = (table: Table, inputs: readonly string[], roles: Roles) => EarlierSteps;

/** A fold may lack a dummy or a component, or have one more. The target stays the parent's, so that errors compare. */
function columnsIn(refitted: Table, { table, columns, training }: Prepared, options: LearnerSettings): InputColumn[] {
  const byName = new Map(refitted.columns.map((column) => [column.name, column]));
  const known = new Set(columnNames(table));
  const added = options.inputs ? [] : refitted.columns.filter(({ name }) => !known.has(name));
  return [
    ...columns.flatMap(({ column: { name }, isCategory }) => {
      const column = byName.get(name);
      return column ? [{ column, isCategory: isCategory || column.type === "text" }] : [];
    }),
    ...added.map((column) => inputColumnOf(column, options, training)),
  ];
}

/** Undefined where there is nothing to fit again, so that folds then share the table. */
export function refitterOf(steps: EarlierSteps, prepared: Prepared, options: LearnerSettings): RawData["refit"] {
  const without =
    (before: Uint8Array): RawData["refit"] =>
    async (held, control) => {
      const isHeld = before.slice();
      for (const row of held) isHeld[row] = 1;
      const table = await steps.refit(isHeld, control);
      return { table, columns: columnsIn(table, prepared, options), refit: without(isHeld) };
    };
  if (steps.refitted.length === 0) return undefined;
  return without(prepared.sets?.map((set) => Number(set > 0)) ?? new Uint8Array(prepared.table.rowCount));
}
