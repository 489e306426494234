import { groupBy, indexesWhere } from "../../base/arrays.ts";
import { nameGiver } from "../../base/names.ts";
import type { Pace } from "../../base/task.ts";
import type { Column } from "../../table/column.ts";
import { type Table, takeRows } from "../../table/table.ts";
import { type CellNote, withoutRows } from "../cell-notes.ts";
import { type Match, matchColumns, type MatchRules } from "../matching.ts";
import { keepsInputs, kindOf, type TransformModel } from "./kinds.ts";
import type { MadeColumn } from "./parts.ts";

/** A transformed table, and how it came about. */
export interface Transformed {
  readonly table: Table;
  readonly matches: readonly Match[];
  /** Those of the table's columns that were made or changed. */
  readonly made: readonly Column[];
  /** The rows that were not deleted. These, and the notes' rows, are indexes into the input table. */
  readonly kept: Uint32Array;
  readonly cellNotes: readonly CellNote[];
}

/** Puts each new column in the place of the one that it replaces, or else on the right. No name is used twice. */
function arrange(
  table: Table,
  made: readonly MadeColumn[],
  replaced: ReadonlySet<Column | undefined>,
): { columns: Column[]; made: Set<Column> } {
  const freeName = nameGiver(table.columns.filter((column) => !replaced.has(column)).map(({ name }) => name));
  const named = made.map(({ column, from }) => {
    return { column: { ...column, name: freeName(column.name) }, place: replaced.has(from) ? from : undefined };
  });
  const byPlace = groupBy(named, ({ place }) => place);
  const madeAt = (place?: Column): Column[] => (byPlace.get(place) ?? []).map(({ column }) => column);
  return {
    columns: [...table.columns.flatMap((column) => (replaced.has(column) ? madeAt(column) : column)), ...madeAt()],
    made: new Set(named.map(({ column }) => column)),
  };
}

function applyDeletions(all: readonly CellNote[], rowCount: number): { kept: Uint32Array; cellNotes: CellNote[] } {
  const isDeleted = new Uint8Array(rowCount);
  for (const { code, rows } of all) if (code === "rows-deleted") for (const row of rows) isDeleted[row] = 1;
  return {
    kept: indexesWhere(rowCount, (row) => !isDeleted[row]),
    cellNotes: withoutRows(all, isDeleted, "rows-deleted").filter(({ rows }) => rows.length > 0),
  };
}

/** Each row's result depends on that row alone, so a table may pass through in batches. */
export async function runTransform(
  model: TransformModel,
  table: Table,
  rules: MatchRules,
  pace: Pace,
): Promise<Transformed> {
  const matches = matchColumns(model.inputs, table, rules);
  const sources = matches.map(({ column }) => table.columns[column]);
  const kind = kindOf(model);
  const effect = await kind.apply(model, sources, pace, table);
  const replacesOwn = kind.editsInPlace ?? kind.replacesByName;
  const replaced = replacesOwn ? effect.made.map(({ from }) => from) : keepsInputs(model) ? [] : sources;
  const { columns, made } = arrange(table, effect.made, new Set(replaced));
  const { kept, cellNotes } = applyDeletions(effect.cellNotes, table.rowCount);
  const result = takeRows({ ...table, columns }, kept);
  return { table: result, matches, made: result.columns.filter((_, at) => made.has(columns[at])), kept, cellNotes };
}
