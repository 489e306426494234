import { msg, type Text } from "../../base/message.ts";
import { foldName, nameGiver } from "../../base/names.ts";
import { Refusal } from "../../base/problems.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import type { Model } from "../../models/model.ts";
import type { Resolved } from "../../options/option.ts";
import { findColumn, placeOf } from "../../table/table.ts";
import { findTable, shownName } from "../choose.ts";
import type { TableName } from "../connection.ts";
import type { intoOptions } from "../options.ts";
import { asRelation, type Attribute, attributeNamed, type DescribedOrigin, keyOf } from "../pushdown/relation.ts";
import { finalOf, hasClasses, type ResultColumn, type SqlScoredModel, storedType } from "../pushdown/score.ts";
import { checkHolds } from "./clickhouse-column.ts";

export type IntoSettings = Resolved<typeof intoOptions>;

interface Common {
  readonly final: SqlScoredModel;
  /** The source columns that are written with the results. */
  readonly carried: readonly Attribute[];
  readonly outputs: readonly ResultColumn[];
}

export interface IntoColumnPlan extends Common {
  readonly into: "column";
  readonly table: TableName;
  readonly existing: Attribute | undefined;
}

export interface IntoTablePlan extends Common {
  readonly into: "table";
  readonly table: TableName;
  readonly exists: boolean;
}

export type WritePlan = IntoColumnPlan | IntoTablePlan;

export type NewColumn = Omit<ResultColumn, "key">;

/** A new table of any results. */
export interface NewTablePlan extends Omit<IntoTablePlan, "final" | "outputs"> {
  readonly outputs: readonly NewColumn[];
}

export type Destination = IntoColumnPlan | NewTablePlan;

/** PostgreSQL silently truncates a longer name. */
const LONGEST_NAME = 63;

export function checkName(name: string, option: string): string {
  if (Buffer.byteLength(name) <= LONGEST_NAME && name === name.trim() && !/\p{Cc}/u.test(name)) return name;
  const message = `${quoted(name)} cannot be a name in a database. Give one of at most ${LONGEST_NAME} bytes, without outer spaces or line breaks.`;
  throw new Refusal("bad-option", message, option);
}

async function countOf({ connection }: DescribedOrigin, select: string): Promise<number> {
  return Number((await connection.query(select)).rows[0]?.[0] ?? 0);
}

const countCall = (origin: DescribedOrigin): string => `${asRelation(origin)?.syntax.count ?? "COUNT"}(*)`;

/** A key that repeats, or is empty, would put a prediction in the wrong row or in none. */
async function checkKey(origin: DescribedOrigin, key: readonly Attribute[]): Promise<void> {
  const [columns, count] = [key.map(({ sql }) => sql), countCall(origin)];
  const isEmpty = columns.map((sql) => `${sql} IS NULL`).join(" OR ");
  const empty = await countOf(origin, `SELECT ${count} FROM ${origin.from} t WHERE ${isEmpty}`);
  const groups = `SELECT ${count} AS n FROM ${origin.from} t GROUP BY ${columns.join(", ")} HAVING ${count} > 1`;
  const repeated = empty > 0 ? 0 : await countOf(origin, `SELECT ${count} FROM (${groups}) g`);
  if (empty + repeated === 0) return;
  const fault =
    empty > 0 ? `is empty in ${counted(empty, "row")}` : `has ${counted(repeated, "value")} in more than one row`;
  const message = msg`The key ${listed(key.map(({ name }) => quoted(name)))} ${fault} of ${placeOf(origin.source)}. Name columns that tell all rows apart with --key, or use --into-table.`;
  throw new Refusal("bad-key", message, "key");
}

