import { type Warning, warning } from "../../base/problems.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { locate, MOST_PLACES } from "../../table/address.ts";
import type { Table } from "../../table/table.ts";
import type { RowErrors } from "../evaluate/columns.ts";
import { ERRORS } from "../graph.ts";

/** "row 7" as a sheet counts it, where the table came from one. */
function placeOf(table: Table, row: number): string {
  return table.sheetRows ? `row ${table.sheetRows[row] + 1}` : locate(table, {}, row);
}

/** `table` holds the rows that the errors were found in. Without it, they are only counted. */
export function errorsInWords({ reason, rows }: Omit<RowErrors, "within">, table?: Table, noun = "row"): string {
  const first = table ? Array.from(rows.subarray(0, MOST_PLACES), (row) => placeOf(table, row)) : [];
  const places = table ? ` (${listed(first, { total: rows.length })})` : "";
  return `${ERRORS[reason]} in ${counted(rows.length, noun)}${places}`;
}

/** A warning for each column that met errors. `areGroups` says that the results have a cell for each group. */
export function errorWarnings(
  computed: readonly { readonly column: { readonly name: string }; readonly errors: readonly RowErrors[] }[],
  table: Table,
  areGroups = false,
): Warning[] {
  return computed.flatMap(({ column, errors }) => {
    const phrases = errors.map((one) =>
      areGroups && one.within === "result" ? errorsInWords(one, undefined, "group") : errorsInWords(one, table),
    );
    const message = `The formula for ${quoted(column.name)} met ${listed([...new Set(phrases)])}. Each counts as a missing value. IFERROR gives another value instead.`;
    return errors.length > 0 ? warning("formula-errors", message) : [];
  });
}
