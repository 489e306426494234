import { counted, listed } from "../base/words.ts";
import { outcomeOf } from "../models/input-notes.ts";
import { type Input, labelOfInput, onePerColumn } from "../models/inputs.ts";
import type { PredictiveModel } from "../models/predictive.ts";
import type { Section } from "../report/report.ts";
import { columnsOf, tableSection } from "../report/sections.ts";
import { levelLabels } from "../table/categories.ts";
import { columnKeys } from "../table/column.ts";
import { getColumn, type Table } from "../table/table.ts";

function valuesOf(input: Input): string | null {
  if (input.type === "category") return listed(levelLabels(input.categories), { most: 6 });
  if (input.lookup)
    return `a smoothed mean for each of ${counted(input.lookup.values.length, "category", "categories")}`;
  return input.type === "date" ? "days from 1970-01-01" : null;
}

/** It says what becomes of gaps only for the columns of `table` that have some. */
export function inputsSection(model: PredictiveModel, table?: Table): Section {
  // A blend's members may each prepare a column in their own way. That of the heaviest is shown.
  const inputs = model.kind === "blend" ? onePerColumn(model.inputs) : model.inputs;
  const hasGaps = (name: string): boolean => table !== undefined && columnKeys(getColumn(table, name)).includes(NaN);
  const rows = inputs.map((input) => {
    const part = input.type === "category" ? input.from?.part : undefined;
    return {
      input: part ? `${input.name} (${part === "missing" ? "given or missing" : part})` : labelOfInput(input),
      type: input.type,
      values: valuesOf(input),
      missing: input.fill === undefined || part || !hasGaps(input.name) ? null : outcomeOf(input, input.fill),
    };
  });
  const columns = columnsOf({ input: "Input", type: "Type", values: "Values", missing: "A gap is" }, rows);
  return tableSection(
    { id: "inputs", title: "Inputs" },
    rows.some(({ missing }) => missing) ? columns : columns.slice(0, -1),
  );
}
