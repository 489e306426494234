import * as z from "zod";
import { indexesWhere, numbersFrom } from "../../base/arrays.ts";
import { namesOf } from "../../base/names.ts";
import { paced } from "../../base/task.ts";
import { type Cell, cellAt, type Column, columnLength, lookUpCells, textAt, textColumn } from "../../table/column.ts";
import { parseIsoDate } from "../../table/dates.ts";
import { findKeys } from "../../table/keys.ts";
import { type CellNote, NO_RESULT } from "../cell-notes.ts";
import { type ColumnSpec, specOf } from "../inputs.ts";
import { type ModelBase, modelBaseShape } from "../parts.ts";
import { lookupExpressions, type LookupColumn } from "./lookup-expressions.ts";
import { type TransformKind, withFreeNames } from "./parts.ts";
import { columnSpecSchema } from "./rename.ts";

/** Adds the columns of the row of its own table that has a record's key. */
export interface LookupModel extends Omit<ModelBase, "inputs"> {
  readonly kind: "lookup";
  /** The record's key. */
  readonly inputs: readonly ColumnSpec[];
  readonly keepsInputs: true;
  /** Texts must be spelled alike. */
  readonly matchCase: boolean;
  /** The table's key, with a column for each input. */
  readonly keys: readonly LookupColumn[];
  readonly outputs: readonly LookupColumn[];
}

/** The longest table that a model carries. */
export const MOST_LOOKUP_ROWS = 100_000;

export function storedColumn(column: Column): LookupColumn {
  return { ...specOf(column), values: Array.from({ length: columnLength(column) }, (_, row) => cellAt(column, row)) };
}

function columnOfStored({ name, type, labels, values }: LookupColumn): Column {
  if (type === "text")
    return textColumn(name, values.length, (row) => (values[row] === null ? null : String(values[row])));
  const numberOf = (cell: Cell): number => (typeof cell === "string" ? parseIsoDate(cell) : Number(cell ?? NaN));
  return { name, type, labels, values: numbersFrom(values.length, (row) => numberOf(values[row])) };
}

function fitsType(cell: unknown, type: ColumnSpec["type"]): boolean {
  if (cell === null || (type === "number" && Number.isFinite(cell))) return true;
  if (type === "date") return typeof cell === "string" && !Number.isNaN(parseIsoDate(cell));
  return typeof cell === (type === "text" ? "string" : "boolean") && type !== "number";
}

const storedColumnSchema = columnSpecSchema
  .extend({ values: z.custom<Cell[]>(Array.isArray) })
  .refine(({ type, values }) => values.every((cell) => fitsType(cell, type)), "a value is not of its column's type");

const schema = z
  .strictObject({
    ...modelBaseShape,
    kind: z.literal("lookup"),
    inputs: z.array(columnSpecSchema).min(1),
    keepsInputs: z.literal(true),
    matchCase: z.boolean(),
    keys: z.array(storedColumnSchema),
    outputs: z.array(storedColumnSchema).min(1),
  })
  .refine(({ inputs, keys }) => keys.length === inputs.length, "its keys do not fit its inputs")
  .refine(
    ({ keys, outputs }) => new Set([...keys, ...outputs].map(({ values }) => values.length)).size === 1,
    "the columns of its table differ in length",
  );

/** Each record without a match has one note: on the first empty part of its key, or else on the first part. */
function unmatchedNotes(sources: readonly Column[], found: Int32Array): CellNote[] {
  const unmatched = indexesWhere(found.length, (row) => found[row] < 0);
  const emptyPart = (row: number): number => sources.findIndex((column) => textAt(column, row) === null);
  const others = namesOf(sources.slice(1)).join(" and ");
  return [
    ...sources.map((column, part): CellNote => {
      return {
        code: "missing-input",
        column,
        rows: unmatched.filter((row) => emptyPart(row) === part),
        outcome: NO_RESULT,
      };
    }),
    {
      code: "unseen-category",
      column: sources[0],
      rows: unmatched.filter((row) => emptyPart(row) < 0),
      fault: `not in the lookup table${others && ` with this ${others}`}`,
      outcome: NO_RESULT,
    },
  ];
}

const apply: TransformKind<LookupModel>["apply"] = async (
  { keys, outputs, matchCase },
  sources,
  pace,
  { rowCount },
) => {
  const among = { columns: keys.map(columnOfStored), rowCount: keys[0].values.length };
  const found = await paced(findKeys({ columns: sources, rowCount }, among, matchCase), pace);
  return {
    made: outputs.map((output) => ({ column: lookUpCells(columnOfStored(output), found) })),
    cellNotes: unmatchedNotes(sources, found),
  };
};

export const lookup: TransformKind<LookupModel> = {
  schema,
  apply,
  outputs: ({ inputs, outputs }) => outputs.map((output) => ({ ...specOf(output), sources: namesOf(inputs) })),
  narrow(model, wanted) {
    const names = new Set(namesOf(wanted));
    return { ...model, outputs: model.outputs.filter(({ name }) => names.has(name)) };
  },
  rename: (model, freeName) => ({ ...model, outputs: withFreeNames(model.outputs, freeName) }),
  toExpression: lookupExpressions,
  withoutTable: (model) => ({
    ...model,
    inputs: model.inputs.map(({ name }) => ({ name, type: "text" })),
    keys: [],
    outputs: model.outputs.map(({ name }) => ({ name, type: "text", values: [] })),
  }),
  keepsValues: true,
};
