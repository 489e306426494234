import { msg } from "../../base/message.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { quoted } from "../../base/words.ts";
import { call, either, equals, floor, minus, modulo, named, over, sum, times } from "../../expression/build.ts";
import { calendarDate } from "../../expression/calendar.ts";
import type { Expression } from "../../expression/graph.ts";
import { cellAt, type Column, textAt } from "../../table/column.ts";
import { DAY } from "../../table/dates.ts";
import type { Table } from "../../table/table.ts";
import { type DriverRow, FETCHED_ROWS } from "../connection.ts";
import { clearLeftovers, dropWorkTable } from "../into/leftovers.ts";
import { checkName, type NewColumn, type NewTablePlan, placeNewTable } from "../into/plan.ts";
import { publish } from "../into/publish.ts";
import { createStage, insertRows, isRenamed, selectingInsert, stageFor, type StagingTable } from "../into/stage.ts";
import type { Relation } from "../pushdown/relation.ts";
import { countRows } from "../pushdown/select.ts";
import type { ShapedRows } from "./rows.ts";

export type TablePlace = Awaited<ReturnType<typeof placeNewTable>>;

export function placeResult(relation: Relation, name: string, overwrite: boolean): Promise<TablePlace> {
  const ifOrigin = msg`${quoted(name)} is the table that is read. Choose another --into-table.`;
  return placeNewTable(relation, name, overwrite, ifOrigin);
}

/** Fills a table of ours, and then puts it in place. Gives its number of rows. */
async function writeTable(
  relation: Relation,
  plan: NewTablePlan,
  undo: string[],
  fill: (stage: StagingTable) => Promise<unknown>,
): Promise<number> {
  for (const { name } of plan.outputs) checkName(name, "column");
  await clearLeftovers(relation, plan);
  const stage = stageFor(relation, plan);
  if (isRenamed(relation)) undo.push(dropWorkTable(relation, stage.table));
  await createStage(relation, plan, stage);
  await fill(stage);
  const count = await countRows({ ...relation, from: stage.table });
  await publish(relation, plan, stage, count, undo);
  return count;
}

/** With leading zeros. */
const digits = (value: Expression, count: number): Expression =>
  call("slice", call("numberText", named("Padded", sum([value, 10 ** count]))), 2, count);

/** As ISO text, with the time only if there is one. */
function dateText(days: Expression, time: Expression): Expression {
  const { year, month, day } = calendarDate("Date", days);
  const part = (unit: number, cycle: number): Expression => digits(modulo(floor(over(time, unit)), cycle), 2);
  const fraction = either(equals(modulo(time, 1000), 0), "", call("concat", ".", digits(modulo(time, 1000), 3)));
  const clock = call("concat", " ", part(3_600_000, 24), ":", part(60_000, 60), ":", part(1000, 60), fraction);
  return call(
    "concat",
    digits(year, 4),
    "-",
    digits(month, 2),
    "-",
    digits(day, 2),
    either(equals(time, 0), "", clock),
  );
}

/** A computed column's values, in the type of the column that takes them. */
function storedSql(rows: ShapedRows, { name, type }: Column): string {
  const [{ syntax }, column, value] = [rows.relation, { op: "column", name, type } as const, rows.valueOf(name)];
  if (type === "number") return value;
  if (type === "boolean")
    return `CASE WHEN ${value} = 1 THEN ${syntax.truth(true)} WHEN ${value} = 0 THEN ${syntax.truth(false)} END`;
  const filled = (sql: string): string => `CASE WHEN ${rows.isFilled(column)} THEN ${sql} END`;
  if (type === "text") return filled(value);
  const moment = named("Milliseconds", floor(sum([times(column, DAY), 0.5])));
  const days = named("Days", floor(over(moment, DAY)));
  const time = named("Time", minus(moment, times(days, DAY)));
  return filled(syntax.moment?.(rows.nameOf(days), rows.nameOf(time)) ?? rows.nameOf(dateText(days, time)));
}

/** No row leaves the engine. The relation's own columns keep their types, and the computed ones follow them. */
export function writeRecords(
  rows: ShapedRows,
  { columns }: Table,
  { place, order }: { readonly place: TablePlace; readonly order: readonly string[] },
  undo: string[],
): Promise<number> {
  const { query, relation, sources, where } = rows;
  const carried = [...sources.values()].filter((source) => typeof source !== "string");
  const outputs = columns.filter(({ name }) => typeof sources.get(name) === "string");
  const selected = [...carried.map(({ sql }) => query.define(sql)), ...outputs.map((one) => storedSql(rows, one))];
  const isOrdered = order.length > 0 && relation.dialect === "sqlite";
  // A table of SQLite keeps the order in which it was filled.
  const ending = isOrdered ? `ORDER BY ${order.map((sql) => query.define(sql)).join(", ")}` : "";
  return writeTable(relation, { ...place, carried, outputs }, undo, (stage) =>
    relation.connection.execute(selectingInsert(stage, query.select(selected, { where, ending }))),
  );
}

function storedAs(column: Column): NewColumn {
  const { name, type } = column;
  if (column.type !== "text" && column.unparsed) return { name, type: "text" };
  const isWhole =
    type === "number" && column.values.every((value) => Number.isSafeInteger(value) || Number.isNaN(value));
  return { name, type: isWhole ? "whole" : type };
}

/** For a result that has come back, such as groups. */
export function writeResult(
  relation: Relation,
  { columns, rowCount }: Table,
  place: TablePlace,
  control: RunControl,
  undo: string[],
): Promise<number> {
  const plan = { ...place, carried: [], outputs: columns.map(storedAs) };
  const pace = startStep(control, "Writing the result");
  const rowAt = (row: number): DriverRow =>
    columns.map((column, at) => (plan.outputs[at].type === "text" ? textAt : cellAt)(column, row));
  return writeTable(relation, plan, undo, async (stage) => {
    for (let start = 0; start < rowCount; start += FETCHED_ROWS) {
      const length = Math.min(FETCHED_ROWS, rowCount - start);
      await insertRows(
        relation,
        plan,
        stage,
        Array.from({ length }, (_, at) => rowAt(start + at)),
      );
      await pace(start / rowCount);
    }
  });
}
