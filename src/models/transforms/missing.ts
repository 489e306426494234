import * as z from "zod";
import { indexesWhere } from "../../base/arrays.ts";
import { indexOfName } from "../../base/names.ts";
import { constant, constants, equals, named } from "../../expression/build.ts";
import type { Case, Expression, Variable } from "../../expression/graph.ts";
import { type Level, levelLabel } from "../../table/categories.ts";
import { type Column, columnKeys, type ColumnType, isMissing, truthOf } from "../../table/column.ts";
import { parseIsoDate } from "../../table/dates.ts";
import { ROW_ID } from "../../table/table.ts";
import { type CellNote, gapNotes, spelled } from "../cell-notes.ts";
import {
  type ColumnExpression,
  isAmongCodes,
  numberExpression,
  numberOf,
  positionsOfTexts,
  refuseMixedTypes,
} from "../column-expressions.ts";
import { type ColumnSpec, LARGEST_VALUE, specOf } from "../inputs.ts";
import { type ModelBase, modelBaseShape } from "../parts.ts";
import { asType, rowsHolding, withCells } from "./cells.ts";
import { columnByColumn, type TransformKind } from "./parts.ts";

export const TREATMENTS = ["delete", "mean", "median", "mode", "value"] as const;

export interface TreatedInput {
  readonly name: string;
  readonly type: ColumnType;
  /** How the source spelled false and true. */
  readonly labels?: readonly [string, string];
  /** Values that count as missing in this column. */
  readonly codes?: readonly string[];
  /** Without one, its missing cells stay empty. */
  readonly treatment?: (typeof TREATMENTS)[number];
  /** What its missing cells become, unless their rows are deleted. */
  readonly fill?: Level;
}

export interface MissingModel extends Omit<ModelBase, "inputs"> {
  readonly kind: "missing";
  readonly inputs: readonly TreatedInput[];
  /** Values that count as missing in every column of a table, input or not, but for those named. */
  readonly everywhere?: { readonly codes: readonly string[]; readonly except: readonly string[] };
}

function fillFits({ type, treatment, fill }: TreatedInput): boolean {
  if (treatment === undefined || treatment === "delete") return fill === undefined;
  if (type === "date") return typeof fill === "string" && !Number.isNaN(parseIsoDate(fill));
  return typeof fill === (type === "text" ? "string" : type);
}

const treatedInputSchema = z
  .strictObject({
    name: z.string(),
    type: z.enum(["number", "text", "date", "boolean"]),
    labels: z.tuple([z.string(), z.string()]).optional(),
    codes: z.array(z.string()).optional(),
    treatment: z.enum(TREATMENTS).optional(),
    fill: z.union([z.number(), z.string(), z.boolean()]).optional(),
  })
  .refine(fillFits, "its fill does not fit its type and treatment");

const schema = z.strictObject({
  ...modelBaseShape,
  kind: z.literal("missing"),
  inputs: z.array(treatedInputSchema),
  everywhere: z.strictObject({ codes: z.array(z.string()), except: z.array(z.string()) }).optional(),
});

const CODED = "a code for missing";

/** The values that count as missing in a column, given those of its own. */
export function codesFor(name: string, own: readonly string[], everywhere: MissingModel["everywhere"]): string[] {
  if (!everywhere || indexOfName([ROW_ID, ...everywhere.except], name) >= 0) return [...own];
  return [...own, ...everywhere.codes];
}

/** A fill inside a message. */
export function spelledFill({ type, labels }: TreatedInput, fill: Level): string {
  if (type === "number" || type === "text") return spelled(fill);
  return levelLabel({ type, labels, levels: [fill] }, 0);
}

function treat(
  source: Column,
  input: TreatedInput,
  codes: readonly string[],
): { column: Column; cellNotes: CellNote[] } {
  const { type, labels, treatment, fill } = input;
  const coded = rowsHolding(source, codes);
  const column = asType(withCells(source, coded, null), type, labels);
  if (treatment === undefined) {
    const cellNote = { code: "cells-emptied", column: source, rows: coded, fault: CODED, outcome: "emptied" } as const;
    return { column, cellNotes: [cellNote] };
  }
  const what =
    fill === undefined
      ? ({ code: "rows-deleted", outcome: "row deleted" } as const)
      : ({ code: "cells-filled", outcome: `filled with ${spelledFill(input, fill)}` } as const);
  const keys = columnKeys(column).slice();
  const gaps = indexesWhere(keys.length, (row) => isMissing(column, row));
  // Coded cells have a note of their own.
  for (const row of coded) keys[row] = 0;
  return {
    column: fill === undefined ? column : withCells(column, gaps, fill),
    cellNotes: [
      ...gapNotes(source, keys, what, { ...what, fault: `not a usable ${type === "boolean" ? "yes or no" : type}` }),
      { ...what, column: source, rows: coded, fault: CODED },
    ],
  };
}