async function planColumn(
  origin: DescribedOrigin,
  final: SqlScoredModel,
  name: string,
  settings: IntoSettings,
): Promise<IntoColumnPlan> {
  const { table, schema, source, connection } = origin;
  if (!table || table.isView) {
    const message = msg`--into writes to a table, and ${table ? `${quoted(shownName(table))} is a view` : "a query is none"}. Use --into-table to make a new one.`;
    throw new Refusal("bad-option", message, "into");
  }
  if (settings.result === "probability" && !hasClasses(final))
    throw new Refusal("bad-option", msg`A "${final.method}" model gives no probability. Leave --result out.`, "result");
  const existing = findColumn(schema, name) && attributeNamed(origin, name);
  const key = keyOf(origin, settings.key);
  if (existing && key.includes(existing))
    throw new Refusal(
      "bad-option",
      msg`${quoted(existing.name)} is part of the key, which is never overwritten. Choose another --into.`,
      "into",
    );
  const filled =
    existing &&
    !settings.overwrite &&
    (await countOf(origin, `SELECT ${countCall(origin)} FROM ${origin.from} t WHERE ${existing.sql} IS NOT NULL`));
  if (existing && filled) {
    const message = msg`${quoted(existing.name)} already has ${counted(filled, "value")} in ${placeOf(source)}. To replace them, add --overwrite. To keep them, choose another --into.`;
    throw new Refusal("would-overwrite", message, "overwrite");
  }
  const outputs = [
    {
      key: settings.result,
      name: existing?.field.name ?? checkName(name, "into"),
      type: storedType(final, settings.result),
    },
  ];
  const plan = { into: "column", final, table, existing, outputs } as const;
  if (connection.engine === "clickhouse") {
    if (existing) checkHolds(existing, outputs[0], final);
    // It gets a whole new table, so its rows need no key.
    return { ...plan, carried: origin.attributes.filter((one) => one !== existing) };
  }
  if (key.length === 0) {
    const message = msg`${placeOf(source)} has no primary key to find each row by. Name the columns that tell its rows apart with --key, or use --into-table.`;
    throw new Refusal("key-needed", message, "key");
  }
  if (settings.key || connection.engine === "sqlite") await checkKey(origin, key);
  return { ...plan, carried: key };
}

/** Where a new table goes. `ifOrigin` refuses the name of the table that is read. */
export async function placeNewTable(
  origin: DescribedOrigin,
  name: string,
  overwrite: boolean,
  ifOrigin: Text,
): Promise<Pick<NewTablePlan, "into" | "table" | "exists">> {
  const tables = await origin.connection.tables();
  const found = findTable(tables, name);
  if (found && origin.table && shownName(found) === shownName(origin.table))
    throw new Refusal("would-overwrite-input", ifOrigin, "intoTable");
  if (found && (found.isView || !overwrite)) {
    const advice = found.isView ? "It is a view, so choose" : msg`To replace it, add --overwrite. To keep it, choose`;
    const message = msg`${origin.source.name} already has a table ${quoted(shownName(found))}. ${advice} another --into-table.`;
    throw new Refusal("would-overwrite", message, "overwrite");
  }
  const schema = tables.find((one) => one.schema && foldName(name).startsWith(`${foldName(one.schema)}.`))?.schema;
  const own = checkName(name.slice(schema === undefined ? 0 : schema.length + 1), "intoTable");
  const table = found ?? { schema, name: own, isNear: schema === undefined, isView: false };
  return { into: "table", table, exists: found !== undefined };
}

async function planTable(
  origin: DescribedOrigin,
  final: SqlScoredModel,
  name: string,
  settings: IntoSettings,
): Promise<IntoTablePlan> {
  const ifOrigin = msg`${quoted(name)} is the table that is scored. Choose another --into-table, or add a column with --into.`;
  const place = await placeNewTable(origin, name, settings.overwrite, ifOrigin);
  const key = keyOf(origin, settings.key);
  const carried = key.length > 0 ? key : origin.attributes;
  const freeName = nameGiver(origin.attributes.map((one) => one.name));
  const keys: ResultColumn["key"][] = hasClasses(final) ? ["predicted", "probability"] : ["predicted"];
  return {
    ...place,
    final,
    carried,
    outputs: keys.map((one) => ({ key: one, name: freeName(one), type: storedType(final, one) })),
  };
}

/** Plans the write, and makes every check that it can before anything is written. */
export function planWriting(origin: DescribedOrigin, model: Model, settings: IntoSettings): Promise<WritePlan> {
  const { into, intoTable = "" } = settings;
  if (into !== undefined && intoTable !== "")
    throw new Refusal("conflicting-options", msg`Give either --into or --into-table, not both.`, "into");
  const final = finalOf(model);
  if (!final) {
    const message = msg`A "${model.method}" model gives no prediction for each record, so it has none to write to a database. Use --out.`;
    throw new Refusal("bad-option", message, "into");
  }
  return into === undefined ? planTable(origin, final, intoTable, settings) : planColumn(origin, final, into, settings);
}
