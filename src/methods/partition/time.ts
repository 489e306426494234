import { indexesWhere } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { counted, groupThousands, listed, quoted } from "../../base/words.ts";
import { classOptions } from "../../learning/options.ts";
import { PARTITIONS, withPartitions } from "../../learning/partitions.ts";
import { findSuccess } from "../../learning/target.ts";
import { risingOrder } from "../../numeric/order.ts";
import { optional } from "../../options/option.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { columnsOf, dataSection, tableSection } from "../../report/sections.ts";
import { categoriesOf, levelIndexes } from "../../table/categories.ts";
import { cellAt, type Column, columnKeys, textAt } from "../../table/column.ts";
import { getColumn } from "../../table/table.ts";
import { refuseMissingTimes, timesIn } from "../../table/times.ts";
import { groupOption, groupSentences, groupsInOrder } from "./by-group.ts";
import { inOrderOptions, sizesInOrder, timeOption } from "../../learning/in-order.ts";
import { earlierColumnWarnings } from "./standard.ts";
import * as values from "../../options/values.ts";

const DEFAULT_SPLIT = [60, 40];

const FIELDS = {
  partition: "Partition",
  n: ["Rows", "count"],
  share: ["Share", "share"],
  from: ["From", "given"],
  to: ["To", "given"],
  successes: ["Successes", "count"],
} as const;

interface TimePartition {
  readonly set: number;
  /** In order of time. */
  readonly rows: Uint32Array;
}

function successCounter(target: Column, success: Parameters<typeof findSuccess>[2]): (part: TimePartition) => number {
  const categories = categoriesOf(target);
  const [levels, wanted] = [levelIndexes(categories, target), findSuccess(target.name, categories, success)];
  return ({ rows }) => rows.filter((row) => levels[row] === wanted).length;
}

function sharedTimeWarnings(column: Column, parts: readonly TimePartition[]): Warning[] {
  const times = columnKeys(column);
  return parts.slice(1).flatMap(({ set, rows: [first] }, at) => {
    const before = parts[at];
    if (times[first] !== times[before.rows[before.rows.length - 1]]) return [];
    const message = msg`Rows with ${quoted(column.name)} ${textAt(column, first) ?? ""} fall in both the ${PARTITIONS[before.set]} and the ${PARTITIONS[set]} set. To keep them together, move the cut with --train or --split.`;
    return [warning("time-shared", message)];
  });
}

function overlapWarnings(
  group: string,
  [first, next]: readonly TimePartition[],
  times: Float64Array | undefined,
): Warning[] {
  const timeOf = (row: number): number => times?.[row] ?? row;
  const late = next ? first.rows.filter((row) => timeOf(row) > timeOf(next.rows[0])).length : 0;
  if (late === 0) return [];
  const message = `To keep each ${group} together, ${counted(late, "training row")} had to be later than the first held-back row. So the held-back rows show the errors for a new ${group}, and not strictly for a later time.`;
  return [warning("times-overlap", message)];
}

export const time = defineMethod({
  command: "partition time",
  title: "Time partition",
  purpose: "Divide the rows in order of time, the earliest for training",
  examples: ["partition time example:airline --time Month --train 120 --out airline.csv"],
  makesModel: false,
  rows: "selects",
  options: {
    time: timeOption,
    ...inOrderOptions,
    split: { ...inOrderOptions.split, otherwise: DEFAULT_SPLIT.join() },
    group: {
      ...groupOption,
      help: "Keep all rows with the same value in this column, such as a customer's, in one set. The values go in the order of their first rows.",
    },
    target: optional(values.column(), {
      group: "Classes",
      help: "A column of classes, to count each set's successes.",
    }),
    success: { ...classOptions.success, help: "The class that is counted.", when: { option: "target" } },
  },
  run(table, options) {
    const column = options.time === undefined ? undefined : getColumn(table, options.time);
    const times = column && timesIn(table, column).values;
    if (column && times) refuseMissingTimes(table, column, times);
    const order = times ? risingOrder(times) : indexesWhere(table.rowCount);
    const split = options.split ?? (options.train === undefined ? DEFAULT_SPLIT : undefined);
    const sizes = sizesInOrder(table, { ...options, split }) ?? [];

    let end = 0;
    const bySet =
      options.group === undefined
        ? sizes.map((size) => order.subarray(end, (end += size)))
        : groupsInOrder(table, options.group, order, sizes);
    const parts = bySet.map((rows, set) => ({ set, rows })).filter(({ rows }) => rows.length > 0);
    const sets = new Uint8Array(table.rowCount);
    for (const { set, rows } of parts) for (const row of rows) sets[row] = set;
    const partitioned = withPartitions(table, sets);

    const successesIn =
      options.target === undefined ? undefined : successCounter(getColumn(table, options.target), options.success);
    const timeAt = (row: number): ReturnType<typeof cellAt> => (column ? cellAt(column, row) : row + 1);
    const rows = parts.map((part) => ({
      partition: PARTITIONS[part.set],
      n: part.rows.length,
      share: part.rows.length / table.rowCount,
      from: timeAt(part.rows[0]),
      to: timeAt(part.rows[part.rows.length - 1]),
      successes: successesIn?.(part),
    }));
    const shares = rows.map(
      ({ partition, n, from, to }) => `${groupThousands(String(n))} for ${partition} (${from} to ${to})`,
    );
    return {
      title: "Partition in time",
      summary: [
        `${counted(table.rowCount, "row")} were divided in ${column ? `order of ${column.name}` : "row order"}: ${listed(shares)}.`,
        "Later methods use the new column Partition without being asked.",
        ...groupSentences(options.group),
      ],
      warnings: [
        ...earlierColumnWarnings(table, partitioned, undefined),
        ...(options.group === undefined
          ? column
            ? sharedTimeWarnings(column, parts)
            : []
          : overlapWarnings(options.group, parts, times)),
      ],
      sections: [
        tableSection({ id: "partitions", title: "Partitions" }, columnsOf(FIELDS, rows)),
        dataSection(partitioned),
      ],
      table: partitioned,
    };
  },
});