const apply: TransformKind<MissingModel>["apply"] = ({ inputs, everywhere }, sources, pace, table) => {
  const others = table.columns.filter((column) => {
    return !sources.includes(column) && rowsHolding(column, codesFor(column.name, [], everywhere)).length > 0;
  });
  return columnByColumn([...sources, ...others], pace, (source, at) => {
    const input = inputs.at(at) ?? { name: source.name, type: source.type };
    const { column, cellNotes } = treat(source, input, codesFor(input.name, input.codes ?? [], everywhere));
    return { columns: [column], cellNotes };
  });
};

/** No row is deleted: the cell stays missing, so that whatever needs it gives no result. */
function narrow(model: MissingModel, needs: readonly ColumnSpec[]): MissingModel {
  const { everywhere, ...rest } = model;
  const own = new Map(model.inputs.map((input) => [input.name, input]));
  const inputs = needs.flatMap((need): TreatedInput[] => {
    const input: TreatedInput = own.get(need.name) ?? need;
    const [{ treatment, fill }, codes] = [input, codesFor(input.name, input.codes ?? [], everywhere)];
    if (fill === undefined && codes.length === 0) return [];
    return [{ ...specOf(input), ...(codes.length > 0 && { codes }), ...(fill !== undefined && { treatment, fill }) }];
  });
  return { ...rest, inputs };
}

function treatedText(
  { name, fill }: TreatedInput,
  codes: readonly string[],
  source: ColumnExpression,
): ColumnExpression {
  const coded = source.among(codes);
  const replaced = (label: string, otherwise: Variable, gives: Expression): Variable => {
    const branches: Case[] = [{ when: { test: "missing", of: coded }, gives }];
    if (codes.length > 0) branches.push({ when: { test: ">", left: coded, right: 0 }, gives });
    return named(label, { op: "choose", branches, otherwise });
  };
  const treated = (label: string, otherwise: Variable, ofFill: (text: string) => number): Variable => {
    const filled = fill === undefined ? NaN : ofFill(String(fill));
    return replaced(label, otherwise, Number.isNaN(filled) ? null : filled);
  };
  return {
    number: () => refuseMixedTypes(name),
    text: () => replaced(`${name}, treated`, source.text(), String(fill ?? "")),
    among: (later) => treated(`${name} is coded`, source.among(later), (text) => isAmongCodes(later, text)),
    position: (categories, unseen) =>
      treated(`${name}, treated`, source.position(categories, unseen), (text) => {
        return positionsOfTexts(categories, [text], unseen)[0];
      }),
  };
}

function treatedExpression(input: TreatedInput, codes: readonly string[], source: ColumnExpression): ColumnExpression {
  const { name, type, fill } = input;
  if (type === "text") return treatedText(input, codes, source);
  const value = type === "date" ? source.number(type) : (source.anyNumber ?? source.number("number"));
  const gives =
    fill === undefined
      ? null
      : constant(constants(`Gaps in ${name}`, "Input", [name], [["Filled with", [numberOf(type, fill)]]]), 0);
  // The code 0 does not mean No, nor the code No a zero.
  const coded = codes
    .filter((code) => (truthOf(code) !== undefined) === (type === "boolean"))
    .map((code) => numberOf(type, code))
    .filter((code) => !Number.isNaN(code));
  const branches: Case[] = [
    { when: { test: "missing", of: value }, gives },
    ...coded.map((code) => ({ when: equals(value, code), gives })),
    { when: { test: ">", left: { op: "abs", of: value }, right: LARGEST_VALUE }, gives: null },
  ];
  return numberExpression(name, named(`${name}, treated`, { op: "choose", branches, otherwise: value }));
}

export const missing: TransformKind<MissingModel> = {
  schema,
  editsInPlace: true,
  apply,
  narrow,
  outputs: ({ inputs }) => inputs.map((input) => ({ ...specOf(input), sources: [input.name] })),
  rename: (model) => model,
  toExpression: ({ inputs, everywhere }, sources) =>
    inputs.map((input, at) =>
      treatedExpression(input, codesFor(input.name, input.codes ?? [], everywhere), sources[at]),
    ),
};
