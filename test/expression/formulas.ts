import { unpaced } from "../../src/base/task.ts";
import { computedColumns } from "../../src/expression/evaluate/columns.ts";
import { compileFormulas } from "../../src/expression/formula/compile.ts";
import { cellAt, columnLength } from "../../src/table/column.ts";

export const cellsOf = (column) => Array.from({ length: columnLength(column) }, (_, row) => cellAt(column, row));

/** A formula's column and errors on a table. */
export function computed(formula, table = { columns: [], rowCount: 1 }) {
  const formulas = compileFormulas([{ formula, name: "result" }], { columns: table.columns });
  return unpaced(computedColumns(formulas, table))[0];
}

export const cells = (formula, table?) => cellsOf(computed(formula, table).column);

export function refusalOf(formula, scope) {
  try {
    compileFormulas([{ formula }], scope);
  } catch (error) {
    return error;
  }
  throw new Error(`${formula} was accepted.`);
}
