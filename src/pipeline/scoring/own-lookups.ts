import { type Warning, warning } from "../../base/problems.ts";
import { unpaced } from "../../base/task.ts";
import { listed } from "../../base/words.ts";
import { type Column, isMissing } from "../../table/column.ts";
import { codeKeys } from "../../table/keys.ts";
import { findColumn, type Table } from "../../table/table.ts";

/** The looked-up columns that the records have themselves, with other values: most likely from a newer table. */
export function contradicted(lookedUp: readonly Column[], records: Table): string[] {
  const { rowCount } = records;
  return lookedUp.flatMap((column) => {
    const own = findColumn(records, column.name);
    if (!own) return [];
    const { codes } = unpaced(codeKeys([own, column].map((one) => ({ columns: [one], rowCount }))));
    const differs = (code: number, row: number): boolean => code !== codes[rowCount + row] && !isMissing(own, row);
    return codes.subarray(0, rowCount).some(differs) ? own.name : [];
  });
}

export function contradictionWarnings(names: ReadonlySet<string>): Warning[] {
  const message = `The records have their own ${listed([...names])}, but the model used the lookup table that it stores, whose values differ. To use the records' own, score them straight after the join, in one recipe.`;
  return names.size > 0 ? [warning("lookup-differs", message)] : [];
}
