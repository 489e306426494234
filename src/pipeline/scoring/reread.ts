// Column types of new records are inferred before the model is known. Here the model's input columns are parsed again
// from their source text, as they were in training.

import { numbersFrom } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { namesOf } from "../../base/names.ts";
import { type Warning, warning } from "../../base/problems.ts";
import type { ColumnSpec, Input } from "../../models/inputs.ts";
import type { Model } from "../../models/model.ts";
import { type Categories, levelFinder, levelLabel, levelLabels } from "../../table/categories.ts";
import {
  type Column,
  columnLength,
  textAt,
  type TextColumn,
  textColumn,
  truthOf,
  typedAt,
  type ValueColumn,
} from "../../table/column.ts";
import { dateFromNumber, isLikelyDate, isShortCode, readText, valueOfCell } from "../../table/parse/cell.ts";
import { type ColumnReading, ORDER_WORDS, type Spelling } from "../../table/spelling.ts";
import type { Table } from "../../table/table.ts";

const isBlank = (text: string): boolean => ["missing", "error"].includes(readText(text).is);

/** The levels that a model knows in a raw column, where it takes that as categories. */
function categoriesOfInput(model: Model, name: string): Categories | undefined {
  const parts = model.kind === "pipeline" ? [...model.transforms, model.final] : [model];
  const inputs: (Input | ColumnSpec)[] = [];
  let current = name;
  for (const part of parts) {
    const all: readonly (Input | ColumnSpec)[] = part.inputs;
    inputs.push(...all.filter((input) => input.name === current));
    if (part.kind === "rename") current = part.outputs[namesOf(all).indexOf(current)]?.name ?? current;
  }
  return inputs
    .map((input) => ("lookup" in input && input.lookup?.categories) || ("categories" in input && input.categories))
    .find((categories) => categories !== false);
}

/** A short file may not show whether NA is a category or a missing value. The model's levels do. */
function withNaAsTrained(column: TextColumn, categories: Categories): Column {
  const levels = levelLabels(categories);
  const isLevel = levels.includes("NA");
  if (isLevel ? !column.typed : !column.levels.includes("NA") || levels.every(isShortCode)) return column;
  const text = textColumn(column.name, column.codes.length, (row) => {
    const held = textAt(column, row);
    return (held ?? typedAt(column, row)) === "NA" ? (isLevel ? "NA" : null) : held;
  });
  return { ...text, sheetColumn: column.sheetColumn };
}

function asText(column: ValueColumn, categories: Categories | undefined): Column {
  const levels = new Set(categories ? levelLabels(categories) : []);
  const find = categories && levelFinder(categories, column.type);
  return textColumn(column.name, column.values.length, (row) => {
    const typed = typedAt(column, row)?.trim();
    const [text, value] = [typed ?? textAt(column, row), column.values[row]];
    if (text === null || levels.has(text)) return text;
    if (Number.isNaN(value)) return isBlank(text) ? null : text;
    // Another program may write the code 7 as 7.0, or Yes as TRUE. But 1.10 is not 1.1.
    const level = find && (typed === undefined || Number.isInteger(value)) ? find(textAt(column, row) ?? "") : NaN;
    return categories && level >= 0 ? levelLabel(categories, level) : text;
  });
}

/** Other numbers, such as a forecast's 202403, are left to the model. */
function likelyDate(value: number): number {
  return isLikelyDate(value) || value < 3000 ? dateFromNumber(value) : NaN;
}

function asValues(column: Column, type: "number" | "date", spelling: Spelling): ValueColumn {
  const known = new Map<string, number>();
  const valueOf = (text: string): number => {
    let value = known.get(text);
    if (value !== undefined) return value;
    const cell = readText(text);
    const hasOtherUnit = cell.is === "duration" && (cell.duration.hasTwoParts ? 2 : 3) !== spelling.durationParts;
    value = hasOtherUnit ? NaN : valueOfCell(text, type, spelling, cell);
    if (Number.isNaN(value))
      value = type === "date" ? likelyDate(valueOfCell(text, "number", spelling)) : Number(truthOf(text));
    known.set(text, value);
    return value;
  };
  const unparsed = new Map<number, string>();
  const values = numbersFrom(columnLength(column), (row) => {
    const typed = column.type === "text" ? undefined : typedAt(column, row)?.trim();
    const held = column.type === "text" || typed !== undefined ? NaN : column.values[row];
    const heldValue = column.type === type ? held : likelyDate(held);
    if (!Number.isNaN(heldValue)) return heldValue;
    const text = typed ?? textAt(column, row);
    const value = text === null ? NaN : valueOf(text);
    if (text !== null && Number.isNaN(value) && !isBlank(text)) unparsed.set(row, text);
    return value;
  });
  return { name: column.name, type, values, ...(unparsed.size > 0 && { unparsed }) };
}

/** The file's own evidence and the reading options come first. The model's stored spelling only breaks ties. */
function resolve(reading: ColumnReading, stored: Partial<Spelling>): Spelling {
  const { decimal = reading.decimal, dateOrder = reading.dateOrder } = stored;
  return {
    decimal: reading.ties.includes(decimal) ? decimal : reading.decimal,
    dateOrder: reading.ties.includes(dateOrder) ? dateOrder : reading.dateOrder,
    inUtc: reading.inUtc || stored.inUtc === true,
    ...(stored.durationParts && { durationParts: stored.durationParts }),
  };
}

