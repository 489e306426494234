import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { placeOf } from "../../table/table.ts";
import type { Connection } from "../connection.ts";
import type { DescribedOrigin, Relation } from "../pushdown/relation.ts";
import { countRows } from "../pushdown/select.ts";
import { tableSql } from "../syntax.ts";
import { dropWorkTable, OLD, workNameFor } from "./leftovers.ts";
import type { IntoColumnPlan, NewTablePlan, Destination } from "./plan.ts";
import { addColumn, createAs, isRenamed, type StagingTable } from "./stage.ts";

/** Awaits the step that publishes the predictions. The server may complete it even if its reply is lost. */
async function lastStep(connection: Connection, step: Promise<unknown>): Promise<void> {
  await step.catch((error: unknown) => {
    if (!(error instanceof Refusal) || error.code !== "connection-lost") throw error;
    const message = `The connection to ${connection.name} was lost at the last step, so it has all of the predictions or none. Look before you try again.`;
    throw new Refusal("commit-unknown", message);
  });
}

/** Any failure closes the connection without the commit, and the engine then undoes the work. */
export async function inTransaction(
  connection: Connection,
  work: () => Promise<unknown>,
  isLast = true,
): Promise<void> {
  const begin = connection.engine === "sqlserver" ? "BEGIN TRANSACTION" : "BEGIN";
  await (connection.transaction?.("begin") ?? connection.execute(begin));
  await work();
  const commit = connection.transaction?.("commit") ?? connection.execute("COMMIT");
  await (isLast ? lastStep(connection, commit) : commit);
}

export function refuseChanged({ source }: DescribedOrigin): Refusal {
  const message = msg`The rows of ${placeOf(source)} changed while they were being scored, or their key does not find them again. Try again, or use --into-table.`;
  return new Refusal("table-changed", message);
}

/** SQL Server would cut a prediction's decimals off for a column of whole numbers, and keep six digits for one of text. */
function convertedForColumn({ dialect }: Relation, { existing, outputs }: IntoColumnPlan, value: string): string {
  if (dialect !== "sqlserver" || outputs[0].type !== "number" || !existing) return value;
  if (existing.field.kind === "text") return `CONVERT(varchar(30), ${value}, 3)`;
  return existing.field.native?.includes("Int") ? `ROUND(${value}, 0)` : value;
}

function updateFrom(
  relation: Relation,
  plan: IntoColumnPlan,
  { table, carried, outputs }: StagingTable,
  column: string,
): string {
  const [{ dialect, from }, value] = [relation, convertedForColumn(relation, plan, `s.${outputs[0]}`)];
  const matches = carried.map((name) => `t.${name} = s.${name}`).join(" AND ");
  if (dialect === "mysql") return `UPDATE ${from} t JOIN ${table} s ON ${matches} SET t.${column} = ${value}`;
  if (dialect === "sqlserver") return `UPDATE t SET ${column} = ${value} FROM ${from} t JOIN ${table} s ON ${matches}`;
  if (dialect === "oracle")
    return `MERGE INTO ${from} t USING ${table} s ON (${matches}) WHEN MATCHED THEN UPDATE SET ${column} = ${value}`;
  return `UPDATE ${from} AS t SET ${column} = ${value} FROM ${table} AS s WHERE ${matches}`;
}

/** For a block of PL/SQL, which the server runs to its end whatever becomes of this process. */
const immediate = (sql: string): string => `EXECUTE IMMEDIATE '${sql.replaceAll("'", "''")}';`;

/**
 * In MySQL and Oracle a new column cannot be part of a transaction. So it is added invisible, under a name of ours, and
 * gets its own once it is filled.
 */
async function addFilled(
  relation: Relation,
  plan: IntoColumnPlan,
  fill: (column: string) => Promise<void>,
  undo: string[],
): Promise<void> {
  const [{ connection, dialect, from, syntax }, [output], name] = [relation, plan.outputs, workNameFor(relation, plan)];
  const [hidden, own] = [name, output.name].map((one) => syntax.quoteName(one));
  // MySQL and MariaDB each run one of these versioned comments, from the version that supports INVISIBLE.
  const invisible = dialect === "oracle" ? "INVISIBLE" : "/*!80023 INVISIBLE */ /*M!100303 INVISIBLE */";
  undo.push(`ALTER TABLE ${from} DROP COLUMN ${hidden}`);
  await connection.execute(`${addColumn(relation, from, { ...output, name })} ${invisible}`);
  await inTransaction(connection, () => fill(hidden), false);
  const showing =
    dialect === "oracle"
      ? `BEGIN ${immediate(`ALTER TABLE ${from} MODIFY (${hidden} VISIBLE)`)} ${immediate(`ALTER TABLE ${from} RENAME COLUMN ${hidden} TO ${own}`)} END;`
      : `ALTER TABLE ${from} CHANGE COLUMN ${hidden} ${own} ${syntax.types[output.type]}`;
  await lastStep(connection, connection.execute(showing));
}

