import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { paced, startStep } from "../../base/task.ts";
import { quoted } from "../../base/words.ts";
import { defaulted, optional, required } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { type SortKey, sortRows } from "../../table/order.ts";
import { getColumn, takeRows } from "../../table/table.ts";
import { shapeFindings } from "./findings.ts";

const group = "Order";

const DIRECTIONS = {
  number: ["smallest first", "largest first"],
  date: ["earliest first", "latest first"],
  text: ["A to Z", "Z to A"],
  boolean: ["false first", "true first"],
} as const;

const inWords = ({ column, isDescending }: SortKey): string =>
  `${column.name} (${DIRECTIONS[column.type][Number(isDescending)]})`;

export const sort = defineMethod({
  command: "shape sort",
  title: "Sort rows",
  keywords: "order arrange rank",
  purpose: "Put the rows in the order of some columns",
  examples: ["shape sort example:orders --by Customer,Date --descending-by Date --out sorted.csv"],
  makesModel: false,
  rows: "selects",
  options: {
    by: required(values.columns, { group, label: "Sort by", help: "The columns to sort by. Later ones break ties." }),
    descending: defaulted(values.onOff, false, { group, isMain: true, help: "Put the largest, latest or last first." }),
    descendingBy: optional(values.columns, {
      group,
      label: "Descending only by",
      help: "Put the largest first in only these of the columns.",
    }),
  },
  async run(input, { by, descending, descendingBy = [] }, control) {
    const stray = descendingBy.find((name) => !by.includes(name));
    if (stray !== undefined)
      throw new Refusal(
        "bad-option",
        msg`--descending-by names ${quoted(stray)}, which is not in --by.`,
        "descendingBy",
      );
    if (descending && descendingBy.length > 0)
      throw new Refusal("conflicting-options", msg`Give --descending or --descending-by, not both.`, "descendingBy");
    const keys = by.map((name) => ({
      column: getColumn(input, name),
      isDescending: descending || descendingBy.includes(name),
    }));
    const rows = await paced(sortRows(keys, input.rowCount), startStep(control, "Sorting"));
    return shapeFindings(input, {
      title: "Sorted rows",
      summary: [
        `The rows are sorted by ${keys.map(inWords).join(", then by ")}.`,
        "Ties keep their order, and empty cells come last.",
      ],
      table: takeRows(input, rows),
    });
  },
});
