import * as z from "zod";
import { indexesWhere, numbersWhere } from "../../base/arrays.ts";
import { indexOfName, namesOf } from "../../base/names.ts";
import { Refusal } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { shortened } from "../../base/words.ts";
import { abs, either, holds, named } from "../../expression/build.ts";
import { type ComputedColumn, computeColumns } from "../../expression/evaluate/columns.ts";
import { compileFormulas, type Formula, type Scope } from "../../expression/formula/compile.ts";
import { ERRORS, type Variable } from "../../expression/graph.ts";
import { type Column, isMissing, textAt } from "../../table/column.ts";
import { type CellNote, NO_RESULT } from "../cell-notes.ts";
import { type ColumnExpression, computedText, numberExpression } from "../column-expressions.ts";
import { type ColumnSpec, LARGEST_VALUE, specOf } from "../inputs.ts";
import { type ModelBase, modelBaseShape } from "../parts.ts";
import { asType } from "./cells.ts";
import type { TransformKind } from "./parts.ts";
import { columnSpecSchema } from "./rename.ts";

export interface FormulaInput extends ColumnSpec {
  /** Its name in the formulas, which stays when it is matched to a column of another name. */
  readonly reference: string;
}

export interface StoredFormula extends ColumnSpec {
  /** As it was typed. */
  readonly formula: string;
}

/** Adds a column for each formula, or replaces the column of its name. Later formulas see earlier ones. */
export interface ComputeModel extends Omit<ModelBase, "inputs"> {
  readonly kind: "compute";
  readonly inputs: readonly FormulaInput[];
  readonly keepsInputs: true;
  readonly outputs: readonly StoredFormula[];
}

type Formulas = Pick<ComputeModel, "inputs" | "outputs">;

function compiled({ inputs, outputs }: Formulas, read?: Scope["read"]): Formula[] {
  return compileFormulas(outputs, { columns: inputs.map((input) => ({ ...input, name: input.reference })), read });
}

/** A model is asked for its outputs again and again. */
const known = new WeakMap<Formulas, Formula[]>();

function formulasOf(model: Formulas): Formula[] {
  const formulas = known.get(model) ?? compiled(model);
  known.set(model, formulas);
  return formulas;
}

/** Of formulas with one name, the last makes the column. */
function lastOfEachName(formulas: readonly Formula[]): Formula[] {
  return [...new Map(formulas.map((formula) => [formula.name, formula])).values()];
}

