import { indexesWhere } from "../../base/arrays.ts";
import { indexOfName, namesOf, suggestNames } from "../../base/names.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { counted, listed, quoted, shortened } from "../../base/words.ts";
import { computeColumns } from "../../expression/evaluate/columns.ts";
import { lowerOf } from "../../expression/evaluate/texts.ts";
import { compileCondition, type Formula } from "../../expression/formula/compile.ts";
import { parseFormula, type Syntax } from "../../expression/formula/parse.ts";
import { errorWarnings, rowPlaces } from "../../expression/formula/warnings.ts";
import { asType } from "../../models/transforms/cells.ts";
import { required } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { columnKeys, isMissing } from "../../table/column.ts";
import { getColumn, type Table, takeRows } from "../../table/table.ts";
import { shapeFindings } from "./findings.ts";
import { compiledFor } from "./formula-columns.ts";

/** The columns that are compared with a fixed text for equality, each with that text. */
export function soughtTexts(syntax: Syntax | undefined): (readonly [column: string, text: string])[] {
  if (syntax?.kind === "call") return syntax.args.flatMap(soughtTexts);
  if (syntax?.kind !== "chain") return [];
  const { operands, operators } = syntax;
  const [column, literal] = [
    operands.find((one) => one.kind === "column"),
    operands.find((one) => one.kind === "literal"),
  ];
  const isEquality = operators.length === 1 && (operators[0] === "=" || operators[0] === "<>");
  if (isEquality && column && typeof literal?.value === "string") return [[column.name, literal.value]];
  return operands.flatMap(soughtTexts);
}

/** A misspelt value would keep no row, or all, without a sign. */
function absentValueWarnings(table: Table, formula: string): Warning[] {
  return soughtTexts(parseFormula({ formula })).flatMap(([name, text]) => {
    const column = table.columns[indexOfName(namesOf(table.columns), name)];
    const lower = lowerOf(text);
    if (column.type !== "text" || text === "" || column.levels.some((level) => lowerOf(level) === lower)) return [];
    return absentValueWarning(column.name, text, column.levels.slice(0, 10_000));
  });
}

export function absentValueWarning(column: string, text: string, levels?: readonly string[]): Warning {
  const hint = levels ? ` ${suggestNames(levels, text, "values")}` : "";
  return warning("no-such-value", `${quoted(column)} has no value ${quoted(text)}.${hint}`);
}

export const noRowsWarning = (): Warning =>
  warning("no-rows-left", "The condition is true in no row, so the table is empty.");

/** `places` is empty where the rows are not known. */
export function undecidedWarning(count: number, places: string, emptyColumns: readonly string[]): Warning {
  const cause = emptyColumns.length > 0 ? `, with ${listed(emptyColumns, { joiner: "or" })} missing` : "";
  const message = `The condition is neither true nor false in ${counted(count, "row")}${places && ` (${places})`}${cause}, so ${count === 1 ? "it was" : "they were"} left out. To keep such rows, write IFERROR(condition, TRUE).`;
  return warning("condition-missing", message);
}

export const describeFilter = ({ formula }: Pick<Formula, "formula">): string =>
  `The rows that stay are those where ${shortened(formula.replace(/^\s*=/, "").trim(), 200)} is true.`;

export const filter = defineMethod({
  command: "shape filter",
  title: "Filter rows",
  keywords: "where subset select keep remove exclude condition",
  purpose: "Keep the rows for which a formula is true",
  examples: ['shape filter example:orders --where "AND([Units] >= 3, YEAR([Date]) = 2024)" --out large.csv'],
  makesModel: false,
  rows: "selects",
  options: {
    where: required(values.condition, {
      group: "Rows",
      label: "Keep the rows where",
      help: "A formula as in Excel that is true or false, with columns in square brackets.",
    }),
  },
  async run(input, { where }, control) {
    const source = { formula: where, option: "where" };
    const [condition, specs] = compiledFor(input, (columns) => compileCondition(source, { columns }));
    const columns = specs
      .filter(({ name }) => condition.reads.includes(name))
      .map(({ name, type }) => asType(getColumn(input, name), type));
    const computed = await computeColumns([condition], { ...input, columns }, startStep(control, "Filtering"));
    const truths = columnKeys(computed[0].column);
    const rows = indexesWhere(input.rowCount, (row) => truths[row] === 1);
    const undecided = indexesWhere(input.rowCount, (row) => Number.isNaN(truths[row]));
    const empty = namesOf(columns.filter((column) => undecided.some((row) => isMissing(column, row))));
    return shapeFindings(input, {
      title: "Filtered rows",
      summary: [describeFilter(condition)],
      warnings: [
        ...(rows.length === 0 ? [noRowsWarning()] : []),
        ...absentValueWarnings(input, where),
        ...errorWarnings(computed, input),
        ...(undecided.length > 0 ? [undecidedWarning(undecided.length, rowPlaces(input, undecided), empty)] : []),
      ],
      table: takeRows(input, rows),
    });
  },
});
