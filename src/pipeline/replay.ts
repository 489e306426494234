import { groupBy, indexesWhere } from "../base/arrays.ts";
import type { RunControl } from "../base/task.ts";
import { PARTITION_COLUMN } from "../learning/partitions.ts";
import { outputsOf } from "../models/transforms/kinds.ts";
import type { Options, Resolved } from "../options/option.ts";
import { type Column, spreadCells, takeCells } from "../table/column.ts";
import { columnNames, findColumn, type Table } from "../table/table.ts";
import type { Findings } from "./findings.ts";
import { rememberAncestry } from "./fitted-steps.ts";
import type { LineageStep } from "./lineage.ts";
import type { Runnable } from "./run.ts";

/** What it takes to run a step again. */
export interface Replay {
  readonly input: Table;
  readonly run: (table: Table, control: RunControl) => Promise<Findings> | Findings;
}

/** Kept beside the lineage, so that a table stays plain data. A copy of a step has none. */
const replays = new WeakMap<LineageStep, Replay>();

export const replayOf = (step: LineageStep): Replay | undefined => replays.get(step);

/** A fold may lack a column that the whole table had, such as the dummy of a rare category. */
function withoutAbsent<O extends Options>(options: O, resolved: Resolved<O>, table: Table): Resolved<O> {
  const lists = Object.entries<unknown>(resolved).flatMap(([key, value]) =>
    options[key].value.kind === "columns" && Array.isArray(value)
      ? [[key, value.filter((name) => findColumn(table, String(name)))] as const]
      : [],
  );
  return { ...resolved, ...Object.fromEntries(lists) };
}

/** Remembers how `output` was made. */
export function rememberRun<O extends Options>(
  method: Runnable<O>,
  { input, output }: Record<"input" | "output", Table>,
  resolved: Resolved<O>,
): void {
  if (output === input) return;
  const step = output.lineage?.steps.at(-1);
  if (!step) return rememberAncestry({ method: method.command, options: resolved }, input, output);
  if (step === input.lineage?.steps.at(-1)) return;
  const run: Replay["run"] = (table, control) =>
    method.run(table, withoutAbsent(method.options, resolved, table), control, step.options);
  replays.set(step, { input, run });
}

/** The names of the columns that a step added or changed. The partition is never fitted again. */
export function namesMade(
  input: Table,
  { table, transforms = [] }: Pick<Findings, "table" | "transforms">,
): Set<string> {
  const [before, same] = [new Set(columnNames(input)), new Set(input.columns)];
  const outputs = new Set(transforms.flatMap(({ applied }) => outputsOf(applied).map(({ name }) => name)));
  const isMade = (column: Column): boolean =>
    !before.has(column.name) || outputs.has(column.name) || (table.rowIds === input.rowIds && !same.has(column));
  return new Set(
    table.columns.filter((column) => column.name !== PARTITION_COLUMN && isMade(column)).map(({ name }) => name),
  );
}

/** With each row's position, from 1, as its id. The ids of a step's output then say where its rows came from. */
export const numbered = (table: Table): Table => ({
  ...table,
  rowIds: table.rowIds.map((_, row) => row + 1),
  lineage: undefined,
});

/** For each row of a step's output, its position in the input. */
export async function sourceRows({ input, run }: Replay, output: Table, control: RunControl): Promise<Uint32Array> {
  if (output.rowIds === input.rowIds) return indexesWhere(input.rowCount);
  const rowOfId = new Map<number, number>();
  input.rowIds.forEach((id, row) => rowOfId.set(id, row));
  if (rowOfId.size === input.rowCount) return output.rowIds.map((id) => rowOfId.get(id) ?? 0);
  // Copies of a record share its id, so only another run can tell them apart.
  return (await run(numbered(input), control)).table.rowIds.map((id) => id - 1);
}

/** Puts the columns of a run on `numbered` rows in the order of `sources`. A row that the run left out is empty. */
export function alignerFor({ rowIds }: Table, sources: Uint32Array): (column: Column) => Column {
  if (rowIds.length === sources.length && rowIds.every((id, row) => id - 1 === sources[row])) return (column) => column;
  const rowsOfSource = groupBy(rowIds.keys(), (row) => rowIds[row] - 1);
  const found = Array.from(sources, (source) => rowsOfSource.get(source)?.shift());
  const filled = indexesWhere(found.length, (row) => found[row] !== undefined);
  const taken = filled.map((row) => found[row] ?? 0);
  return (column) => spreadCells({ ...takeCells(column, taken), typed: undefined }, filled, sources.length);
}
