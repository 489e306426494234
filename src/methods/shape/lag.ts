import * as z from "zod";
import { range } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { namesOf } from "../../base/names.ts";
import { Refusal } from "../../base/problems.ts";
import { inBlocks, paced, type Slices, startStep } from "../../base/task.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { sizeLimits } from "../../options/common.ts";
import { optional, required } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { type Column, lookUpCells, numberColumn } from "../../table/column.ts";
import { codeKeys } from "../../table/keys.ts";
import { stepInWords } from "../../table/steps.ts";
import { addColumns, getColumn } from "../../table/table.ts";
import { valueColumn } from "../explore/statistics.ts";
import { checkSize, shapeFindings } from "./findings.ts";
import { blankKeyWarnings, caseWarnings, keyNames, matchCase, mergedKeyWarnings } from "./grouping.ts";
import { type LagOrder, lagOrder } from "./lag-order.ts";

const LONGEST = 10_000;
const length = z.int().min(1).max(LONGEST);

function lengthsFromText(part: string): unknown {
  const [first, last] = /^\s*(\d{1,5})\s*-\s*(\d{1,5})\s*$/.exec(part)?.slice(1).map(Number) ?? [];
  return first <= last ? range(last - first + 1).map((at) => first + at) : values.numberFromText(part);
}

const lengths: values.OptionType<number | readonly number[]> = {
  kind: "single",
  schema: z.union([length, z.array(length).min(1)]),
  expects: "whole numbers from 1 to 10,000, such as 1,12 or 1-3",
  placeholder: "N,N",
  fromText: (typed) => typed.split(",").flatMap(lengthsFromText),
};

/** For each row of the table, the row that lies `lag` places before it in its series, or -1. */
function earlierRows({ rows, series, places }: LagOrder, lag: number, rowCount: number): Int32Array {
  const earlier = new Int32Array(rowCount).fill(-1);
  for (let at = 0, behind = 0; at < rows.length; at++) {
    while (series[behind] !== series[at] || places[behind] < places[at] - lag) behind++;
    if (places[behind] === places[at] - lag) earlier[rows[at]] = rows[behind];
  }
  return earlier;
}

/** The mean of the places before each row, where all of them have a value. */
function* trailingMeans({ rows, series, places }: LagOrder, cells: Float64Array, window: number): Slices<Float64Array> {
  const means = new Float64Array(cells.length).fill(NaN);
  // Each window is the tail of one block and the head of the next. Unlike a running total, that leaves no rounding behind.
  const tails = new Float64Array(window + 1);
  let head = 0;
  yield* inBlocks(rows.length, (start, end) => {
    for (let at = Math.max(start, window); at < end; at++) {
      const offset = at % window;
      if (offset === 0)
        for (let back = 1; back <= window; back++)
          tails[window - back] = tails[window - back + 1] + cells[rows[at - back]];
      head = offset === 0 ? 0 : head + cells[rows[at - 1]];
      const isWhole = series[at - window] === series[at] && places[at] - places[at - window] === window;
      if (isWhole) means[rows[at]] = (tails[offset] + head) / window;
    }
  });
  return means;
}

const listOf = (given: number | readonly number[] | undefined): number[] => [...new Set([given ?? []].flat())];

const [group, series] = ["Earlier values", "Series"];

export const lag = defineMethod({
  command: "shape lag",
  title: "Earlier values",
  keywords: "lag previous shift rolling moving average",
  purpose: "Add each row's earlier values, or their mean",
  examples: ["shape lag example:airline --inputs Passengers --time Month --lags 1,12 --window 3 --out lagged.csv"],
  makesModel: false,
  rows: "new",
  options: {
    inputs: required(values.columns, { group, label: "Columns", help: "The columns whose earlier values are wanted." }),
    lags: optional(lengths, {
      group,
      isMain: true,
      help: "How far to look back, with a column for each: 1 is the period or row before.",
      otherwise: msg`1, unless there is a --window`,
    }),
    window: optional(lengths, {
      group,
      isMain: true,
      label: "Trailing mean of",
      help: "Add the mean of this many earlier values. A row's own value is not among them, so the mean can predict it.",
    }),
    time: optional(values.column("date", "number"), {
      group: series,
      isMain: true,
      help: "The column that puts the rows in order.",
      otherwise: "the table's order",
    }),
    by: optional(values.columns, {
      group: series,
      isMain: true,
      label: "For each",
      help: "The columns that tell one series from another, such as the product.",
    }),
    count: optional(values.choice("periods", "rows"), {
      group: series,
      when: { option: "time" },
      help: "Look back by periods, so that an absent month gives an empty cell, or by rows, as for a customer's last order.",
      otherwise: "periods, where most times are one period apart",
    }),
    matchCase,
    ...sizeLimits,
  },
  async run(input, settings, control) {
    const [{ rowCount }, pace] = [input, startStep(control, "Looking back")];
    const [inputs, keys] = [settings.inputs, settings.by ?? []].map((names) =>
      names.map((name) => getColumn(input, name)),
    );
    const [windows, lags] = [listOf(settings.window), listOf(settings.lags ?? (settings.window ? undefined : 1))];
    const unfit = windows.length > 0 ? inputs.find(({ type }) => type === "text" || type === "date") : undefined;
    if (unfit)
      throw new Refusal(
        "wrong-column-type",
        msg`--window takes a mean, but ${quoted(unfit.name)} does not hold numbers. Leave it out of --inputs.`,
        "inputs",
      );
    const newCount = inputs.length * (lags.length + windows.length);
    checkSize(rowCount, input.columns.length + newCount, settings, msg`Give fewer --lags or --inputs.`);

    const found = await paced(codeKeys([{ columns: keys, rowCount }], settings), pace);
    const time = settings.time === undefined ? undefined : valueColumn(getColumn(input, settings.time));
    const order = await lagOrder(input, found.codes, { time, count: settings.count }, pace);
    const added: Column[] = [];
    for (const column of inputs) {
      for (const one of lags) {
        added.push({ ...lookUpCells(column, earlierRows(order, one, rowCount)), name: `${column.name}_Lag${one}` });
        await pace(added.length / newCount);
      }
      for (const one of windows)
        added.push(
          numberColumn(
            `${column.name}_Mean${one}`,
            await paced(trailingMeans(order, valueColumn(column).values, one), pace),
          ),
        );
    }

    const table = addColumns(input, added);
    const names = listed(namesOf(table.columns.slice(-newCount)));
    const unit = order.step
      ? `periods of ${stepInWords(order.step)}`
      : `rows, in ${time ? `the order of ${time.name}` : "the table's order"}`;
    const within = keys.length > 0 ? `, within each ${keyNames(keys)}` : "";
    const untimed = rowCount - order.rows.length;
    return shapeFindings(input, {
      title: "Earlier values",
      summary: [
        `The new ${newCount === 1 ? "column is" : "columns are"} ${names}.`,
        `Looking back counts ${unit}${within}.`,
      ],
      dismissedWarnings: caseWarnings(input, keys, settings),
      warnings: [
        ...mergedKeyWarnings(keys, found),
        ...blankKeyWarnings(input, keys, "Those rows are a series of their own."),
        ...(time && untimed > 0
          ? [
              {
                code: "missing-times",
                message: `${counted(untimed, "row has", "rows have")} no ${time.name}. They have no earlier values, and are no other row's.`,
              },
            ]
          : []),
        ...order.warnings,
      ],
      table,
      newCount,
      rowShape: { rows: `the earlier values ${names}` },
    });
  },
});
