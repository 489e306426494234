import { either, equals, named } from "../../expression/build.ts";
import { computeColumns } from "../../expression/evaluate/columns.ts";
import { levelIndexes } from "../../table/categories.ts";
import { type Column, numberColumn, textAt } from "../../table/column.ts";
import type { CellNote } from "../cell-notes.ts";
import { type ColumnExpression, numberExpression } from "../column-expressions.ts";
import { encodeInput } from "../encoding.ts";
import type { CategoryInput, NumberInput, TransformBase, TransformKind } from "./parts.ts";

type Input = NumberInput | CategoryInput;

/** An input whose numbers, or whose categories' positions, are in the evaluator's column of this key. */
function expressionOf(input: Input, key: string): ColumnExpression {
  const value = named(input.name, { op: "column", name: key, type: "number" });
  const ofNumbers = numberExpression(input.name, value);
  if (input.type === "number") return ofNumbers;
  const known = named(input.name, either(equals(value, 0), null, value), [value]);
  return { ...ofNumbers, position: (_, unseen) => (unseen === 0 ? value : known) };
}

/** In place. Positions count from 1, and an unseen category is 0. */
function toPositions(levels: Float64Array, source: Column): void {
  for (let row = 0; row < levels.length; row++)
    levels[row] = levels[row] >= 0 ? levels[row] + 1 : textAt(source, row) === null ? NaN : 0;
}

/**
 * A kind's `apply`, which evaluates the expressions that the exports print. `notesOn` is given an input's numbers, or
 * the indexes of its categories.
 */
export function evaluated<M extends TransformBase<Input>>(
  kind: Pick<TransformKind<M>, "outputs" | "toExpression">,
  notesOn: (model: M, at: number, source: Column, values: Float64Array) => CellNote[],
): TransformKind<M>["apply"] {
  return async (model, sources, pace, { rowCount }) => {
    const [columns, cellNotes] = [new Array<Column>(), new Array<CellNote>()];
    for (const [at, input] of model.inputs.entries()) {
      const source = sources[at];
      const values = input.type === "number" ? encodeInput(input, source) : levelIndexes(input.categories, source);
      cellNotes.push(...notesOn(model, at, source, values));
      if (input.type === "category") toPositions(values, source);
      columns.push(numberColumn(String(at), values));
      await pace(0);
    }
    const outputs = kind.outputs(model);
    const made = kind.toExpression(
      model,
      model.inputs.map((input, at) => expressionOf(input, String(at))),
    );
    const definitions = outputs.map(({ name, type }, at) => {
      return { name, type, value: type === "text" ? made[at].text() : made[at].number("number") };
    });
    const computed = await computeColumns(definitions, { columns, rowCount }, pace);
    const sourceOf = new Map(model.inputs.map(({ name }, at) => [name, sources[at]]));
    return {
      made: computed.map(({ column }, at) => ({ column, from: sourceOf.get(outputs[at].sources[0]) })),
      cellNotes,
    };
  };
}
