import { Refusal } from "../../base/problems.ts";
import { counted, listed } from "../../base/words.ts";
import { named } from "../../expression/build.ts";
import { LONGEST_FORMULA } from "../../expression/formula/parse.ts";
import { type Arithmetic, type Case, isReading, type ModelOutput, type Variable } from "../../expression/graph.ts";
import { layersOf, operationsIn } from "../../expression/walk.ts";
import { SHEET_COLUMNS, SHEET_ROWS } from "../../table/address.ts";
import { levelLabel } from "../../table/categories.ts";
import { MISSING } from "./calls.ts";
import { LABELS, ModelSheet, type ModelSheetTable } from "./model-sheet.ts";
import { type FormulaColumn, HelperColumns, inRow, ROW } from "./working.ts";

/** The formulas of one row, which stand to the right of its inputs. */
export interface Calculator {
  /** The last is the note. */
  readonly results: readonly (FormulaColumn & { readonly kind: ModelOutput["kind"] | "note" })[];
  readonly working: readonly FormulaColumn[];
  readonly choices: ReadonlyMap<number, string>;
  readonly model: ModelSheet;
}

function noteOn(feature: Variable, { inputs }: Arithmetic): string {
  const readings = layersOf([feature])[0].flatMap(({ definition }) => (isReading(definition) ? [definition] : []));
  const sources = [...new Set(readings.map(({ input }) => inputs[input]))];
  const name = listed(
    sources.map((source) => source.name),
    { joiner: "or" },
  );
  if (operationsIn([feature]).some(({ op }) => op === "error") || sources.length === 0)
    return `${feature.name} cannot be computed${name && `: ${name} is empty or cannot be used`}`;
  if (sources.length > 1) return `${name} is empty or cannot be used`;
  const isCategory = sources[0].type === "text" || layersOf([feature]).flat().some(findsCategory);
  return `${name} is empty, or ${isCategory ? "was not seen in training" : `is not a usable ${sources[0].type === "date" ? "date" : "number"}`}`;
}

const findsCategory = ({ definition }: Variable): boolean =>
  typeof definition === "object" && definition?.op === "find";

function shown({ value, classes }: ModelOutput, working: HelperColumns, model: ModelSheet): string {
  if (!classes) return working.cellOf(value);
  const values = classes.levels.map((level, at) => (typeof level === "number" ? level : levelLabel(classes, at)));
  const rows = values.map((_, at) => String(at + 1));
  const table: ModelSheetTable = {
    title: "Classes",
    rowHeading: "Number",
    rows,
    columns: [{ label: "Class", values }],
  };
  return `IF(${working.cellOf(value)}=${MISSING},${MISSING},INDEX(${model.range(table, 0)},${working.cellOf(value)}))`;
}

/** Excel would call the workbook damaged. */
function checkLengths(columns: readonly FormulaColumn[]): void {
  const long = columns.find(({ formula }) => formula.length + 6 * formula.split(ROW).length > LONGEST_FORMULA);
  if (!long) return;
  const message = `${long.label} needs a formula of more than ${counted(LONGEST_FORMULA, "character")}, which Excel does not take. Compute it in several steps, or apply the model with "score".`;
  throw new Refusal("cannot-export", message);
}

function checkSize(columnCount: number, model: ModelSheet): void {
  const [columns, rows] = [Math.max(columnCount, model.columnCount), model.rowCount];
  if (columns <= SHEET_COLUMNS && rows <= SHEET_ROWS) return;
  const size = columns > SHEET_COLUMNS ? counted(columns, "column") : counted(rows, "row");
  const message = `This model's formulas need ${size}, which is more than a sheet has. Fit a smaller model, or apply this one with "score".`;
  throw new Refusal("cannot-export", message);
}

export function calculatorOf(arithmetic: Arithmetic): Calculator {
  const { inputs, required, treatments } = arithmetic;
  // The probability of success is among those of the classes.
  const results = arithmetic.results.filter(({ key }) => key !== "probability");
  const [model, firstWorking] = [new ModelSheet(), inputs.length + results.length + 1];
  const working = new HelperColumns(
    model,
    inputs.map(({ name }) => name),
    firstWorking,
  );

  const gaps = required.map((of, at): Case => ({ when: { test: "missing", of }, gives: at + 1 }));
  const firstGap = named("First input that cannot be used", { op: "choose", branches: gaps, otherwise: 0 });
  const treated = treatments.map(({ when }, at): Case => ({ when, gives: required.length + at + 1 }));
  const noteNumber = named("Number of the note", { op: "choose", branches: [...gaps, ...treated], otherwise: 0 });
  const preparation = new Set(layersOf([firstGap, noteNumber]).flat());
  const isBlank = inputs.length === 0 ? "FALSE" : `COUNTA(${inRow(0)}:${inRow(inputs.length - 1)})=0`;
  for (const value of preparation) working.add(value, isBlank);
  const gap = working.cellOf(firstGap);
  for (const value of layersOf(results.map((result) => result.value)).flat())
    if (!preparation.has(value)) working.add(value, `${gap}<>0`);

  const shownResults = results.map((result) => ({ ...result, formula: shown(result, working, model) }));
  const rows = [
    ...required.map((feature) => noteOn(feature, arithmetic)),
    ...treatments.map(({ name, fault, outcome }) => `${name} ${fault}: ${outcome}`),
  ];
  const notes: ModelSheetTable = { title: "Notes", rowHeading: "Note", rows, columns: [] };
  const number = working.cellOf(noteNumber);
  const note =
    rows.length === 0 ? MISSING : `IF(N(${number})=0,${MISSING},INDEX(${model.range(notes, LABELS)},${number}))`;
  checkLengths(working.columns);
  checkSize(firstWorking + working.columns.length, model);
  return {
    results: [...shownResults, { label: "Note", kind: "note", formula: note }],
    working: working.columns,
    choices: working.choices,
    model,
  };
}
