import { commandName, msg } from "../../base/message.ts";
import { Refusal, type Warning } from "../../base/problems.ts";
import { counted, listed, quoted, roughly, shortened } from "../../base/words.ts";
import { candidateColumns, type ChosenColumns, type ColumnChoice, leftOut } from "../../learning/choose-inputs.ts";
import { isNamedLikeId, neverRepeats } from "../../learning/identifiers.ts";
import { locateAll } from "../../table/address.ts";
import { type Column, type ColumnType, isMissing } from "../../table/column.ts";
import { placeOf, type Table } from "../../table/table.ts";
import { filledRows, rowsMeeting, testRows } from "./conditions.ts";

export const inWords = (conditions: readonly string[]): string =>
  conditions.map((one) => shortened(one, 60)).join(" and ");

export interface FilteredRows {
  readonly rows: Uint32Array;
  /** What the filter kept, as a sentence, if there is one. */
  readonly notes: readonly string[];
  readonly warnings: readonly Warning[];
}

export function filteredRows(table: Table, filter: readonly string[] = []): FilteredRows {
  if (table.rowCount === 0) throw new Refusal("too-few-rows", `There are no rows in ${placeOf(table.source)}.`);
  const { rows, warnings } = testRows(table, filter, "filter");
  if (rows.length === 0)
    throw new Refusal(
      "no-rows-left",
      msg`No row of ${placeOf(table.source)} has ${inWords(filter)}. Widen --filter.`,
      "filter",
    );
  const note = `Filtered to ${inWords(filter)}: ${counted(rows.length, "row")} of ${roughly(table.rowCount)}.`;
  return { rows, notes: filter.length > 0 ? [note] : [], warnings };
}

/** Without the rows that lack a value in one of the columns. */
export function completeRows(table: Table, kept: FilteredRows, needed: readonly Column[]): FilteredRows {
  const rows = filledRows(kept.rows, needed);
  if (rows.length === kept.rows.length) return kept;
  const gaps = [...new Set(needed)].flatMap((column) => {
    const empty = kept.rows.filter((row) => isMissing(column, row));
    return empty.length > 0 ? `${column.name} is missing in ${locateAll(table, column, empty)}` : [];
  });
  const where = gaps.slice(0, 5).join("; ");
  if (rows.length === 0)
    throw new Refusal(
      "no-rows-left",
      msg`No row has all the values that are needed: ${where}. Choose other columns, or fill the gaps with ${commandName("transform missing")}.`,
    );
  const message = `${counted(kept.rows.length - rows.length, "row")} left out: ${where}.`;
  return { ...kept, rows, warnings: [...kept.warnings, { code: "rows-dropped", message }] };
}

interface ColumnRequest {
  readonly types?: readonly ColumnType[];
  readonly least: number;
  /** How many columns it takes by default, and at most. */
  readonly most?: readonly [number, number];
  readonly others?: readonly (string | undefined)[];
}

/**
 * The named columns, or else all suitable ones. Identifiers are detected on the whole table, so a filter changes no
 * axis.
 */
export function chosenColumns(
  table: Table,
  choice: ColumnChoice,
  { types, least, most = [Infinity, Infinity], others }: ColumnRequest,
): ChosenColumns {
  const all = rowsMeeting(table, [], "filter");
  const suited = candidateColumns(table, choice, others).filter(
    ({ type }) => choice.inputs !== undefined || (types?.includes(type) ?? true),
  );
  const skipped = choice.inputs
    ? []
    : suited.filter(
        (column) =>
          isNamedLikeId(column.name) || neverRepeats(column, all) || all.every((row) => isMissing(column, row)),
      );
  const columns = suited.filter((column) => !skipped.includes(column));
  if (columns.length < least) {
    const found = columns.length === 0 ? "none" : `only ${listed(columns.map(({ name }) => quoted(name)))}`;
    const message = msg`It needs at least ${counted(least, types ? "column of numbers" : "column", types ? "columns of numbers" : "columns")}, but has ${found} in ${placeOf(table.source)}. Name them with --inputs.`;
    throw new Refusal("too-few-columns", message, "inputs");
  }
  if (choice.inputs && columns.length > most[1])
    throw new Refusal(
      "too-many-columns",
      msg`--inputs names ${columns.length} columns, but no more than ${most[1]} can be read in one chart. Name fewer.`,
      "inputs",
    );
  const taken = choice.inputs ? columns.length : most[0];
  return {
    columns: columns.slice(0, taken),
    warnings: [
      ...leftOut(
        "identifier-left-out",
        skipped,
        msg`Identifiers and empty columns are used only if --inputs names them.`,
      ),
      ...leftOut(
        "columns-left-out",
        columns.slice(taken),
        msg`The chart takes the first ${taken}. Choose others with --inputs.`,
      ),
    ],
  };
}
