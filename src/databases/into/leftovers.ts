import { foldName } from "../../base/names.ts";
import { firstColumn } from "../connection.ts";
import type { Relation } from "../pushdown/relation.ts";
import { tableSql } from "../syntax.ts";
import { workName, workPrefix } from "../work-names.ts";
import type { Destination } from "./plan.ts";

// MySQL, Oracle and ClickHouse cannot roll back a new table or column, so a killed run may leave one of ours.

/** The suffix of a table that was renamed to make way for its replacement. */
export const OLD = "_old";

/** ClickHouse replaces the whole table, so there two runs have one target even if their columns differ. */
function prefixFor({ dialect }: Relation, { into, table, outputs }: Destination): string {
  const column = into === "column" && dialect !== "clickhouse" ? [outputs[0].name] : [];
  return workPrefix(...[table.name, ...column].map(foldName));
}

export const workNameFor = (relation: Relation, plan: Destination): string => workName(prefixFor(relation, plan));

/** Oracle would keep it in the recycle bin. */
export const dropWorkTable = ({ dialect }: Relation, table: string): string =>
  `DROP TABLE ${table}${dialect === "oracle" ? " PURGE" : ""}`;

/** Includes invisible columns, which SELECT * leaves out. */
async function allColumns({ connection, dialect, syntax }: Relation, { table }: Destination): Promise<string[]> {
  const [schema, name] = [table.schema ?? "", table.name].map((text) => syntax.quoteText(text));
  const catalogue = dialect === "oracle" ? "all_tab_cols WHERE owner" : "information_schema.columns WHERE table_schema";
  return firstColumn(
    await connection.query(`SELECT column_name FROM ${catalogue} = ${schema} AND table_name = ${name}`),
  );
}

/** Drops what earlier runs to the same target have left. A run still in progress then fails, and writes nothing. */
export async function clearLeftovers(relation: Relation, plan: Destination): Promise<void> {
  const [{ connection, dialect, from, syntax }, { schema }] = [relation, plan.table];
  if (dialect !== "mysql" && dialect !== "oracle" && dialect !== "clickhouse") return;
  const isLeft = (name: string): boolean => name.startsWith(prefixFor(relation, plan));
  // If the server itself went down in the middle of a swap, the old table is the user's only copy.
  const hasSuccessor = plan.into === "column" || plan.exists;
  const tables = (await connection.tables())
    .filter((one) => (schema === undefined ? one.isNear : one.schema === schema))
    .filter(({ name }) => isLeft(name) && (hasSuccessor || !name.endsWith(OLD)));
  const columns = plan.into === "column" && dialect !== "clickhouse" ? await allColumns(relation, plan) : [];
  for (const statement of [
    ...tables.map((table) => dropWorkTable(relation, tableSql(syntax, table))),
    ...columns.filter(isLeft).map((name) => `ALTER TABLE ${from} DROP COLUMN ${syntax.quoteName(name)}`),
  ])
    await connection.execute(statement).catch(() => 0);
}