function formulasFit(model: Formulas): boolean {
  try {
    return formulasOf(model).every(
      ({ name, type }, at) => name === model.outputs[at].name && type === model.outputs[at].type,
    );
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

const schema = z
  .strictObject({
    ...modelBaseShape,
    kind: z.literal("compute"),
    inputs: z.array(columnSpecSchema.extend({ reference: z.string() })),
    keepsInputs: z.literal(true),
    outputs: z.array(columnSpecSchema.extend({ formula: z.string() })).min(1),
  })
  .refine(
    ({ inputs }) => new Set(inputs.map(({ reference }) => reference)).size === inputs.length,
    "an input is repeated",
  )
  .refine(formulasFit, "its formulas do not lead from its inputs to its outputs");

/** The stored form of formulas that were compiled for these columns. */
export function storedFormulas(formulas: readonly Formula[], columns: readonly ColumnSpec[]): Formulas {
  const read = new Set(formulas.flatMap(({ reads }) => reads));
  return {
    inputs: columns
      .filter(({ name }) => read.has(name))
      .map((column) => ({ ...specOf(column), reference: column.name })),
    outputs: formulas.map((formula) => ({ ...specOf(formula), formula: formula.formula })),
  };
}

/** `sources` are the columns matched to the inputs. Whatever their types, they are read as the inputs were. */
export async function computeFormulas(
  model: Formulas,
  sources: readonly Column[],
  rowCount: number,
  pace: Pace,
): Promise<{ read: Column[]; computed: ComputedColumn[] }> {
  const read = model.inputs.map(({ reference, type, labels }, at) => ({
    ...asType(sources[at], type, labels),
    name: reference,
  }));
  return { read, computed: await computeColumns(lastOfEachName(formulasOf(model)), { columns: read, rowCount }, pace) };
}

/** A note for the rows that are left without a result, and one for those that have it all the same. */
function byOutcome(note: Omit<CellNote, "outcome">, results: readonly Column[]): CellNote[] {
  const isLost = (row: number): boolean => results.some((result) => isMissing(result, row));
  return [
    { ...note, rows: numbersWhere(note.rows, isLost), outcome: NO_RESULT },
    { ...note, rows: numbersWhere(note.rows, (row) => !isLost(row)), outcome: "taken as empty" },
  ];
}

const apply: TransformKind<ComputeModel>["apply"] = async (model, sources, pace, { columns, rowCount }) => {
  const { read, computed } = await computeFormulas(model, sources, rowCount, pace);
  const formulas = lastOfEachName(formulasOf(model));
  const ofInputs = sources.flatMap((column, at): CellNote[] => {
    const { reference, type } = model.inputs[at];
    const results = computed.filter((_, one) => formulas[one].reads.includes(reference)).map((one) => one.column);
    const gaps = indexesWhere(rowCount, (row) => isMissing(read[at], row));
    const [empty, unusable] = [true, false].map((isEmpty) =>
      numbersWhere(gaps, (row) => (textAt(column, row) === null) === isEmpty),
    );
    const fault = `not a usable ${type === "boolean" ? "yes or no" : type}`;
    // A formula that has a result for an empty cell was written for it.
    const [lost] = byOutcome({ code: "missing-input", column, rows: empty }, results);
    return [lost, ...byOutcome({ code: "missing-input", column, rows: unusable, fault }, results)];
  });
  const ofErrors = computed.flatMap(({ column, errors }) =>
    errors.flatMap(({ reason, rows }) => {
      return byOutcome({ code: "formula-errors", column, rows, fault: `its formula met ${ERRORS[reason]}` }, [column]);
    }),
  );
  const names = namesOf(columns);
  return {
    made: computed.map(({ column }) => ({ column, from: columns[indexOfName(names, column.name)] })),
    cellNotes: [...ofInputs, ...ofErrors],
  };
};

function narrow(model: ComputeModel, wanted: readonly ColumnSpec[]): ComputeModel {
  const [formulas, names] = [formulasOf(model), new Set(namesOf(wanted))];
  const asked = lastOfEachName(formulas).filter(({ name }) => names.has(name));
  const kept = new Set(asked.flatMap((formula) => [formulas.indexOf(formula), ...formula.uses]));
  const read = new Set(asked.flatMap(({ reads }) => reads));
  return {
    ...model,
    inputs: model.inputs.filter(({ reference }) => read.has(reference)),
    outputs: model.outputs.filter((_, at) => kept.has(at)),
  };
}

function toExpression(model: ComputeModel, sources: readonly ColumnExpression[]): ColumnExpression[] {
  const read = (at: number): Variable => {
    const [{ type }, source] = [model.inputs[at], sources[at]];
    if (type === "text") return source.text();
    return type === "date" ? source.number(type) : (source.anyNumber ?? source.number("number"));
  };
  return lastOfEachName(compiled(model, read)).map(({ name, type, value }) => {
    if (type === "text") return computedText(name, value);
    if (type !== "number") return numberExpression(name, value);
    const usable = named(`${name}, if usable`, either(holds(abs(value), ">", LARGEST_VALUE), null, value), [value]);
    return { ...numberExpression(name, usable), anyNumber: value };
  });
}

export const compute: TransformKind<ComputeModel> = {
  schema,
  replacesByName: true,
  apply,
  narrow,
  toExpression,
  outputs: (model) =>
    lastOfEachName(formulasOf(model)).map((formula) => ({
      ...specOf(formula),
      sources: namesOf(model.inputs.filter(({ reference }) => formula.reads.includes(reference))),
    })),
  rename: (model) => model,
  targetMeaning: ({ outputs }) => `values of the formula ${shortened(outputs[outputs.length - 1].formula.trim(), 80)}.`,
};
