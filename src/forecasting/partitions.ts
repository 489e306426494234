import { indexesWhere } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { Refusal } from "../base/problems.ts";
import { counted } from "../base/words.ts";
import { sizesInOrder } from "../learning/in-order.ts";
import { assignPartitions, ownPartitionColumn, PARTITION_COLUMN, PARTITIONS } from "../learning/partitions.ts";
import { locate } from "../table/address.ts";
import type { TimeStep } from "../table/steps.ts";
import { getColumn, type Table, takeRows } from "../table/table.ts";
import { columnPlace, INTERPOLATED, type Periods } from "./observations.ts";
import type { SeriesSettings } from "./options.ts";
import { periodsIn } from "./spans.ts";

function sizesFromColumn(table: Table, rows: Uint32Array, { partitionColumn }: SeriesSettings): number[] | undefined {
  const inOrder = takeRows(table, rows);
  const sets = assignPartitions(inOrder, { partitionColumn, seed: 0 });
  if (!sets) return undefined;
  const column = getColumn(inOrder, partitionColumn ?? PARTITION_COLUMN);
  const early = sets.findIndex((set, at) => (at === 0 ? set > 0 : set < sets[at - 1]));
  if (early < 0) return PARTITIONS.map((_, set) => sets.filter((one) => one === set).length);
  const fault = early === 0 ? "is the earliest" : `follows a ${PARTITIONS[sets[early - 1]]} row`;
  const message = msg`${columnPlace(table, column)} does not divide the rows in order of time: a ${PARTITIONS[sets[early]]} row, ${locate(inOrder, column, early)}, ${fault}. Use partition time, or give --split or --train in its place.`;
  throw new Refusal("bad-partition", message, "partitionColumn");
}

export function requireOnePartition({ holdBack, split, train, partitionColumn }: SeriesSettings): void {
  if (holdBack !== undefined && (split ?? train ?? partitionColumn) !== undefined) {
    const message = msg`Give only one of --hold-back, --split, --train and --partition-column.`;
    throw new Refusal("conflicting-options", message, "holdBack");
  }
  if (partitionColumn !== undefined && (split ?? train) !== undefined) {
    const message = msg`Give only one of --split, --train and --partition-column.`;
    throw new Refusal("conflicting-options", message, "partitionColumn");
  }
}

/** Each set ends on a real observation, so no interpolated training value depends on a later set. */
export function endsOf(table: Table, { rows }: Periods, step: TimeStep, options: SeriesSettings): number[] {
  const real = indexesWhere(rows.length, (at) => rows[at] !== INTERPOLATED);
  const endsAmong = (periods: Uint32Array, sizes: readonly number[]): number[] => {
    let count = 0;
    return PARTITIONS.map((_, set) =>
      (count += sizes[set] ?? 0) < periods.length ? periods[count - 1] + 1 : rows.length,
    );
  };
  if (options.holdBack !== undefined) {
    const held = periodsIn(options.holdBack, step, "holdBack");
    const training = real.filter((at) => at < rows.length - held).length;
    if (training > 0) return endsAmong(real, [training, real.length - training]);
    // Among many series, a new one is still forecast.
    if (options.by) return endsAmong(real, [real.length]);
    const message = msg`--hold-back asks for ${counted(held, "period")}, but the series has only ${counted(rows.length, "period")}. Lower it.`;
    throw new Refusal("too-few-rows", message, "holdBack");
  }
  const sizes = sizesInOrder({ source: table.source, rowCount: real.length }, options);
  if (sizes || (options.partitionColumn ?? ownPartitionColumn(table)) === undefined)
    return endsAmong(real, sizes ?? [real.length]);
  const withRows = real.filter((at) => rows[at] >= 0);
  const fromColumn = sizesFromColumn(
    table,
    withRows.map((at) => rows[at]),
    options,
  );
  return endsAmong(withRows, fromColumn ?? [withRows.length]);
}
