import { namesOf } from "../../base/names.ts";
import { Refusal } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { counted, listed, quoted, shortened } from "../../base/words.ts";
import { compileFormulas } from "../../expression/formula/compile.ts";
import { readNamedFormulas } from "../../expression/formula/named.ts";
import { errorWarnings } from "../../expression/formula/warnings.ts";
import { MODEL_STAMP } from "../../models/parts.ts";
import { computeFormulas, type ComputeModel, storedFormulas } from "../../models/transforms/compute.ts";
import { stamped } from "../../models/version.ts";
import { sizeLimits } from "../../options/common.ts";
import { required, type Resolved } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import type { Findings } from "../../pipeline/findings.ts";
import { defineMethod } from "../../pipeline/method.ts";
import type { ModelResult } from "../../pipeline/run.ts";
import type { Section } from "../../report/report.ts";
import { columnsOf, tableSection } from "../../report/sections.ts";
import type { Column } from "../../table/column.ts";
import { getColumn, ROW_ID, type Table } from "../../table/table.ts";
import { checkSize, shapeFindings } from "./findings.ts";
import { compiledFor } from "./formula-columns.ts";
import { missingCount } from "./grouping.ts";

const command = "shape compute";

export const computeOptions = {
  column: required(values.namedFormulas("row"), {
    group: "Formulas",
    label: "New columns",
    help: "A name and a formula as in Excel, with columns in square brackets. Repeat it for more: later ones see earlier ones. A column of that name is replaced.",
  }),
  ...sizeLimits,
};

/** Checks the formulas against a table's columns. */
export function planCompute(table: Table, settings: Pick<Resolved<typeof computeOptions>, "column">): ComputeModel {
  const sources = readNamedFormulas(settings.column, "column");
  const [formulas, columns] = compiledFor(table, (specs) => compileFormulas(sources, { columns: specs }));
  if (formulas.some(({ name }) => name.toLowerCase() === ROW_ID.toLowerCase()))
    throw new Refusal("name-taken", `${quoted(ROW_ID)} numbers the records. Give the column another name.`, "column");
  return stamped({
    ...MODEL_STAMP,
    kind: "compute",
    method: command,
    keepsInputs: true,
    ...storedFormulas(formulas, columns),
  });
}

interface MadeColumn extends Pick<Column, "name" | "type"> {
  readonly missing: number;
}

function formulasSection({ outputs }: ComputeModel, made: readonly MadeColumn[]): Section {
  const fields = { column: "Column", formula: "Formula", type: "Type", missing: ["Missing", "count"] } as const;
  const rows = made.map(({ name, type, missing }) => ({
    column: name,
    formula: outputs.findLast((output) => output.name === name)?.formula.trim() ?? "",
    type,
    missing,
  }));
  return tableSection({ id: "formulas", title: "Formulas" }, columnsOf(fields, rows));
}

/** Which columns are new, and which replace others. */
function describeComputed(table: Table, { outputs }: ComputeModel): string[] {
  const [names, old] = [[...new Set(namesOf(outputs))], new Set(namesOf(table.columns))];
  const [replaced, added] = [true, false].map((isOld) =>
    names.filter((name) => old.has(name) === isOld).map((name) => shortened(name, 40)),
  );
  return [
    ...(added.length > 0 ? [`The new ${added.length === 1 ? "column is" : "columns are"} ${listed(added)}.`] : []),
    ...(replaced.length > 0 ? [`New values replace the old ones in ${listed(replaced)}.`] : []),
  ];
}

export function describeCompute(
  table: Table,
  model: ComputeModel,
  made: readonly MadeColumn[],
): Pick<Findings, "title" | "summary" | "sections"> {
  const gaps = made.flatMap(({ name, missing }) =>
    missing > 0 ? `${shortened(name, 40)} in ${counted(missing, "row")}` : [],
  );
  return {
    title: "Computed columns",
    summary: [
      ...describeComputed(table, model),
      ...(gaps.length > 0 ? [`Values are missing for ${listed(gaps)}.`] : []),
    ],
    sections: [formulasSection(model, made)],
  };
}

export const compute = defineMethod<typeof computeOptions, ModelResult>({
  command,
  title: "New column",
  keywords: "formula calculate calculated derive mutate",
  purpose: "Compute columns with Excel's formulas",
  examples: [
    'shape compute example:orders --column "Total=[Units]*[Unit price]" --column "Month=MONTH([Date])" --out totals.csv',
  ],
  makesModel: true,
  rows: "keeps",
  options: computeOptions,
  async run(input, settings, control) {
    const model = planCompute(input, settings);
    const width = new Set(namesOf([...input.columns, ...model.outputs])).size;
    checkSize(input.rowCount, width, settings, "Compute fewer columns.");
    const sources = model.inputs.map(({ name }) => getColumn(input, name));
    const { computed } = await computeFormulas(model, sources, input.rowCount, startStep(control, "Computing"));
    const made = computed.map(({ column }) => column);
    const columns = [...new Map([...input.columns, ...made].map((column) => [column.name, column])).values()];
    const counts = made.map((column) => ({ name: column.name, type: column.type, missing: missingCount(column) }));
    return shapeFindings(input, {
      ...describeCompute(input, model, counts),
      warnings: errorWarnings(computed, input),
      table: { ...input, columns },
      newCount: columns.length - input.columns.length,
      model,
      transforms: [{ stored: model, applied: model }],
    });
  },
});
