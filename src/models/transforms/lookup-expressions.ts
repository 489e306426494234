import { constants, derived, named, pick, sum, times } from "../../expression/build.ts";
import type { Variable } from "../../expression/graph.ts";
import type { Level } from "../../table/categories.ts";
import type { Cell } from "../../table/column.ts";
import { formatDate } from "../../table/dates.ts";
import { foldKey, valueOfKey } from "../../table/keys.ts";
import { type ColumnExpression, numberExpression, numberOf, textExpression } from "../column-expressions.ts";
import type { ColumnSpec } from "../inputs.ts";

/** A column of a lookup table. A date is its ISO text. */
export interface LookupColumn extends ColumnSpec {
  readonly values: readonly Cell[];
}

interface LookupTable {
  readonly inputs: readonly ColumnSpec[];
  readonly matchCase: boolean;
  readonly keys: readonly LookupColumn[];
  readonly outputs: readonly LookupColumn[];
}

/** A record's number for its key so far, and each row's. A row that nothing can match has NaN. */
interface KeyNumbers {
  readonly ofRecord: Variable;
  readonly ofRows: readonly number[];
}

/** Numbers the distinct values from 1, in order of appearance. */
function numbered<T>(values: readonly (T | null)[]): { distinct: T[]; numbers: number[] } {
  const distinct = [...new Set(values)].filter((value) => value !== null);
  const places = new Map<T | null, number>(distinct.map((value, at) => [value, at + 1]));
  return { distinct, numbers: values.map((value) => places.get(value) ?? NaN) };
}

/** A key of the table as a record's column would hold it: 7 matches "7". */
function asLevel(cell: Cell, { type }: ColumnSpec, key: LookupColumn, matchCase: boolean): Level | null {
  if (cell === null) return null;
  const text = typeof cell === "boolean" && key.labels ? key.labels[Number(cell)] : String(cell);
  if (type === "text") return matchCase ? text : foldKey(text);
  const value =
    key.type === "text" ? valueOfKey(text, type) : key.type === "date" ? valueOfKey(text, "date") : Number(cell);
  if (Number.isNaN(value) || (key.type !== "text" && (key.type === "date") !== (type === "date"))) return null;
  return type === "date" ? formatDate(value) : type === "boolean" && value * (value - 1) === 0 ? value === 1 : value;
}

function partNumbers(input: ColumnSpec, key: LookupColumn, source: ColumnExpression, matchCase: boolean): KeyNumbers {
  const { distinct, numbers } = numbered(key.values.map((cell) => asLevel(cell, input, key, matchCase)));
  const categories = { type: input.type, levels: distinct, matching: matchCase ? "exact" : "folded" } as const;
  return { ofRecord: source.position(categories, null), ofRows: numbers };
}

function combined(first: KeyNumbers, second: KeyNumbers): KeyNumbers {
  const base = first.ofRows.length + 1;
  const { distinct, numbers } = numbered(first.ofRows.map((number, row) => number * base + second.ofRows[row] || null));
  const of = derived("Key", sum([times(first.ofRecord, base), second.ofRecord]));
  const table = constants(
    "Keys of several parts",
    "Key",
    distinct.map((_, at) => String(at + 1)),
    [["Parts", distinct]],
  );
  return {
    ofRecord: named("Number of the key", { op: "find", of, table, column: 0, otherwise: null }, [of]),
    ofRows: numbers,
  };
}

/** What `findKeys` and `lookUpCells` do, for the exports. */
export function lookupExpressions(model: LookupTable, sources: readonly ColumnExpression[]): ColumnExpression[] {
  const { inputs, keys, outputs, matchCase } = model;
  const { ofRecord, ofRows } = inputs
    .map((input, at) => partNumbers(input, keys[at], sources[at], matchCase))
    .reduce(combined);
  const firstRows: number[] = [];
  ofRows.forEach((number, row) => number > firstRows.length && firstRows.push(row));
  const labels = firstRows.map((row) => keys.map(({ values }) => String(values[row])).join(", "));
  const lookedUp = (name: string, values: readonly number[]): Variable =>
    named(name, pick(ofRecord, constants(`Lookup of ${name}`, "Key", labels, [[name, values]])), [ofRecord]);
  return outputs.map(({ name, type, values }) => {
    const cells = firstRows.map((row) => values[row]);
    if (type !== "text")
      return numberExpression(
        name,
        lookedUp(
          name,
          cells.map((cell) => (cell === null ? NaN : numberOf(type, cell))),
        ),
      );
    const { distinct, numbers } = numbered(cells);
    return textExpression(name, lookedUp(`Number of ${name}`, numbers), distinct.map(String));
  });
}
