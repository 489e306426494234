import { splitSizes } from "../algorithms/split.ts";
import { msg } from "../base/message.ts";
import { Refusal } from "../base/problems.ts";
import { counted } from "../base/words.ts";
import { PARTITIONS } from "./partitions.ts";
import { sum } from "../numeric/statistics.ts";
import { optional, type Resolved } from "../options/option.ts";
import { placeOf, type Table } from "../table/table.ts";
import * as values from "../options/values.ts";

const group = "Partition";

/** Text is for fiscal years, such as 2023-24. `timesIn` refuses any other. */
export const timeOption = optional(values.column("date", "number", "text"), {
  group: "Columns",
  isMain: true,
  help: "The column of dates, years or other numbers that puts the rows in order. Without it, they are taken as they stand.",
  otherwise: "row order",
});

export const inOrderOptions = {
  split: optional(values.split, {
    group,
    isMain: true,
    help: "Percentages of the rows, in order of time, for training, validation and, if there is a third, test.",
  }),
  train: optional(values.wholeNumber(1), {
    group,
    help: "How many of the earliest rows are for training. The rest are for validation.",
  }),
};

/** The partition sizes for rows taken in order. Undefined if neither option is given. */
export function sizesInOrder(
  { source, rowCount }: Pick<Table, "source" | "rowCount">,
  { split, train }: Resolved<typeof inOrderOptions>,
): number[] | undefined {
  if (split && train !== undefined) {
    throw new Refusal("conflicting-options", msg`Give either --split or --train, not both.`, "split");
  }
  const has = `${placeOf(source)} has ${counted(rowCount, "usable row")}`;
  if (train !== undefined) {
    if (train <= rowCount) return [train, rowCount - train];
    throw new Refusal("too-few-rows", msg`--train asks for ${counted(train, "row")}, but ${has}. Lower it.`, "train");
  }
  if (!split) return undefined;
  const sizes = splitSizes(
    rowCount,
    split.map((part) => part / sum(split)),
  );
  const empty = sizes.findIndex((size, set) => size === 0 && split[set] > 0);
  if (empty < 0) return sizes;
  const message = msg`The split ${split.join()} leaves the ${PARTITIONS[empty]} set empty, since ${has}. Add rows, or change --split.`;
  throw new Refusal("too-few-rows", message, "split");
}
