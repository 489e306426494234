import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { placeOf } from "../../table/table.ts";
import type { DatabaseField, DriverRow, DriverValue } from "../connection.ts";
import type { Relation } from "../pushdown/relation.ts";
import type { ScoringSql } from "../pushdown/score.ts";
import { literal, tableSql } from "../syntax.ts";
import { workNameFor } from "./leftovers.ts";
import type { Destination, NewColumn } from "./plan.ts";

/** A table of ours that collects the results before any user table is changed. */
export interface StagingTable {
  /** SQL. */
  readonly table: string;
  /** The quoted names of the carried columns, and of the results. */
  readonly carried: readonly string[];
  readonly outputs: readonly string[];
}

const createTable = (table: string, isTemporary: boolean): string =>
  `CREATE ${isTemporary ? "TEMPORARY " : ""}TABLE ${table}`;

const storageOf = ({ dialect }: Relation): string =>
  dialect === "clickhouse" ? " ENGINE = MergeTree ORDER BY tuple()" : "";

/** The same query as a new table. */
export function createAs(relation: Relation, table: string, select: string, isTemporary = false): string {
  // The UNION keeps SQL Server from copying the IDENTITY property to the new column.
  if (relation.dialect === "sqlserver")
    return `SELECT * INTO ${table} FROM (${select} UNION ALL SELECT * FROM (${select}) e WHERE 1 = 0) q`;
  return `${createTable(table, isTemporary)}${storageOf(relation)} AS ${select}`;
}

export function addColumn({ dialect, syntax }: Relation, table: string, { name, type }: NewColumn): string {
  const word = dialect === "sqlserver" || dialect === "oracle" ? "" : "COLUMN ";
  return `ALTER TABLE ${table} ADD ${word}${syntax.quoteName(name)} ${syntax.types[type]}`;
}

/** ClickHouse and Oracle rename the stage into place. Elsewhere it is temporary, and goes when the connection does. */
export const isRenamed = ({ dialect }: Relation): boolean => dialect === "clickhouse" || dialect === "oracle";

export function stageFor(relation: Relation, plan: Destination): StagingTable {
  const { syntax, dialect } = relation;
  const name = (dialect === "sqlserver" ? "#" : "") + workNameFor(relation, plan);
  return {
    table: tableSql(syntax, { name, schema: isRenamed(relation) ? plan.table.schema : undefined }),
    carried: plan.carried.map(({ field }) => syntax.quoteName(field.name)),
    outputs: plan.outputs.map((output) => syntax.quoteName(output.name)),
  };
}

/** Refuses a table whose storage engine cannot be updated atomically. */
export async function checkStorage(
  { connection, dialect, syntax, source }: Relation,
  plan: Destination,
): Promise<void> {
  if (plan.into === "table" || (dialect !== "mysql" && dialect !== "clickhouse")) return;
  const [schema, name] = [plan.table.schema ?? "", plan.table.name].map((text) => syntax.quoteText(text));
  const { rows } = await connection.query(
    dialect === "mysql"
      ? `SELECT engine FROM information_schema.tables JOIN information_schema.engines USING (engine)
        WHERE table_schema = ${schema} AND table_name = ${name} AND transactions <> 'YES'`
      : `SELECT engine FROM system.tables WHERE database = ${schema} AND name = ${name}
        AND NOT (engine LIKE '%MergeTree' AND NOT match(engine, '^(Replicated|Shared)'))`,
  );
  if (rows.length === 0) return;
  const message = msg`${placeOf(source)} is a ${String(rows[0][0])} table, which cannot be changed all at once or not at all. Use --into-table to make a new one.`;
  throw new Refusal("not-atomic", message, "into");
}

export async function createStage(relation: Relation, plan: Destination, stage: StagingTable): Promise<void> {
  const { connection, dialect, from } = relation;
  if (plan.carried.length === 0 && plan.into === "table") {
    const columns = plan.outputs.map(({ type }, at) => `${stage.outputs[at]} ${relation.syntax.types[type]}`);
    const isTemporary = !isRenamed(relation) && dialect !== "sqlserver";
    await connection.execute(`${createTable(stage.table, isTemporary)} (${columns.join(", ")})${storageOf(relation)}`);
    return;
  }
  const isClone = dialect === "clickhouse" && plan.into === "column";
  // Nothing can be inserted into SQL Server's rowversion, so the stage takes its bytes.
  const columns = plan.carried.map(({ sql, field }, at) =>
    field.native === "RowVersion" ? `CAST(${sql} AS binary(8)) AS ${stage.carried[at]}` : sql,
  );
  const select = `SELECT ${columns.join(", ")} FROM ${from} t WHERE 1 = 0`;
  await connection.execute(
    isClone ? `CREATE TABLE ${stage.table} AS ${from}` : createAs(relation, stage.table, select, !isRenamed(relation)),
  );
  if (isClone && plan.existing) return;
  for (const output of plan.outputs) await connection.execute(addColumn(relation, stage.table, output));
}

const columnsOf = ({ table, carried, outputs }: StagingTable): string =>
  `${table} (${[...carried, ...outputs].join(", ")})`;

/** `select` gives the carried columns, and then the results. */
export const selectingInsert = (stage: StagingTable, select: string): string =>
  `INSERT INTO ${columnsOf(stage)} ${select}`;

/** The statement that scores all rows inside the engine. */
export function scoringInsert(stage: StagingTable, { from, results }: ScoringSql): string {
  return selectingInsert(stage, `SELECT ${[...stage.carried, ...results].join(", ")} FROM ${from} q`);
}

/** SQL Server takes no more in one statement. */
const ROWS_IN_INSERT = 1000;

export async function insertRows(
  { connection, syntax }: Relation,
  plan: Destination,
  stage: StagingTable,
  rows: readonly DriverRow[],
): Promise<void> {
  const fields = [
    ...plan.carried.map(({ field }) => field),
    ...plan.outputs.map(({ name, type }): DatabaseField => ({
      name,
      kind: type === "number" ? "real" : type === "whole" ? "exact" : type,
    })),
  ];
  if (connection.insert && rows.length > 0) return connection.insert(columnsOf(stage), { fields, rows });
  const spelled = (value: DriverValue, at: number): string => {
    const isDate = at >= plan.carried.length && fields[at].kind === "date" && value !== null;
    return isDate ? syntax.date(String(value)) : literal(syntax, value, fields[at]);
  };
  for (let start = 0; start < rows.length; start += ROWS_IN_INSERT) {
    const lists = rows.slice(start, start + ROWS_IN_INSERT).map((row) => row.map(spelled).join(", "));
    await connection.execute(`INSERT INTO ${columnsOf(stage)} VALUES (${lists.join("), (")})`);
  }
}
