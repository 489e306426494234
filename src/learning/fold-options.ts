import { gather, indexesWhere, numbersWhere } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { Refusal, type Warning } from "../base/problems.ts";
import { counted, quoted } from "../base/words.ts";
import { optional } from "../options/option.ts";
import * as values from "../options/values.ts";
import { locateAll } from "../table/address.ts";
import { categoriesOf, levelIndexes } from "../table/categories.ts";
import { isMissing } from "../table/column.ts";
import { getColumn, placeOf, type Table } from "../table/table.ts";
import type { FoldPlan } from "./folds.ts";
import { dividedWarnings, groupsOf } from "./groups.ts";

const group = "Partition";
const MOST_FOLDS = 100;

export const foldOptions = {
  folds: optional(values.wholeNumber(2, MOST_FOLDS), {
    group,
    help: "Cross-validate the training rows in this many folds. Earlier steps are fitted again in each.",
    otherwise: "no cross-validation",
  }),
  foldColumn: optional(values.column(), { group, help: "Cross-validate with the folds that this column gives." }),
};

interface FoldSettings {
  readonly folds?: number;
  readonly foldColumn?: string;
  readonly group?: string;
}

function foldsInColumn(table: Table, name: string, training: Uint32Array, asked: number | undefined): FoldPlan {
  const column = getColumn(table, name);
  const place = `${quoted(name)} in ${placeOf(table.source)}`;
  const empty = numbersWhere(training, (row) => isMissing(column, row));
  if (empty.length > 0) {
    const message = `${place} names no fold in ${locateAll(table, column, empty)}. Every training row needs one.`;
    throw new Refusal("bad-folds", message, "foldColumn");
  }
  const categories = categoriesOf(column, training);
  const count = categories.levels.length;
  if (count < 2 || count > MOST_FOLDS) {
    const advice = count < 2 ? "" : msg` To keep each value's rows together, give it as --group, with --folds.`;
    const message = msg`${place} has ${counted(count, "value")} in the training rows, and --fold-column needs 2 to ${MOST_FOLDS}.${advice}`;
    throw new Refusal("bad-folds", message, "foldColumn");
  }
  if (asked !== undefined && asked !== count) {
    const message = msg`${place} gives ${count} folds, and --folds asks for ${asked}. Leave one of the two out.`;
    throw new Refusal("conflicting-options", message, "folds");
  }
  return { folds: Int32Array.from(gather(levelIndexes(categories, column), training)), labels: categories.levels };
}

/** Copies of one record, as sampling with replacement makes, would give each other away across folds. */
function copiesOfRecords({ rowIds }: Table): Float64Array | undefined {
  if (rowIds.every((id, row) => row === 0 || id > rowIds[row - 1])) return undefined;
  const copies = groupsOf({ name: "", type: "number", values: new Float64Array(rowIds) });
  const records = indexesWhere(copies.length, (row) => copies[row] === row).length;
  return records < copies.length && records > 1 ? copies : undefined;
}

/** What the options say about dividing the training rows. */
export function resolveFolding(
  table: Table,
  training: Uint32Array,
  options: FoldSettings,
): { groups?: Float64Array; givenFolds?: FoldPlan; warnings: Warning[] } {
  const column = options.group === undefined ? undefined : getColumn(table, options.group);
  const groups = column ? groupsOf(column) : copiesOfRecords(table);
  if (options.foldColumn === undefined) return { groups, warnings: [] };
  const givenFolds = foldsInColumn(table, options.foldColumn, training, options.folds);
  const byRow = new Int32Array(table.rowCount).fill(-1);
  training.forEach((row, at) => (byRow[row] = givenFolds.folds[at]));
  const warnings = column ? dividedWarnings(column, byRow, `The column ${options.foldColumn}`) : [];
  return { groups, givenFolds, warnings };
}
