import { assignGroups, assignRows, splitSizes } from "../algorithms/split.ts";
import { indexesWhere } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { nameGiver } from "../base/names.ts";
import { Refusal } from "../base/problems.ts";
import { counted, quoted } from "../base/words.ts";
import { Random } from "../numeric/random.ts";
import { sum } from "../numeric/statistics.ts";
import { optional, type Resolved } from "../options/option.ts";
import { locateAll } from "../table/address.ts";
import { type Column, columnKeys, textAt } from "../table/column.ts";
import { columnNames, findColumn, getColumn, placeOf, type Table } from "../table/table.ts";
import { groupsOf } from "./groups.ts";
import * as values from "../options/values.ts";

export const PARTITIONS = ["training", "validation", "test"] as const;
export const PARTITION_COLUMN = "Partition";

const group = "Partition";

export const partitionOptions = {
  split: optional(values.split, {
    group,
    isMain: true,
    help: "Percentages of the rows, drawn at random, for training, validation and, if there is a third, test.",
    otherwise: "a column named Partition, or else all rows train",
  }),
  partitionColumn: optional(values.column(), {
    group,
    help: "A column that gives each row's set: t, v or s, or training, validation or test.",
  }),
  stratify: optional(values.column(), {
    group,
    help: "Split each of this column's values in the same proportions.",
    when: { option: "split" },
  }),
  group: optional(values.column(), {
    group,
    label: "Keep together",
    help: "Keep all rows with the same value in this column, such as a customer's, in one set.",
    when: { option: "split" },
  }),
};

declare module "../table/table.ts" {
  interface Table {
    /** While a step is fitted again for a fold, 1 for each row that it must take as a test row. */
    readonly heldOut?: Uint8Array;
  }
}

/** For each row, its position in `PARTITIONS`. */
export type Sets = Uint8Array;

const UNKNOWN = 255;
const SET_OF_WORD = new Map(
  [
    ["t", "train", "training"],
    ["v", "valid", "validate", "validation"],
    ["s", "test", "testing"],
  ].flatMap((words, set) => words.map((word) => [word, set] as const)),
);

/** The position in `PARTITIONS` that a cell's text names. */
export const setNamed = (text: string): number | undefined => SET_OF_WORD.get(text.toLowerCase());

function setsNamedIn(column: Column): Sets {
  if (column.type !== "text") return new Uint8Array(column.values.length).fill(UNKNOWN);
  const setOfCode = column.levels.map((level) => setNamed(level) ?? UNKNOWN);
  return new Uint8Array(column.codes.length).map((_, row) => setOfCode[column.codes[row]] ?? UNKNOWN);
}

/** The column named `Partition`, unless it is a column of the user's that only shares the name. */
export function ownPartitionColumn(table: Table): Column | undefined {
  const column = findColumn(table, PARTITION_COLUMN);
  if (!column) return undefined;
  const named = setsNamedIn(column).filter((set) => set !== UNKNOWN).length;
  return named > table.rowCount / 2 ? column : undefined;
}

function setsFromColumn(table: Table, column: Column): Sets {
  const sets = setsNamedIn(column);
  const unknown = indexesWhere(table.rowCount, (row) => sets[row] === UNKNOWN);
  if (unknown.length === 0) return sets;
  const first = textAt(column, unknown[0]);
  const message = `${quoted(column.name)} in ${placeOf(table.source)} names no partition in ${locateAll(table, column, unknown)} (the first ${first === null ? "is empty" : `holds ${quoted(first)}`}). Each cell must hold t, v or s, or training, validation or test.`;
  throw new Refusal("bad-partition", message, "partitionColumn");
}

function setsAtRandom(table: Table, split: readonly number[], options: PartitionChoice): Sets {
  const sizes = splitSizes(
    table.rowCount,
    split.map((part) => part / sum(split)),
  );
  const empty = sizes.findIndex((size, set) => size === 0 && split[set] > 0);
  if (empty >= 0) {
    const message = msg`Too few rows: ${placeOf(table.source)} has ${counted(table.rowCount, "row")}, so the split ${split.join()} leaves the ${PARTITIONS[empty]} set empty. Add rows, or change --split.`;
    throw new Refusal("too-few-rows", message, "split");
  }
  const strata = options.stratify === undefined ? undefined : columnKeys(getColumn(table, options.stratify));
  const random = new Random(options.seed);
  if (options.group === undefined) return assignRows(sizes, random, strata);
  return groupsAtRandom(table, options.group, sizes, random, strata);
}

function groupsAtRandom(
  table: Table,
  name: string,
  sizes: readonly number[],
  random: Random,
  strata: Float64Array | undefined,
): Sets {
  const groups = groupsOf(getColumn(table, name));
  const count = new Set(groups).size;
  if (count < sizes.filter((size) => size > 0).length) {
    const message = msg`${quoted(name)} in ${placeOf(table.source)} has only ${counted(count, "value")}, so with --group a set would be empty. Choose another column.`;
    throw new Refusal("too-few-rows", message, "group");
  }
  const numberOf = new Map([...new Set(strata)].map((key, at) => [key, at]));
  const shares = sizes.map((size) => size / table.rowCount);
  return Uint8Array.from(
    assignGroups(
      groups,
      shares,
      random,
      strata?.map((key) => numberOf.get(key) ?? 0),
    ),
  );
}

export type PartitionChoice = Resolved<typeof partitionOptions> & { readonly seed: number };

function chosenSets(table: Table, options: PartitionChoice): Sets | undefined {
  const { split, partitionColumn } = options;
  if (split && partitionColumn !== undefined) {
    throw new Refusal("conflicting-options", msg`Give either --split or --partition-column, not both.`, "split");
  }
  if (split) return setsAtRandom(table, split, options);
  const column = partitionColumn === undefined ? ownPartitionColumn(table) : getColumn(table, partitionColumn);
  return column && setsFromColumn(table, column);
}

/** Undefined where neither the options nor the table give a partition. */
export function assignPartitions(table: Table, options: PartitionChoice): Sets | undefined {
  const sets = chosenSets(table, options);
  return table.heldOut?.map((isHeld, row) => (isHeld ? PARTITIONS.indexOf("test") : (sets?.[row] ?? 0))) ?? sets;
}

export function partitionColumnOf(sets: Sets): Column {
  return { name: PARTITION_COLUMN, type: "text", codes: new Int32Array(sets), levels: PARTITIONS };
}

/** Adds `Partition`, in place of an earlier one. A column of the user's with that name is renamed, not lost. */
export function withPartitions(table: Table, sets: Sets): Table {
  const [earlier, namesake] = [ownPartitionColumn(table), findColumn(table, PARTITION_COLUMN)];
  const columns = table.columns
    .filter((column) => column !== earlier)
    .map((column) => (column === namesake ? { ...column, name: nameGiver(columnNames(table))(column.name) } : column));
  return { ...table, columns: [...columns, partitionColumnOf(sets)] };
}
