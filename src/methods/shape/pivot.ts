import { msg } from "../../base/message.ts";
import { nameGiver, namesOf } from "../../base/names.ts";
import { Refusal, type Warning, warning } from "../../base/problems.ts";
import { paced, startStep } from "../../base/task.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { computeColumns } from "../../expression/evaluate/columns.ts";
import { compileFormulas } from "../../expression/formula/compile.ts";
import { columnReference } from "../../expression/formula/tokens.ts";
import { sizeLimits } from "../../options/common.ts";
import { optional, required } from "../../options/option.ts";
import { TYPE_WORDS } from "../../options/resolve.ts";
import * as values from "../../options/values.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { type Column, COLUMN_TYPES, type ColumnType, lookUpCells, numberColumn, textAt } from "../../table/column.ts";
import { codeKeys, rowsByCode } from "../../table/keys.ts";
import { getColumn, ROW_ID } from "../../table/table.ts";
import { valueColumn } from "../explore/statistics.ts";
import { checkSize, newTable, sameNames, shapeFindings, warningsFor } from "./findings.ts";
import {
  blankKeyWarnings,
  caseWarnings,
  keyNames,
  matchCase,
  mergedKeyWarnings,
  skippedSentence,
  sortedGroups,
} from "./grouping.ts";

const AMOUNTS: readonly ColumnType[] = ["number", "boolean", "date"];

const STATISTICS = {
  sum: { formula: "SUM", words: "sum", takes: AMOUNTS.slice(0, 2) },
  mean: { formula: "AVERAGE", words: "mean", takes: AMOUNTS },
  median: { formula: "MEDIAN", words: "median", takes: AMOUNTS },
  min: { formula: "MIN", words: "least", takes: AMOUNTS },
  max: { formula: "MAX", words: "greatest", takes: AMOUNTS },
  count: { formula: "COUNTA", words: "count", takes: COLUMN_TYPES },
  first: { formula: "FIRST", words: "first", takes: COLUMN_TYPES },
} satisfies Record<string, { formula: string; words: string; takes: readonly ColumnType[] }>;

type Statistic = keyof typeof STATISTICS;

const BLANK_HEADING = "(blank)";
const group = "Layout";

/** The formulas for a cell: how many values it has, and its statistic. */
function formulasFor(statistic: Statistic, value: Column | undefined): string[] {
  if (!value && statistic === "count") return ["ROWS()", "ROWS()"];
  if (!value)
    throw new Refusal("option-needed", msg`--statistic ${statistic} needs a column. Name it with --value.`, "value");
  const { formula, takes } = STATISTICS[statistic];
  if (takes.includes(value.type)) return ["COUNTA", formula].map((name) => `${name}(${columnReference(value.name)})`);
  const message = msg`${quoted(value.name)} holds ${TYPE_WORDS[value.type]}, so there is no ${STATISTICS[statistic].words} of it. Give --statistic first or count, or another --value.`;
  throw new Refusal("wrong-column-type", message, "statistic");
}

function renamedWarnings(headings: readonly string[], names: readonly string[]): Warning[] {
  const changed = headings.flatMap((heading, at) =>
    heading === names[at] ? [] : `${quoted(heading)} is ${quoted(names[at])}`,
  );
  return changed.length === 0
    ? []
    : [{ code: "columns-renamed", message: `Some names were taken, so the column of ${listed(changed)}.` }];
}

function severalWarnings(sizes: Float64Array): Warning[] {
  const crowded = sizes.filter((size) => size > 1).length;
  const message = msg`${counted(crowded, "cell has", "cells have")} several values, and all but the first were left out. Add a column to --by, or choose another --statistic.`;
  return crowded > 0 ? [warning("values-left-out", message)] : [];
}