async function updateColumn(
  relation: Relation,
  plan: IntoColumnPlan,
  stage: StagingTable,
  count: number,
  undo: string[],
): Promise<void> {
  const { connection, dialect, from } = relation;
  // Without an index MySQL may compare every row with every other. Long text cannot have one.
  if (dialect === "mysql")
    await connection.execute(`ALTER TABLE ${stage.table} ADD INDEX (${stage.carried.join(", ")})`).catch(() => 0);
  const fill = async (column: string): Promise<void> => {
    if ((await connection.execute(updateFrom(relation, plan, stage, column))) < count) throw refuseChanged(relation);
  };
  if (!plan.existing && (dialect === "mysql" || dialect === "oracle")) return addFilled(relation, plan, fill, undo);
  await inTransaction(connection, async () => {
    if (!plan.existing) await connection.execute(addColumn(relation, from, plan.outputs[0]));
    await fill(stage.outputs[0]);
  });
}

/** Puts a finished table in the place of the plan's, in one statement. */
async function renameInto(relation: Relation, plan: Destination, finished: string, exists: boolean): Promise<void> {
  const [{ connection, dialect, syntax }, { table }] = [relation, plan];
  const aside = workNameFor(relation, plan) + OLD;
  const [target, old] = [table.name, aside].map((name) => tableSql(syntax, { ...table, name }));
  const rename = (from: string, to: string): string => `ALTER TABLE ${from} RENAME TO ${syntax.quoteName(to)}`;
  const swap =
    dialect !== "oracle"
      ? `RENAME TABLE ${exists ? `${target} TO ${old}, ` : ""}${finished} TO ${target}`
      : exists
        ? `BEGIN ${immediate(rename(target, aside))} BEGIN ${immediate(rename(finished, table.name))}
          EXCEPTION WHEN OTHERS THEN ${immediate(rename(old, table.name))} RAISE; END; END;`
        : rename(finished, table.name);
  await lastStep(connection, connection.execute(swap));
  // The predictions are in place by now, whatever becomes of the old table.
  if (exists) await connection.execute(`DROP TABLE ${old}`).catch(() => 0);
}

async function createTable(relation: Relation, plan: NewTablePlan, stage: StagingTable, undo: string[]): Promise<void> {
  const { connection, dialect, syntax } = relation;
  const [target, select] = [tableSql(syntax, plan.table), `SELECT * FROM ${stage.table}`];
  if (isRenamed(relation)) return renameInto(relation, plan, stage.table, plan.exists);
  if (dialect === "mysql") {
    const finished = tableSql(syntax, { ...plan.table, name: workNameFor(relation, plan) });
    undo.push(`DROP TABLE ${finished}`);
    await connection.execute(createAs(relation, finished, select));
    return renameInto(relation, plan, finished, plan.exists);
  }
  await inTransaction(connection, async () => {
    if (plan.exists) await connection.execute(`DROP TABLE ${target}`);
    await connection.execute(createAs(relation, target, select));
  });
}

/** Publishes the staged results atomically. `undo` collects the statements that clean up after a failure. */
export async function publish(
  relation: Relation,
  plan: Destination,
  stage: StagingTable,
  count: number,
  undo: string[],
): Promise<void> {
  if (plan.into === "table") return createTable(relation, plan, stage, undo);
  if (relation.dialect === "clickhouse") {
    // Rows that came in meanwhile would be lost with the old table.
    if ((await countRows(relation)) !== count) throw refuseChanged(relation);
    return renameInto(relation, plan, stage.table, true);
  }
  await updateColumn(relation, plan, stage, count, undo);
  if (isRenamed(relation)) await relation.connection.execute(dropWorkTable(relation, stage.table)).catch(() => 0);
}
