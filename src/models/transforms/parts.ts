import * as z from "zod";
import type { Pace } from "../../base/task.ts";
import type { NumberKind } from "../../report/report.ts";
import type { Categories } from "../../table/categories.ts";
import type { Column } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import type { CellNote } from "../cell-notes.ts";
import type { ColumnExpression } from "../column-expressions.ts";
import { categoriesSchema, type ColumnSpec } from "../inputs.ts";
import { type ModelBase, modelBaseShape } from "../parts.ts";

export interface NumberInput {
  readonly name: string;
  readonly type: "number";
}

export interface CategoryInput {
  readonly name: string;
  readonly type: "category";
  readonly categories: Categories;
}

/** What every transform that makes new columns holds. */
export interface TransformBase<Input extends NumberInput | CategoryInput> extends ModelBase {
  readonly inputs: readonly Input[];
  /** The new columns are added on the right. Otherwise they take their inputs' place. */
  readonly keepsInputs: boolean;
}

export const numberTransformShape = {
  ...modelBaseShape,
  inputs: z.array(z.strictObject({ name: z.string(), type: z.literal("number") })).min(1),
  keepsInputs: z.boolean(),
};

export const categoryTransformShape = {
  ...modelBaseShape,
  inputs: z
    .array(z.strictObject({ name: z.string(), type: z.literal("category"), categories: categoriesSchema }))
    .min(1),
  keepsInputs: z.boolean(),
};

/** The least and the greatest training value. */
export type ValueRange = readonly [number, number];

export const rangeSchema: z.ZodType<ValueRange> = z
  .tuple([z.number(), z.number()])
  .refine(([least, greatest]) => least <= greatest, "the range runs backwards");

export interface MadeColumn {
  readonly column: Column;
  /** The table's column that it was made from, where that is a single one. */
  readonly from?: Column;
}

/** What a transform does to a table. */
export interface Effect {
  /** With a cell for every row, deleted ones too. */
  readonly made: readonly MadeColumn[];
  readonly cellNotes: readonly CellNote[];
}

/** A column that a transform makes or changes. */
export interface OutputColumn extends ColumnSpec {
  /** The inputs that it is made from. */
  readonly sources: readonly string[];
}

/** The interface that each kind of transform implements. */
export interface TransformKind<M> {
  readonly schema: z.ZodType<M>;
  /** It changes some cells of its inputs, and makes no new columns. */
  readonly editsInPlace?: boolean;
  /** An output takes the place of the column of its name, which is its `from`. */
  readonly replacesByName?: boolean;
  /** Its outputs hold values as they were read, under another name or from another table. */
  readonly keepsValues?: boolean;
  outputs(model: M): OutputColumn[];
  /** `sources` are the table's columns matched to the model's inputs. */
  apply(model: M, sources: readonly Column[], pace: Pace, table: Table): Promise<Effect>;
  /** One for each output, for the exports. */
  toExpression(model: M, sources: readonly ColumnExpression[]): ColumnExpression[];
  /** The part of the model that makes these columns. It deletes no rows. */
  narrow(model: M, wanted: readonly ColumnSpec[]): M;
  /** The model with its outputs under names that are free in a table. */
  rename(model: M, freeName: (name: string) => string): M;
  /** For a kind that carries a table: the rest of it. Records may have been through it with a newer table. */
  withoutTable?(model: M): M;
  /** How reports show its numbers. By default, with all their digits. */
  numbers?(model: M): NumberKind;
  /** What predictions mean if it transformed the target, as the end of a sentence. */
  targetMeaning?(model: M, isOnlyTransform: boolean): string;
}

interface ColumnWiseModel {
  readonly inputs: readonly { readonly name: string }[];
  readonly outputs: readonly unknown[];
}

/** For a model with one entry in `outputs` for each input. `madeOf` gives the columns of one entry. */
export function columnWise<M extends ColumnWiseModel>(
  madeOf: (output: M["outputs"][number], input: string) => ColumnSpec[],
): Pick<TransformKind<M>, "outputs" | "narrow"> {
  const groups = ({ inputs, outputs }: M): OutputColumn[][] =>
    inputs.map(({ name }, at) => madeOf(outputs[at], name).map((made) => ({ ...made, sources: [name] })));
  return {
    outputs: (model) => groups(model).flat(),
    narrow(model, wanted) {
      const names = new Set(wanted.map(({ name }) => name));
      const isKept = groups(model).map((made) => made.some(({ name }) => names.has(name)));
      const kept = <T>(all: readonly T[]): T[] => all.filter((_, at) => isKept[at]);
      return { ...model, inputs: kept(model.inputs), outputs: kept(model.outputs) };
    },
  };
}

export function withFreeNames<T extends { readonly name: string }>(
  outputs: readonly T[],
  freeName: (name: string) => string,
): T[] {
  return outputs.map((output) => ({ ...output, name: freeName(output.name) }));
}

/** For transforms that treat each column on its own. */
export async function columnByColumn(
  sources: readonly Column[],
  pace: Pace,
  treat: (source: Column, at: number) => { columns: readonly Column[]; cellNotes: readonly CellNote[] },
): Promise<Effect> {
  const treated = [];
  for (const [at, source] of sources.entries()) {
    treated.push(treat(source, at));
    await pace((at + 1) / sources.length);
  }
  return {
    made: treated.flatMap(({ columns }, at) => columns.map((column) => ({ column, from: sources[at] }))),
    cellNotes: treated.flatMap(({ cellNotes }) => cellNotes),
  };
}