export const pivot = defineMethod({
  command: "shape pivot",
  title: "Pivot",
  keywords: "crosstab wide spread rows to columns",
  purpose: "Make a row for each key and a column for each value of another",
  examples: ["shape pivot example:orders --by Customer --across Product --value Units --out wide.csv"],
  makesModel: false,
  rows: "new",
  options: {
    by: required(values.columns, { group, label: "Rows", help: "The columns whose values make a row." }),
    across: required(values.column(), { group, label: "Columns", help: "The column whose values become columns." }),
    value: optional(values.column(), {
      group,
      isMain: true,
      help: "The column that fills the cells.",
      otherwise: "the number of rows",
    }),
    statistic: optional(values.choice("sum", "mean", "median", "min", "max", "count", "first"), {
      group,
      isMain: true,
      help: "What a cell shows of its values. A cell without any is empty, or 0 in a count.",
      otherwise: "sum",
    }),
    matchCase: { ...matchCase, group },
    ...sizeLimits,
  },
  async run(input, settings, control) {
    const [{ rowCount }, pace] = [input, startStep(control, "Pivoting")];
    const [by, across] = [settings.by.map((name) => getColumn(input, name)), getColumn(input, settings.across)];
    if (by.includes(across))
      throw new Refusal(
        "conflicting-options",
        msg`${quoted(across.name)} cannot be both in --by and --across.`,
        "across",
      );
    const value = settings.value === undefined ? undefined : getColumn(input, settings.value);
    const statistic = settings.statistic ?? (value ? "sum" : "count");
    const sources = formulasFor(statistic, value).map((formula, at) => ({
      name: `Cell ${at}`,
      formula,
      option: "value",
    }));

    const rows = await sortedGroups(by, rowCount, settings, pace);
    const heads = await sortedGroups([across], rowCount, settings, pace);
    checkSize(
      rows.count,
      by.length + heads.count,
      settings,
      msg`${quoted(across.name)} has ${counted(heads.count, "value")}: give --across a column with fewer.`,
    );
    // Only the cells that have rows are computed, since most of a large pivot is empty.
    const pairs = [rows, heads].map(({ codes }) => numberColumn("", new Float64Array(codes)));
    const cells = await paced(codeKeys([{ columns: pairs, rowCount }]), pace);
    const formulas = compileFormulas(sources, { columns: input.columns, groupKeys: [] });
    const [{ column: sizeColumn }, { column: results }] = await computeColumns(formulas, input, pace, {
      codes: cells.codes,
      count: cells.firstRows.length,
      keys: [],
    });
    const sizes = valueColumn(sizeColumn).values;

    const headings = Array.from(heads.firstRows, (row) => textAt(across, row) ?? BLANK_HEADING);
    const freeName = nameGiver([ROW_ID, ...namesOf(by)]);
    const byHead = rowsByCode(
      new Int32Array(cells.firstRows).map((row) => heads.codes[row]),
      heads.count,
    );
    const columns: Column[] = [];
    for (const [head, heading] of headings.entries()) {
      const cellOfRow = new Int32Array(rows.count).fill(-1);
      for (const cell of byHead.rows.subarray(byHead.starts[head], byHead.starts[head + 1]))
        if (sizes[cell] > 0) cellOfRow[rows.codes[cells.firstRows[cell]]] = cell;
      const column = { ...lookUpCells(results, cellOfRow), name: freeName(heading) };
      const isCount = statistic === "count" && column.type === "number";
      await pace(
        columns.push(isCount ? { ...column, values: column.values.map((size) => size || 0) } : column) / heads.count,
      );
    }

    const [keys, shown] = [
      [...by, across],
      value ? `the ${STATISTICS[statistic].words} of ${value.name}` : "the number of rows",
    ];
    const dismissedWarnings = caseWarnings(input, keys, settings);
    const reading = warningsFor(input, sameNames([...keys, ...(value ? [value] : [])])).filter(
      (one) => !dismissedWarnings.includes(one),
    );
    return shapeFindings(input, {
      title: `${across.name} by ${keyNames(by)}`,
      summary: [
        `There is a row for each ${keyNames(by)}, and a column for each of the ${counted(heads.count, "value")} of ${across.name}, with ${shown}.`,
        ...skippedSentence(value ? [value] : []),
      ],
      dismissedWarnings,
      warnings: [
        ...blankKeyWarnings(input, by, "Those rows are a group of their own."),
        ...blankKeyWarnings(input, [across], `Those rows are in the column ${BLANK_HEADING}.`),
        ...mergedKeyWarnings(by, rows),
        ...mergedKeyWarnings([across], heads),
        ...renamedWarnings(headings, namesOf(columns)),
        ...(statistic === "first" ? severalWarnings(sizes) : []),
      ],
      table: newTable([...rows.keys, ...columns], rows.count, reading),
      newCount: columns.length,
      rowShape: { rows: `one row for each ${keyNames(by)} and a column for each ${across.name}`, keys: namesOf(by) },
    });
  },
});