const AMBIGUITY_CODES = { number: "ambiguous-numbers", date: "ambiguous-dates" } as const;

interface Reread {
  readonly column: Column;
  /** Whether a reader warning on this column no longer applies. */
  readonly dismisses?: (code: string) => boolean;
  /** Set if the cells can be read in two ways and the model does not confirm the one taken. */
  readonly ambiguity?: Warning;
}

function rereadValues(
  column: Column,
  reading: ColumnReading,
  type: "number" | "date",
  stored: Partial<Spelling>,
): Reread {
  const spelling = resolve(reading, stored);
  const key = type === "number" ? "decimal" : "dateOrder";
  const isRetyped = column.type !== type;
  const hasOtherUnit = (stored.durationParts ?? reading.notable.durationParts) !== reading.notable.durationParts;
  const isChanged = isRetyped || hasOtherUnit || spelling[key] !== reading[key] || spelling.inUtc !== reading.inUtc;
  const read = isChanged ? asValues(column, type, spelling) : undefined;
  if (isRetyped && column.type === "number" && read?.values.every(Number.isNaN)) return { column };

  const isConfirmed = stored[key] === spelling[key];
  const alternative = reading.rivals.find(
    (one) => one in ORDER_WORDS === (type === "date") && (one === stored[key] || (isRetyped && !stored[key])),
  );
  const way =
    type === "number"
      ? msg`with a decimal ${spelling.decimal}. If that is wrong, give --decimal`
      : msg`${ORDER_WORDS[spelling.dateOrder]}. If that is wrong, give --date-order`;
  const message = msg`The ${type}s in ${column.name} can be read in two ways, and were read ${way} ${alternative ?? ""}${stored[key] ? ", as the model's were" : ""}.`;
  const notable = { ...reading.notable, ...(stored[key] && { [key]: spelling[key] }) };
  return {
    column: read
      ? {
          ...read,
          sheetColumn: column.sheetColumn,
          reading: { ...reading, ...spelling, notable, rivals: [], ties: [] },
        }
      : column,
    dismisses: (code) =>
      isRetyped
        ? code !== "error-cells"
        : (isConfirmed && code === AMBIGUITY_CODES[type]) ||
          (code === "durations" && stored.durationParts !== undefined),
    ambiguity: alternative && !isConfirmed ? warning(AMBIGUITY_CODES[type], message) : undefined,
  };
}

const SHORT_TRUTHS = new Map(Object.entries({ y: "yes", n: "no", t: "true", f: "false" }));

/** For an input that the model knows to be yes or no, the initials can mean nothing else. */
function withTruthsInFull(column: TextColumn): Column {
  const inFull = textColumn(column.name, column.codes.length, (row) => {
    const text = textAt(column, row);
    return SHORT_TRUTHS.get(text?.toLowerCase() ?? "") ?? text;
  });
  return { ...inFull, sheetColumn: column.sheetColumn };
}

function rereadColumn(column: Column, { name, type }: ColumnSpec, model: Model): Reread {
  const { reading, sheetColumn } = column;
  if (!reading || (reading.isTypeAsked && type !== column.type)) return { column };
  if (type === "boolean")
    return column.type === "text"
      ? { column: withTruthsInFull(column), dismisses: (code) => code === "read-as-text" }
      : { column };
  if (type === "text") {
    const categories = categoriesOfInput(model, name);
    if (column.type === "text") {
      const dismissedCodes = categories ? ["read-as-text", "na-kept", "categories-alike"] : ["read-as-text"];
      return {
        column: categories ? withNaAsTrained(column, categories) : column,
        dismisses: (code) => dismissedCodes.includes(code),
      };
    }
    const text = { ...asText(column, categories), sheetColumn };
    return { column: text, dismisses: (code) => code !== "error-cells" };
  }
  if (column.type === "boolean" || (column.type === "date" && type === "number")) return { column };
  return rereadValues(column, reading, type, model.spellings?.find((one) => one.name === name) ?? {});
}

export interface RereadTable {
  readonly table: Table;
  /** The reader's warnings that the model resolved. */
  readonly dismissed: readonly Warning[];
  readonly warnings: readonly Warning[];
}

/** The table with the columns at `positions` read as the model's `inputs` were. */
export function reread(
  table: Table,
  model: Model,
  inputs: readonly ColumnSpec[],
  positions: readonly number[],
): RereadTable {
  const columns = [...table.columns];
  const [dismissed, warnings]: Warning[][] = [[], []];
  positions.forEach((position, at) => {
    // A column matched to inputs of two types stays as it is.
    if (positions.some((other, index) => other === position && inputs[index].type !== inputs[at].type)) return;
    const { column, dismisses, ambiguity } = rereadColumn(table.columns[position], inputs[at], model);
    const own = table.warnings.filter((one) => one.column === column.name);
    columns[position] = column;
    dismissed.push(...own.filter(({ code }) => dismisses?.(code)));
    if (ambiguity && !own.some((one) => one.code === ambiguity.code && !dismissed.includes(one)))
      warnings.push(ambiguity);
  });
  return {
    table: { ...table, columns, warnings: table.warnings.filter((one) => !dismissed.includes(one)) },
    dismissed,
    warnings,
  };
}
