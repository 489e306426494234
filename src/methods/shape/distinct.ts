import { indexesWhere } from "../../base/arrays.ts";
import type { Warning } from "../../base/problems.ts";
import { type Pace, paced, startStep } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import { defaulted, optional } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { defineMethod } from "../../pipeline/method.ts";
import type { Column } from "../../table/column.ts";
import { codeKeys, type KeyCodes } from "../../table/keys.ts";
import { getColumn, type Table, takeRows } from "../../table/table.ts";
import { dataColumns, shapeFindings } from "./findings.ts";
import { blankKeyWarnings, caseWarnings, keyAt, keyNames, matchCase, mergedKeyWarnings } from "./grouping.ts";

const hints = { group: "Keys", isMain: true };

/** The other columns in which a row that was left out differs from the one that was kept. */
async function lostWarnings(table: Table, keys: readonly Column[], found: KeyCodes, pace: Pace): Promise<Warning[]> {
  const differing: Column[] = [];
  let example = -1;
  for (const column of dataColumns(table).filter((one) => !keys.includes(one))) {
    const { codes } = await paced(codeKeys([{ columns: [column], rowCount: table.rowCount }]), pace);
    const row = codes.findIndex((code, at) => code !== codes[found.firstRows[found.codes[at]]]);
    if (row >= 0 && differing.push(column) === 1) example = row;
  }
  if (differing.length === 0) return [];
  const message = `Some rows that were left out differ from the one that was kept, in ${keyNames(differing)}, as for ${keyAt(keys, example)}. Sort the rows first to choose which one stays.`;
  return [{ code: "duplicates-differ", message }];
}

export const distinct = defineMethod({
  command: "shape distinct",
  title: "Remove duplicates",
  keywords: "unique distinct repeated dedupe",
  purpose: "Keep one of the rows that are alike",
  examples: ["shape distinct example:orders --by Customer --keep last --out latest.csv"],
  makesModel: false,
  rows: "selects",
  options: {
    by: optional(values.columns, {
      ...hints,
      label: "Alike in",
      help: "The columns that are compared.",
      otherwise: "all",
    }),
    keep: defaulted(values.choice("first", "last"), "first", {
      ...hints,
      help: "Which of the rows that are alike stays.",
    }),
    matchCase,
  },
  async run(input, options, control) {
    const [{ rowCount }, pace] = [input, startStep(control, "Finding duplicates")];
    const columns = options.by?.map((name) => getColumn(input, name)) ?? dataColumns(input);
    const found = await paced(codeKeys([{ columns, rowCount }], options), pace);
    const chosen = found.firstRows.slice();
    if (options.keep === "last") found.codes.forEach((code, row) => (chosen[code] = row));
    const rows = indexesWhere(rowCount, (row) => chosen[found.codes[row]] === row);
    const [lost, where] = [rowCount - rows.length, options.by ? keyNames(columns) : "every column"];
    const warnings = async (): Promise<Warning[]> => [
      ...mergedKeyWarnings(columns, found),
      ...blankKeyWarnings(input, options.by ? columns : [], "Empty cells count as alike."),
      ...(await lostWarnings(input, columns, found, pace)),
    ];
    return shapeFindings(input, {
      title: "Distinct rows",
      summary: [
        lost === 0
          ? `No two rows are alike in ${where}.`
          : `${counted(lost, "duplicate was", "duplicates were")} left out: of rows that are alike in ${where}, the ${options.keep} was kept.`,
      ],
      dismissedWarnings: caseWarnings(input, columns, options),
      warnings: lost === 0 ? [] : await warnings(),
      table: takeRows(input, rows),
    });
  },
});
