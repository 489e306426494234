import { gather } from "../../base/arrays.ts";
import { msg, type Text } from "../../base/message.ts";
import { nameGiver, namesOf } from "../../base/names.ts";
import { Refusal, sentencesOf, type Warning, warning } from "../../base/problems.ts";
import { listed, quoted } from "../../base/words.ts";
import { candidateColumns, type ColumnChoice } from "../../learning/choose-inputs.ts";
import { isKey, isMadeCode, isNamedLikeId, neverRepeats } from "../../learning/identifiers.ts";
import { encodeInput } from "../../models/encoding.ts";
import type { CategoryInput, NumberInput } from "../../models/transforms/parts.ts";
import { extent } from "../../numeric/statistics.ts";
import { categoriesOf, levelIndexes } from "../../table/categories.ts";
import { type Column, type ColumnType, isMissing } from "../../table/column.ts";
import { columnNames, placeOf, type Table } from "../../table/table.ts";
import type { FitContext } from "./fit.ts";

export interface InputChoice extends ColumnChoice {
  readonly partitionColumn?: string;
  readonly group?: string;
}

/** A reason why a transform cannot use a column. */
export interface InputCheck {
  readonly code: string;
  readonly isIn: (column: Column, training: Uint32Array) => boolean;
  readonly why: Text;
}

export const IDENTIFIER: InputCheck = {
  code: "identifier-left-out",
  isIn: (column, training) => isNamedLikeId(column.name) || neverRepeats(column, training),
  why: msg`An identifier or a code (named like ID, or text that never repeats) is transformed only if --inputs names it.`,
};

export const EMPTY: InputCheck = {
  code: "empty-input",
  isIn: (column, training) =>
    training.every((row) => isMissing(column, row)) ||
    (column.type === "number" && trainingNumbers(column, training).length === 0),
  why: "A column with no usable values in the training rows gives nothing to fit.",
};

export const CONSTANT: InputCheck = {
  code: "constant-input",
  isIn(column, training) {
    const [least, greatest] = extent(trainingNumbers(column, training));
    // Under this, the squares in a standard deviation would vanish.
    return greatest - least < 1e-150;
  },
  why: "A column that is constant in the training rows has no spread to normalise by.",
};

/** The columns in `--inputs`, or else all data columns, minus those in `--exclude`. */
export function offeredColumns(table: Table, choice: InputChoice): Column[] {
  const columns = candidateColumns(table, choice, [choice.partitionColumn, choice.group]);
  if (choice.inputs && columns.length === 0)
    throw new Refusal("no-inputs", msg`--exclude leaves none of --inputs.`, "exclude");
  return columns;
}

export function requireUsable(
  { table, training }: FitContext,
  columns: readonly Column[],
  inputChecks: readonly InputCheck[],
): void {
  for (const { code, isIn, why } of inputChecks) {
    const failing = namesOf(columns.filter((column) => isIn(column, training))).map(quoted);
    if (failing.length === 0) continue;
    const them = failing.length === 1 ? "it" : "them";
    const message = msg`${listed(failing)} in ${placeOf(table.source)} cannot be used. ${why} Take ${them} out of --inputs, or name ${them} in --exclude.`;
    throw new Refusal(code, message, "inputs");
  }
}

export function leftAsItWas(columns: readonly Column[], { code, why }: InputCheck): Warning[] {
  if (columns.length === 0) return [];
  return [
    warning(code, msg`Left as ${columns.length === 1 ? "it was" : "they were"}: ${listed(namesOf(columns))}. ${why}`),
  ];
}

const TYPE_WORDS = { number: "numbers", text: "text", date: "dates", boolean: "yes and no" } as const;

/** The named inputs, or else all columns of these types. One that fails a check is refused if named, else left out. */
export function chooseInputs(
  context: FitContext,
  choice: InputChoice,
  types: readonly ColumnType[],
  inputChecks: readonly InputCheck[] = [EMPTY],
): { columns: Column[]; warnings: Warning[] } {
  const { table, training } = context;
  const offered = offeredColumns(table, choice);
  if (choice.inputs) {
    requireUsable(context, offered, inputChecks);
    return { columns: offered, warnings: [] };
  }

  const candidates = offered.filter(({ type }) => types.includes(type));
  // Once transformed, a later learner could no longer tell such numbers from amounts.
  const keyOrCode: InputCheck = {
    code: IDENTIFIER.code,
    isIn: (column) => isMadeCode(column) || (candidates.length > 1 && isKey(table, column, training)),
    why: msg`A running number or a code is transformed only if --inputs names it.`,
  };
  const checks = [...inputChecks, IDENTIFIER, keyOrCode];
  const found = candidates.map((column) => checks.find(({ isIn }) => isIn(column, training)));
  const warnings = checks.flatMap((check) =>
    leftAsItWas(
      candidates.filter((_, at) => found[at] === check),
      check,
    ),
  );
  const columns = candidates.filter((_, at) => !found[at]);
  if (columns.length > 0) return { columns, warnings };
  const kinds = listed(
    types.map((type) => TYPE_WORDS[type]),
    { joiner: "or" },
  );
  const causes = sentencesOf(warnings);
  const message = msg`There is no column of ${kinds} to transform in ${placeOf(table.source)}.${causes} Name the columns with --inputs.`;
  throw new Refusal("no-inputs", message, "inputs");
}

export const numberInput = ({ name }: Column): NumberInput => ({ name, type: "number" });

/** A column's usable numbers in the training rows. */
export function trainingNumbers(column: Column, training: Uint32Array): Float64Array {
  const values = gather(encodeInput(numberInput(column), column), training);
  let size = 0;
  for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) values[size++] = values[at];
  return values.subarray(0, size);
}

/** An input with the number of training rows in each of its categories. */
export interface CategoryCounts {
  readonly input: CategoryInput;
  readonly counts: readonly number[];
}

export function countCategories(
  column: Column,
  training: Uint32Array,
  categories = categoriesOf(column, training),
): CategoryCounts {
  const [levels, counts] = [levelIndexes(categories, column), categories.levels.map(() => 0)];
  for (const row of training) if (levels[row] >= 0) counts[levels[row]]++;
  return { input: { name: column.name, type: "category", categories }, counts };
}

/** Names for new columns. The model stores them, so that a later step finds them under the same names in new data. */
export function newNames(table: Table): (name: string) => string {
  return nameGiver(columnNames(table));
}
