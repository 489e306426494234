import { indexesWhere } from "../../base/arrays.ts";
import { msg, optionName } from "../../base/message.ts";
import { Refusal, type Warning } from "../../base/problems.ts";
import { capitalized, counted, groupThousands, listed, percentage, quoted } from "../../base/words.ts";
import { classOptions } from "../../learning/options.ts";
import {
  assignPartitions,
  ownPartitionColumn,
  PARTITION_COLUMN,
  partitionOptions,
  PARTITIONS,
  type Sets,
  withPartitions,
} from "../../learning/partitions.ts";
import { findSuccess } from "../../learning/target.ts";
import { optional } from "../../options/option.ts";
import { defineMethod } from "../../pipeline/method.ts";
import type { Section } from "../../report/report.ts";
import { columnOf, columnsOf, dataSection, field, tableSection } from "../../report/sections.ts";
import { categoriesOf, levelIndexes, levelLabels } from "../../table/categories.ts";
import type { Column } from "../../table/column.ts";
import { findColumn, getColumn, placeOf, type Table } from "../../table/table.ts";
import { groupOption, groupSentences } from "./by-group.ts";
import * as values from "../../options/values.ts";

const DEFAULT_SPLIT = [60, 40];

/** For each level of the column, and last for its missing cells, the number of rows in each set. */
function countByLevel(column: Column, sets: Sets): { labels: string[]; counts: number[][] } {
  const categories = categoriesOf(column);
  const labels = [...levelLabels(categories), "(missing)"];
  const counts = labels.map(() => PARTITIONS.map(() => 0));
  levelIndexes(categories, column).forEach((level, row) => counts[level >= 0 ? level : labels.length - 1][sets[row]]++);
  return { labels, counts };
}

function strataSection(column: Column, sets: Sets, present: readonly number[]): Section {
  const { labels, counts } = countByLevel(column, sets);
  const filled = [...labels.keys()].filter((level) => counts[level].some((count) => count > 0));
  return tableSection({ id: "strata", title: `Rows by ${column.name}` }, [
    columnOf(
      field("stratum", column.name),
      filled.map((level) => labels[level]),
    ),
    ...present.map((set) =>
      columnOf(
        field(PARTITIONS[set], capitalized(PARTITIONS[set]), "count"),
        filled.map((level) => counts[level][set]),
      ),
    ),
  ]);
}

export function earlierColumnWarnings(table: Table, partitioned: Table, sourceColumn: string | undefined): Warning[] {
  const earlier = findColumn(table, PARTITION_COLUMN);
  if (!earlier || earlier.name === sourceColumn) return [];
  const message = ownPartitionColumn(table)
    ? "The table was partitioned before. Its Partition column has been replaced."
    : `The table's own column ${quoted(earlier.name)} is now ${quoted(partitioned.columns[table.columns.indexOf(earlier)].name)}.`;
  return [{ code: "partition-replaced", message }];
}

export const standard = defineMethod({
  command: "partition standard",
  title: "Standard partition",
  purpose: "Divide the rows at random, or as a column says",
  examples: ["partition standard example:loans --split 50,30,20 --stratify Default --out loans.csv"],
  makesModel: false,
  rows: "keeps",
  options: {
    ...partitionOptions,
    split: { ...partitionOptions.split, otherwise: DEFAULT_SPLIT.join() },
    stratify: { ...partitionOptions.stratify, when: undefined },
    group: groupOption,
    target: optional(values.column(), {
      group: "Classes",
      help: "A column of classes, to count each set's successes.",
    }),
    success: { ...classOptions.success, help: "The class that is counted.", when: { option: "target" } },
  },
  run(table, options) {
    const { partitionColumn, stratify } = options;
    const random = (["stratify", "group"] as const).find((key) => options[key] !== undefined);
    if (partitionColumn !== undefined && random) {
      throw new Refusal(
        "conflicting-options",
        msg`${optionName(random)} is for a random split. Leave it out with --partition-column.`,
        random,
      );
    }
    if (table.rowCount === 0)
      throw new Refusal("too-few-rows", `There are no rows to divide in ${placeOf(table.source)}.`);
    const split = options.split ?? (partitionColumn === undefined ? DEFAULT_SPLIT : undefined);
    const sets = assignPartitions(table, { ...options, split }) ?? new Uint8Array(table.rowCount);
    const partitioned = withPartitions(table, sets);

    const target = options.target === undefined ? undefined : getColumn(table, options.target);
    const successes =
      target && countByLevel(target, sets).counts[findSuccess(target.name, categoriesOf(target), options.success)];
    const present = [...PARTITIONS.keys()].filter((set) => sets.includes(set));
    const rows = present.map((set) => {
      const n = indexesWhere(sets.length, (row) => sets[row] === set).length;
      return { partition: PARTITIONS[set], n, share: n / sets.length, successes: successes?.[set] };
    });
    const fields = {
      partition: "Partition",
      n: ["Rows", "count"],
      share: ["Share", "share"],
      successes: ["Successes", "count"],
    } as const;
    const how = split
      ? `at random${stratify === undefined ? "" : `, keeping the mix of ${stratify}`}`
      : `as ${partitionColumn} says`;
    return {
      title: "Standard partition",
      summary: [
        `${counted(table.rowCount, "row")} were divided ${how}: ${listed(rows.map(({ partition, n, share }) => `${groupThousands(String(n))} for ${partition} (${percentage(share)})`))}.`,
        "Later methods use the new column Partition without being asked.",
        ...groupSentences(options.group),
      ],
      warnings: earlierColumnWarnings(table, partitioned, partitionColumn),
      sections: [
        tableSection({ id: "partitions", title: "Partitions" }, columnsOf(fields, rows)),
        ...(stratify === undefined ? [] : [strataSection(getColumn(table, stratify), sets, present)]),
        dataSection(partitioned, 1),
      ],
      table: partitioned,
    };
  },
});
