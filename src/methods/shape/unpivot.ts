import { indexesWhere } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { nameGiver, namesOf } from "../../base/names.ts";
import { Refusal, type Warning, warning } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { counted, listed } from "../../base/words.ts";
import { sizeLimits } from "../../options/common.ts";
import { defaulted, optional } from "../../options/option.ts";
import { TYPE_WORDS } from "../../options/resolve.ts";
import * as values from "../../options/values.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { type Column, holdsNothing, takeCells } from "../../table/column.ts";
import { stackColumns, typesAmong } from "../../table/stack.ts";
import { getColumn } from "../../table/table.ts";
import { checkSize, dataColumns, newTable, sameNames, shapeFindings, warningsFor } from "./findings.ts";
import { isBlankAt, keyNames } from "./grouping.ts";

const group = "Columns";

function typeWarnings(inputs: readonly Column[], valueName: string): Warning[] {
  const types = typesAmong(inputs.map((column) => ({ column, rowCount: 0 })));
  if (types.length < 2) return [];
  const kinds = types.map(
    (type) => `${TYPE_WORDS[type]} in ${keyNames(inputs.filter((one) => one.type === type && !holdsNothing(one)))}`,
  );
  return [
    warning(
      "types-differ",
      msg`There are ${kinds.join(", but ")}, so ${valueName} is text. If that is wrong, check --inputs.`,
    ),
  ];
}

export const unpivot = defineMethod({
  command: "shape unpivot",
  title: "Unpivot",
  keywords: "melt long gather columns to rows",
  purpose: "Turn columns into rows of a name and a value",
  examples: ['shape unpivot example:orders --inputs "Units,Unit price" --out long.csv'],
  makesModel: false,
  rows: "new",
  options: {
    inputs: optional(values.columns, {
      group,
      isMain: true,
      label: "Columns to unpivot",
      help: "The columns that become rows. The others are repeated.",
      otherwise: msg`all but those of --exclude`,
    }),
    exclude: optional(values.columns, {
      group,
      label: "Columns that stay",
      help: "The columns that stay as they are. This suits a sheet that gains a column each month.",
    }),
    nameColumn: defaulted(values.text("NAME"), "Name", { group: "Result", help: "What to call the column of names." }),
    valueColumn: defaulted(values.text("NAME"), "Value", {
      group: "Result",
      help: "What to call the column of values.",
    }),
    dropBlanks: defaulted(values.onOff, false, { group: "Result", help: "Make no row for an empty cell." }),
    ...sizeLimits,
  },
  async run(input, settings, control) {
    const [{ rowCount }, { exclude = [] }, pace] = [input, settings, startStep(control, "Unpivoting")];
    if (!settings.inputs && !settings.exclude)
      throw new Refusal(
        "option-needed",
        msg`Name the columns that become rows with --inputs, or those that stay with --exclude.`,
        "inputs",
      );
    const inputs = (settings.inputs?.map((name) => getColumn(input, name)) ?? dataColumns(input)).filter(
      ({ name }) => !exclude.includes(name),
    );
    if (inputs.length === 0) throw new Refusal("bad-option", msg`--exclude leaves no column to unpivot.`, "exclude");
    const [width, staying] = [inputs.length, dataColumns(input).filter((column) => !inputs.includes(column))];
    checkSize(rowCount * width, staying.length + 2, settings, "Unpivot fewer columns, or drop or filter first.");

    // A cell is numbered along its record, and records follow each other.
    const recordOf = (cell: number): number => Math.floor(cell / width);
    const cells = indexesWhere(
      rowCount * width,
      (cell) => !settings.dropBlanks || !isBlankAt(inputs[cell % width], recordOf(cell)),
    );
    const [records, columns]: [Uint32Array, Column[]] = [cells.map(recordOf), []];
    for (const column of staying) await pace(columns.push(takeCells(column, records)) / (staying.length + 1));
    const [wanted, freeName] = [[settings.nameColumn, settings.valueColumn], nameGiver(namesOf(staying))];
    const [name, value] = wanted.map((one) => freeName(one));
    const stacked = stackColumns(
      value,
      inputs.map((column) => ({ column, rowCount })),
    );
    columns.push(
      { name, type: "text", levels: namesOf(inputs), codes: new Int32Array(cells).map((cell) => cell % width) },
      takeCells(
        stacked,
        cells.map((cell) => (cell % width) * rowCount + recordOf(cell)),
      ),
    );

    const [taken, dropped] = [wanted.filter((one, at) => one !== [name, value][at]), rowCount * width - cells.length];
    const names = new Map([...sameNames(staying), ...inputs.map((column) => [column.name, value] as const)]);
    return shapeFindings(input, {
      title: "Unpivoted rows",
      summary: [
        `${keyNames(inputs)} became rows of ${name} and ${value}.`,
        ...(dropped > 0 ? [`${counted(dropped, "empty cell")} made no row.`] : []),
      ],
      warnings: [
        ...typeWarnings(inputs, value),
        ...(taken.length > 0
          ? [
              {
                code: "columns-renamed",
                message: `The table has ${listed(taken)} already, so the new columns are ${name} and ${value}.`,
              },
            ]
          : []),
      ],
      table: newTable(columns, cells.length, warningsFor(input, names)),
      newCount: 2,
      rowShape: { rows: `a row of ${name} and ${value} for each of ${keyNames(inputs)}` },
    });
  },
});
