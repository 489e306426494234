import type { Text } from "../../base/message.ts";
import type { Warning } from "../../base/problems.ts";
import type { RunControl } from "../../base/task.ts";
import { runStep, type StepResult } from "../../recipes/run.ts";
import { dependenciesOf, stepOf } from "../../recipes/steps.ts";
import { dataSection, summaryOf } from "../../report/sections.ts";
import type { Column, ColumnType } from "../../table/column.ts";
import { createTable, takeRows } from "../../table/table.ts";
import { shownColumns } from "../../writers/shown.ts";
import { cachedResult, resultOf } from "./results.ts";
import { sourcesOf } from "./sources.ts";
import type { StepRequest } from "./work.ts";

export interface PreviewColumn {
  readonly name: string;
  readonly type: ColumnType;
  /** The input has no such column, or had other cells in it. */
  readonly isNew: boolean;
  readonly cells: readonly string[];
}

/** What a step would give, with the first rows of its table. */
export interface Preview {
  readonly summary: readonly Text[];
  /** Without those of reading, which the data's own step shows. */
  readonly warnings: readonly Warning[];
  readonly rowsIn: number;
  readonly rowsOut: number;
  readonly columnCount: number;
  readonly columns: readonly PreviewColumn[];
}

const [MOST_ROWS, MOST_COLUMNS] = [40, 60];

/** Runs a step on all of its data, and keeps nothing, so that typing does not push real results out of the cache. */
export async function previewOf(request: StepRequest, control: RunControl): Promise<Preview> {
  const { work } = request;
  const step = stepOf(work.recipe, request.stepId);
  const earlier = new Map<string, StepResult>();
  for (const id of dependenciesOf(step)) earlier.set(id, await resultOf({ work, stepId: id }, control));
  const empty = createTable([], 0);
  const { table = empty, report } = cachedResult(request) ?? (await runStep(step, earlier, sourcesOf(work), control));
  const input = ("method" in step && earlier.get(step.from ?? "")?.table) || empty;

  const old = new Map(input.columns.map((column) => [column.name, column]));
  // Where the rows are the same ones, a column that is left alone is shared.
  const isNew = (column: Column): boolean =>
    table.rowIds === input.rowIds ? old.get(column.name) !== column : !old.has(column.name);
  const added = new Set(table.columns.filter(isNew).slice(0, MOST_COLUMNS));
  const kept = new Set(table.columns.filter((column) => !isNew(column)).slice(0, MOST_COLUMNS));
  const columns = table.columns.filter((column) => added.has(column) || kept.has(column));
  const rows = Uint32Array.from({ length: Math.min(MOST_ROWS, table.rowCount) }, (_, row) => row);
  const shown = shownColumns(dataSection(takeRows({ ...table, columns }, rows))).slice(-columns.length);
  const ofReading = new Set(input.warnings.map(({ message }) => message));
  return {
    summary: report ? summaryOf(report) : [],
    warnings: report?.warnings.filter(({ message }) => !ofReading.has(message)) ?? [],
    rowsIn: input.rowCount,
    rowsOut: table.rowCount,
    columnCount: table.columns.length,
    columns: columns.map((column, at) => ({
      name: column.name,
      type: column.type,
      isNew: added.has(column),
      cells: Array.from(rows, (row) => shown[at].textAt(row)),
    })),
  };
}
