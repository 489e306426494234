import { msg, optionName, type Text } from "../base/message.ts";
import { Refusal, type Warning, warning } from "../base/problems.ts";
import { listed, quoted } from "../base/words.ts";
import { type Column, isMissing } from "../table/column.ts";
import { findColumn, getColumn, ROW_ID, type Table } from "../table/table.ts";
import { isKey, isNamedLikeId, isProse, neverRepeats } from "./identifiers.ts";
import type { LearnerSettings } from "./options.ts";
import { ownPartitionColumn } from "./partitions.ts";

function checkRoles(options: LearnerSettings): void {
  const { target, weight, inputs, categorical = [] } = options;
  if (inputs?.includes(target)) {
    throw new Refusal(
      "conflicting-options",
      msg`${quoted(target)} is the target, so it cannot be one of --inputs too.`,
      "inputs",
    );
  }
  if (weight === target)
    throw new Refusal(
      "conflicting-options",
      msg`${quoted(target)} is the target, so it cannot be --weight too.`,
      "weight",
    );
  for (const key of ["group", "foldColumn"] as const) {
    const name = options[key];
    if (name === undefined || (name !== target && !inputs?.includes(name))) continue;
    const role = name === target ? "the target" : msg`one of --inputs`;
    const message = msg`${quoted(name)} is ${role}, so it cannot be ${optionName(key)} too.`;
    throw new Refusal("conflicting-options", message, key);
  }
  const unlisted = categorical.find((name) => inputs && name !== target && !inputs.includes(name));
  if (unlisted !== undefined) {
    throw new Refusal(
      "conflicting-options",
      msg`${quoted(unlisted)} is in --categorical but not in --inputs. Add it to both.`,
      "categorical",
    );
  }
}

export function leftOut(code: string, columns: readonly Column[], why: Text): Warning[] {
  if (columns.length === 0) return [];
  return [warning(code, msg`Left out of the inputs: ${listed(columns.map(({ name }) => name))}. ${why}`)];
}

export interface ColumnChoice {
  readonly inputs?: readonly string[];
  readonly exclude?: readonly string[];
}

/** The columns named as inputs, or else all but Row ID, the partition and `others`; less those excluded. */
export function candidateColumns(
  table: Table,
  { inputs, exclude = [] }: ColumnChoice,
  others: readonly (string | undefined)[] = [],
): Column[] {
  const roles = new Set([...others, ownPartitionColumn(table)?.name, findColumn(table, ROW_ID)?.name]);
  const columns = inputs?.map((name) => getColumn(table, name)) ?? table.columns.filter(({ name }) => !roles.has(name));
  return columns.filter(({ name }) => !exclude.includes(name));
}

export interface ChosenColumns {
  readonly columns: Column[];
  readonly warnings: Warning[];
}

/** Tests on a column, over a given set of rows only. */
export interface ColumnFacts {
  isEmpty(column: Column): boolean;
  /** It is text that never repeats. */
  neverRepeats(column: Column): boolean;
  /** It is a running number or a key. */
  isKey(column: Column): boolean;
  isProse(column: Column): boolean;
}

export function factsIn(table: Table, rows: Uint32Array): ColumnFacts {
  return {
    isKey: (column) => isKey(table, column, rows),
    isProse: (column) => isProse(column, rows),
    isEmpty: (column) => rows.every((row) => isMissing(column, row)),
    neverRepeats: (column) => neverRepeats(column, rows),
  };
}

/** Without empty columns and identifiers. `why` is the reason that the warning gives for the latter. */
export function informativeColumns(
  columns: readonly Column[],
  facts: ColumnFacts,
  why: string,
  isIdentifier: (column: Column) => boolean,
): ChosenColumns {
  const empty = columns.filter((column) => facts.isEmpty(column));
  const identifiers = columns.filter((column) => !empty.includes(column) && isIdentifier(column));
  return {
    columns: columns.filter((column) => !empty.includes(column) && !identifiers.includes(column)),
    warnings: [
      ...leftOut("identifier-left-out", identifiers, msg`${why}. To use one anyway, name it in --inputs.`),
      ...leftOut("empty-input", empty, "A column with no values in the training rows cannot be used."),
    ],
  };
}

const IDENTIFIER_REASON = "An identifier says nothing about new records";

/** A learner's input columns, chosen on the training rows only. */
export function chooseInputs(table: Table, options: LearnerSettings, training: ColumnFacts): ChosenColumns {
  checkRoles(options);
  const { target, weight, partitionColumn, group, foldColumn } = options;
  const columns = candidateColumns(table, options, [target, weight, partitionColumn, group, foldColumn]);
  if (options.inputs) return { columns, warnings: [] };
  const isDeclared = ({ name }: Column): boolean => options.categorical?.includes(name) ?? false;
  if (options.prepare === "plain") {
    return informativeColumns(columns, training, IDENTIFIER_REASON, (column) => {
      return !isDeclared(column) && (isNamedLikeId(column.name) || training.neverRepeats(column));
    });
  }
  const prose = columns.filter((column) => !isDeclared(column) && training.isProse(column));
  const others = columns.filter((column) => !prose.includes(column));
  const chosen = informativeColumns(others, training, IDENTIFIER_REASON, (column) => {
    // A sole input is meant as one, even if it counts 1, 2, 3.
    return !isDeclared(column) && (training.neverRepeats(column) || (others.length > 1 && training.isKey(column)));
  });
  const why = "It holds free text, which cannot be used as an input.";
  return { ...chosen, warnings: [...chosen.warnings, ...leftOut("prose-left-out", prose, why)] };
}

export interface InputColumn {
  readonly column: Column;
  readonly isCategory: boolean;
}

export const constantWarnings = (columns: readonly Column[]): Warning[] =>
  leftOut("constant-input", columns, "A column with one value in all training rows predicts nothing.");
