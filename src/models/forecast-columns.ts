// The columns of a forecast beside its time and its value: those that tell its series apart, and its regressors.

import { numbersFrom } from "../base/arrays.ts";
import { levelLabels } from "../table/categories.ts";
import { type Column, textAt } from "../table/column.ts";
import { foldKey } from "../table/keys.ts";
import { encodeInput } from "./encoding.ts";
import { type RegressorTerm, type SeriesKey, type SeriesSet, timeInputOf } from "./forecast.ts";
import type { Input } from "./inputs.ts";

/** A model's input, with the column of a table that stands for it. */
export interface InputColumn {
  readonly input: Input;
  readonly column: Column;
}

export const seriesName = (key: SeriesKey): string => key.map((label) => label ?? "(blank)").join(" / ");

/** The same for keys that differ only in case or spacing, as in a join. */
export const keyText = (key: SeriesKey): string => JSON.stringify(key.map((label) => foldKey(label ?? "")));

/** Each row's key, spelled as in the model wherever that knows the value. */
export function keysIn(columns: readonly InputColumn[]): (row: number) => SeriesKey {
  const readers = columns.map(({ input, column }) => {
    const [labels, levels] = [
      input.type === "category" ? levelLabels(input.categories) : [],
      encodeInput(input, column),
    ];
    return (row: number): string | null => labels[levels[row]] ?? textAt(column, row);
  });
  return (row) => readers.map((read) => read(row));
}

export const termName = ({ name, level }: RegressorTerm): string => (level === undefined ? name : `${name}: ${level}`);

/** By row. NaN for a number that is missing, or a category that the model has not seen. A blank is no category. */
function regressorValues({ level }: RegressorTerm, { input, column }: InputColumn): Float64Array {
  const values = encodeInput(input, column);
  if (input.type !== "category") return values;
  const wanted = levelLabels(input.categories).indexOf(level ?? "");
  return numbersFrom(values.length, (row) =>
    Number.isNaN(values[row]) && textAt(column, row) !== null ? NaN : Number(values[row] === wanted),
  );
}

/** A regressor as a table holds it. */
export interface Driver extends RegressorTerm {
  readonly column: Column;
  readonly values: Float64Array;
}

export const driverOf = (term: RegressorTerm, source: InputColumn): Driver => ({
  ...term,
  column: source.column,
  values: regressorValues(term, source),
});

/** A new table's columns, one for each of the model's inputs, by the part that they play. */
export function readInputs(
  model: SeriesSet,
  columns: readonly Column[],
): {
  time?: InputColumn;
  by: InputColumn[];
  keyAt: (row: number) => SeriesKey;
  drivers: Driver[];
} {
  const all = model.inputs.map((input, at) => ({ input, column: columns[at] }));
  const named = (name: string): InputColumn => all[model.inputs.findIndex((input) => input.name === name)];
  const by = model.by.map(named);
  return {
    time: timeInputOf(model) && all[0],
    by,
    keyAt: keysIn(by),
    drivers: model.regressors.map((term) => driverOf(term, named(term.name))),
  };
}
