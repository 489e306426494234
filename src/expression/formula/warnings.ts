import { type Warning, warning } from "../../base/problems.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { locate, MOST_PLACES } from "../../table/address.ts";
import type { Table } from "../../table/table.ts";
import type { ComputedColumn } from "../evaluate/columns.ts";
import { type ErrorReason, ERRORS } from "../graph.ts";

/** "row 7, row 9 and 30 more", as a sheet counts them where the table came from one. */
export function rowPlaces(table: Table, rows: Uint32Array): string {
  const first = Array.from(rows.subarray(0, MOST_PLACES), (row) =>
    table.sheetRows ? `row ${table.sheetRows[row] + 1}` : locate(table, {}, row),
  );
  return listed(first, { total: rows.length });
}

export interface ErrorCount {
  readonly reason: ErrorReason;
  readonly count: number;
  readonly isOfGroups?: boolean;
  readonly places?: string;
}

/** `name` is that of the formula's column. A condition has the empty name. */
export function errorWarning(name: string, errors: readonly ErrorCount[]): Warning {
  const phrases = errors.map(({ reason, count, isOfGroups, places }) => {
    return `${ERRORS[reason]} in ${counted(count, isOfGroups ? "group" : "row")}${places ? ` (${places})` : ""}`;
  });
  const subject = name === "" ? "The condition" : `The formula for ${quoted(name)}`;
  const message = `${subject} met ${listed([...new Set(phrases)])}. Each counts as a missing value. IFERROR gives another value instead.`;
  return warning("formula-errors", message);
}

/** A warning for each column that met errors. `areGroups` says that the results have a cell for each group. */
export function errorWarnings(computed: readonly ComputedColumn[], table: Table, areGroups = false): Warning[] {
  return computed.flatMap(({ column, errors }) => {
    const counts = errors.map(({ reason, rows, within }): ErrorCount => {
      const isOfGroups = areGroups && within === "result";
      return { reason, count: rows.length, isOfGroups, places: isOfGroups ? undefined : rowPlaces(table, rows) };
    });
    return errors.length > 0 ? errorWarning(column.name, counts) : [];
  });
}
