import { msg, optionName, type Text } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { counted, groupThousands } from "../../base/words.ts";
import type { sizeLimits } from "../../options/common.ts";
import type { Resolved } from "../../options/option.ts";
import type { Findings } from "../../pipeline/findings.ts";
import { dataSection, factsSection } from "../../report/sections.ts";
import type { Column } from "../../table/column.ts";
import { createTable, type ReadingWarning, ROW_ID, type Table } from "../../table/table.ts";

interface Shaped extends Omit<Findings, "warnings" | "sections">, Partial<Pick<Findings, "warnings" | "sections">> {
  /** How many of the table's last columns are new. */
  readonly newCount?: number;
}

/** Adds what every verb reports: how many rows came in and went out, and the table, which may hold only the first. */
export function shapeFindings(
  { rowCount: rowsIn }: Pick<Table, "rowCount">,
  shaped: Shaped,
  rowsOut = shaped.table.rowCount,
): Findings {
  const { newCount, summary, warnings = [], sections = [], ...rest } = shaped;
  const columns = rest.table.columns.length;
  const fields = {
    rowsIn: ["Rows in", "count"],
    rowsOut: ["Rows out", "count"],
    columns: ["Columns", "count"],
  } as const;
  return {
    ...rest,
    summary: [...summary, `${counted(rowsIn, "row")} came in, and ${groupThousands(String(rowsOut))} went out.`],
    warnings,
    sections: [
      factsSection({ id: "rows", title: "Rows" }, fields, { rowsIn, rowsOut, columns }),
      ...sections,
      dataSection(rest.table, newCount),
    ],
  };
}

/** The columns that hold data. A table that we wrote earlier also has its rows' ids. */
export const dataColumns = ({ columns }: Table): Column[] => columns.filter(({ name }) => name !== ROW_ID);

/** Rows of another kind: they have their own ids, and stand in no sheet. */
export function newTable(columns: readonly Column[], rowCount: number, warnings: readonly ReadingWarning[]): Table {
  const placeless = columns.map((column) => ({ ...column, sheetColumn: undefined }));
  return { ...createTable(placeless, rowCount), warnings };
}

/** The reading warnings that still apply to some of a table's columns, which are given by their old and new names. */
export function warningsFor({ warnings }: Table, names: ReadonlyMap<string, string>): ReadingWarning[] {
  return warnings.flatMap((one) => {
    if (one.column === undefined || names.get(one.column) === one.column) return one;
    return names.has(one.column) ? { ...one, column: names.get(one.column) } : [];
  });
}

export const sameNames = (columns: readonly { readonly name: string }[]): Map<string, string> =>
  new Map(columns.map(({ name }) => [name, name]));

/** Refuses a table that would pass the limits, before its memory is taken. `advice` says how to make it smaller. */
export function checkSize(rows: number, columns: number, limits: Resolved<typeof sizeLimits>, advice: Text): void {
  const sizes = [
    ["maxRows", rows, "row"],
    ["maxColumns", columns, "column"],
    ["maxCells", rows * columns, "cell"],
  ] as const;
  const [key, , noun] = sizes.find(([limit, size]) => size > limits[limit]) ?? [];
  if (!key || !noun) return;
  const message = msg`The result would have ${counted(rows, "row")} in ${counted(columns, "column")}, which passes the limit of ${counted(limits[key], noun)}. ${advice} If there is memory for it, raise ${optionName(key)}.`;
  throw new Refusal("too-large", message, key);
}
