import { indexesWhere, inRows, numbersWhere } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { Refusal, sentencesOf, type Warning, warning } from "../base/problems.ts";
import { quoted } from "../base/words.ts";
import { type EncodedColumn, usableRows } from "../models/unusable.ts";
import { locateAll } from "../table/address.ts";
import { type Column, typedAt } from "../table/column.ts";
import { getColumn, placeOf, type Table } from "../table/table.ts";
import { chooseInputs, constantWarnings, factsIn, type InputColumn } from "./choose-inputs.ts";
import {
  completeRows,
  droppedRows,
  droppedSummary,
  filledCells,
  namesWithGaps,
  refuseNoTraining,
  droppedWarning,
} from "./dropped-rows.ts";
import { areManyLevels } from "./encode/categories.ts";
import { dividedWarnings } from "./groups.ts";
import { isCodeColumn } from "./identifiers.ts";
import type { Accepts } from "./learner.ts";
import type { LearnerSettings } from "./options.ts";
import { assignPartitions, ownPartitionColumn, type Sets } from "./partitions.ts";

/** The rows and columns of a table that a learner uses. The columns were chosen on the training rows only. */
export interface Prepared {
  readonly table: Table;
  readonly target: Column;
  readonly columns: readonly InputColumn[];
  /** Undefined where all rows train. */
  readonly sets: Sets | undefined;
  /** The rows with every value that is needed, in source order. */
  readonly usable: Uint32Array;
  /** Those of them that the model is fitted to. */
  readonly training: Uint32Array;
  /** The training rows before those with missing inputs were dropped. */
  readonly withTarget: Uint32Array;
  /** The inputs whose missing values caused rows to be dropped. */
  readonly gappy: readonly string[];
  /** Summary sentences on the dropped rows. */
  readonly summary: readonly string[];
  /** By row of the table. */
  readonly weights: Float64Array | undefined;
  readonly warnings: readonly Warning[];
}

function weightsOf(table: Table, name: string): EncodedColumn {
  const weights = filledCells(getColumn(table, name));
  const negative = indexesWhere(table.rowCount, (row) => weights.values[row] < 0);
  if (negative.length === 0) return weights;
  const message = `A weight cannot be negative, but ${quoted(name)} is in ${locateAll(table, weights.column, negative)} of ${placeOf(table.source)}.`;
  throw new Refusal("negative-weight", message, "weight");
}

export function inputColumnOf(column: Column, options: LearnerSettings, training: Uint32Array): InputColumn {
  const isAmount = (column.type === "number" || column.type === "date") && !options.categorical?.includes(column.name);
  return { column, isCategory: !isAmount || (options.prepare === "auto" && isCodeColumn(column, training)) };
}

/** Codes such as 250.1 and 250.10 differ as text, but not as numbers. */
function mergedCodeWarnings({ column, isCategory }: InputColumn): Warning[] {
  if (!isCategory || column.type !== "number" || !column.typed) return [];
  const spellings = new Map<number, string>();
  for (const [row, value] of column.values.entries()) {
    if (Number.isNaN(value)) continue;
    const [text, earlier] = [typedAt(column, row)?.trim() ?? String(value), spellings.get(value)];
    if (earlier === undefined) spellings.set(value, text);
    else if (earlier !== text) {
      const message = msg`In ${column.name}, ${quoted(earlier)} and ${quoted(text)} are the same number, and were taken as one category. To keep them apart, make it text with --type.`;
      return [warning("categories-merged", message, { options: { type: [`${column.name}=text`] } })];
    }
  }
  return [];
}

export const NO_VALIDATION: Warning = warning(
  "no-validation",
  msg`All rows were used for fitting, so the errors shown are optimistic. Hold some back with --split 60,40.`,
  { options: { split: [60, 40] } },
);

export const FOLDS_ARE_FAIR: Warning = warning(
  NO_VALIDATION.code,
  "The model was fitted to all rows, so its Performance table and charts are optimistic. The cross-validated errors are the fair ones.",
);

