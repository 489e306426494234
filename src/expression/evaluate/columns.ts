import { groupBy, indexesWhere } from "../../base/arrays.ts";
import { type Pace, paced, type Slices } from "../../base/task.ts";
import type { Column, ColumnType } from "../../table/column.ts";
import { DAY } from "../../table/dates.ts";
import type { Table } from "../../table/table.ts";
import { type Aggregate, type ErrorReason, type Expression, isOperation, isReading } from "../graph.ts";
import { aggregated, type RowGroups } from "./aggregates.ts";
import { REASONS } from "./registers.ts";
import { evaluate, type Frame, outerOperations } from "./run.ts";
import type { Vector, VectorView } from "./vectors.ts";

/** A column to be computed. */
export interface ColumnDefinition {
  readonly name: string;
  readonly type: ColumnType;
  readonly labels?: readonly [string, string];
  readonly value: Expression;
}

export interface RowErrors {
  readonly reason: ErrorReason;
  /** In rising order. */
  readonly rows: Uint32Array;
  /** "result" for rows of the computed column; "aggregate" for rows of the table that an aggregate had to skip. */
  readonly within: "result" | "aggregate";
}

export interface ComputedColumn {
  readonly column: Column;
  readonly errors: readonly RowErrors[];
}

export interface Grouping extends RowGroups {
  /** The groups' keys, with a cell for each group. Without them, the results have a cell for each row of the table. */
  readonly keys?: readonly Column[];
  /** The aggregates' values for each group, where they were computed elsewhere. The table's rows are then not read. */
  readonly summaries?: ReadonlyMap<Aggregate, Vector>;
}

type Columns = Pick<Table, "columns" | "rowCount">;

function frameOf({ columns, rowCount }: Columns, aggregates?: ReadonlyMap<Aggregate, VectorView>): Frame {
  const byName = new Map(columns.map((column) => [column.name, column]));
  return {
    count: rowCount,
    viewOf(leaf) {
      const column = leaf.op === "column" ? byName.get(leaf.name) : undefined;
      const view =
        leaf.op === "aggregate"
          ? aggregates?.get(leaf)
          : column?.type === leaf.type && { vector: column, unit: column.type === "date" ? DAY : 1 };
      if (!view) throw new Error(`The evaluator was not given the ${leaf.op} ${leaf.name}.`);
      return view;
    },
  };
}

function errorsIn({ errors }: Vector, within: RowErrors["within"]): RowErrors[] {
  if (!errors) return [];
  const rows = indexesWhere(errors.length, (row) => errors[row] !== 0);
  return REASONS.flatMap((reason, at) => {
    const own = rows.filter((row) => errors[row] === at + 1);
    return own.length > 0 ? { reason, rows: own, within } : [];
  });
}

function columnOf({ name, type, labels }: ColumnDefinition, vector: Vector): Column {
  if ("codes" in vector) return { name, type: "text", codes: vector.codes, levels: vector.levels };
  if (type === "text") throw new Error(`${name} was computed as numbers.`);
  const { values } = vector;
  if (type === "date") for (let row = 0; row < values.length; row++) values[row] = Math.round(values[row] * DAY);
  return { name, type, values, ...(labels && { labels }) };
}

/** An aggregate's argument. A plain column is used as it is, without a copy. */
function* argumentOf({ of }: Aggregate, frame: Frame): Slices<Vector> {
  const plain = isOperation(of) && of.op === "value" && !isReading(of.definition) ? of.definition : of;
  if (isOperation(plain) && plain.op === "column" && plain.type !== "date") return frame.viewOf(plain).vector;
  return (yield* evaluate([of], frame))[0];
}

export const aggregatesIn = (roots: readonly Expression[]): Aggregate[] =>
  outerOperations(roots).filter((operation) => operation.op === "aggregate");

/** As `computeColumns`, for a caller that sets its own pace. */
export function* computedColumns(
  definitions: readonly ColumnDefinition[],
  table: Columns,
  grouping?: Grouping,
): Slices<ComputedColumn[]> {
  const roots = definitions.map(({ value }) => value);
  const [views, skipped] = [new Map<Aggregate, VectorView>(), new Map<Aggregate, RowErrors[]>()];
  const rows = frameOf(table, views);
  for (const [aggregate, vector] of grouping?.summaries ?? []) views.set(aggregate, { vector });
  for (const same of groupBy(grouping && !grouping.summaries ? aggregatesIn(roots) : [], ({ of }) => of).values()) {
    const argument = yield* argumentOf(same[0], rows);
    for (const aggregate of same) {
      if (!grouping) break;
      const vector = yield* aggregated(aggregate, argument, grouping);
      views.set(aggregate, { vector, places: grouping.keys ? undefined : grouping.codes });
      skipped.set(aggregate, errorsIn(argument, "aggregate"));
      yield views.size / (views.size + 1);
    }
  }
  const frame = grouping?.keys ? frameOf({ columns: grouping.keys, rowCount: grouping.count }, views) : rows;
  const vectors = yield* evaluate(roots, frame);
  return definitions.map((definition, at) => ({
    column: columnOf(definition, vectors[at]),
    errors: [
      ...(grouping ? aggregatesIn([definition.value]) : []).flatMap((aggregate) => skipped.get(aggregate) ?? []),
      ...errorsIn(vectors[at], "result"),
    ],
  }));
}

/** Computes columns from a table that has each column which they refer to, by its exact name and of its type. */
export function computeColumns(
  definitions: readonly ColumnDefinition[],
  table: Columns,
  pace: Pace,
  grouping?: Grouping,
): Promise<ComputedColumn[]> {
  return paced(computedColumns(definitions, table, grouping), pace);
}
