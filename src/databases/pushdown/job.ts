import type { Model } from "../../models/model.ts";
import type { Findings } from "../../pipeline/findings.ts";
import type { Report } from "../../report/report.ts";
import type { Table } from "../../table/table.ts";

export interface DatabaseResult {
  readonly report: Report;
  readonly table?: Table;
  readonly model?: Model;
}

/** What work inside a database hands back. Only a sample has a table. */
export interface DatabaseFindings {
  readonly findings: Omit<Findings, "table"> & { readonly table?: Table };
  /** What the report says of the data. Its columns are empty. */
  readonly read: Pick<Table, "columns" | "rowCount" | "source" | "warnings">;
}