/** A split cannot be combined with a named partition column. */
const noValidation = ({ partitionColumn }: LearnerSettings): Warning =>
  partitionColumn === undefined
    ? NO_VALIDATION
    : { ...NO_VALIDATION, fix: { options: { ...NO_VALIDATION.fix?.options, partitionColumn: null } } };

const SPLIT_AGAIN: Warning = warning(
  "partition-replaced",
  msg`The table has a Partition column, but --split divided the rows anew. Leave it out to use that column.`,
  { options: { split: null } },
);

export function refuseNoInputs(table: Table, target: string, warnings: readonly Warning[]): Refusal {
  const message = msg`There is no column left in ${placeOf(table.source)} to predict ${quoted(target)} from.${sentencesOf(warnings)}`;
  return new Refusal("no-inputs", message, "inputs");
}

export function prepare(table: Table, options: LearnerSettings, accepts: Accepts): Prepared {
  const sets = assignPartitions(table, options);
  const target = getColumn(table, options.target);
  const weight = options.weight === undefined ? undefined : weightsOf(table, options.weight);
  const roles = [filledCells(target), ...(weight ? [weight] : [])];
  const isTraining = (row: number): boolean => !sets?.[row];
  const assigned = indexesWhere(table.rowCount, sets && isTraining);
  if (assigned.length === 0) throw refuseNoTraining(table, [], 0);
  const chosen = chooseInputs(table, options, factsIn(table, assigned));
  const withRoles = usableRows(roles, table.rowCount);
  const withTarget =
    sets || weight ? numbersWhere(withRoles, (row) => isTraining(row) && weight?.values[row] !== 0) : withRoles;
  if (withTarget.length === 0) throw refuseNoTraining(table, roles, assigned.length);

  const all = chosen.columns.map((column) => inputColumnOf(column, options, assigned));
  const isCondensed = (levels: number, rows: number): boolean =>
    options.prepare === "auto" && areManyLevels(levels, rows, accepts);
  const { columns, training, needed, constant } =
    options.missing === "drop"
      ? completeRows(table, all, withTarget, isCondensed)
      : { columns: all, training: withTarget, needed: [], constant: [] };
  const warnings = [...chosen.warnings, ...constantWarnings(constant), ...columns.flatMap(mergedCodeWarnings)];
  if (columns.length === 0) throw refuseNoInputs(table, target.name, warnings);

  const usable = needed.length === 0 ? withRoles : usableRows([...roles, ...needed], table.rowCount);
  const gappy = usable.length < withRoles.length ? namesWithGaps(needed, withRoles) : [];
  const dropped = droppedRows(table, [...roles, ...needed], usable);
  warnings.push(
    ...dropped.map(({ message }) => droppedWarning(message, gappy)),
    ...(!sets || usable.every(isTraining) ? [noValidation(options)] : []),
    ...(options.split && ownPartitionColumn(table) ? [SPLIT_AGAIN] : []),
    ...(sets && options.group !== undefined
      ? dividedWarnings(getColumn(table, options.group), sets, "The partition")
      : []),
  );
  const lacking =
    usable.length < table.rowCount ? namesWithGaps([...roles, ...needed], indexesWhere(table.rowCount)) : [];
  const summary = droppedSummary(table.rowCount, usable.length, lacking);
  return {
    table,
    target,
    columns,
    summary,
    sets,
    usable,
    training,
    withTarget,
    gappy,
    weights: weight?.values,
    warnings,
  };
}

/** Some rows, with their actual values or classes. */
export interface Sample {
  readonly rows: Uint32Array;
  readonly actual: Float64Array;
  readonly weights?: Float64Array;
}

export function validationRows({ sets, usable }: Pick<Prepared, "sets" | "usable">): Uint32Array {
  return sets ? numbersWhere(usable, (row) => sets[row] === 1) : new Uint32Array();
}

/** The rows must be in ascending order. */
export function sampleOf({ weights }: Prepared, actualByRow: Float64Array, rows: Uint32Array): Sample {
  return { rows, actual: inRows(actualByRow, rows), weights: weights && inRows(weights, rows) };
}
