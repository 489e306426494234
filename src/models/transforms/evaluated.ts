import { gather, numbersFrom } from "../../base/arrays.ts";
import { either, equals, named } from "../../expression/build.ts";
import { computeColumns } from "../../expression/evaluate/columns.ts";
import { levelIndexes } from "../../table/categories.ts";
import { type Column, numberColumn, takeCells, textAt } from "../../table/column.ts";
import type { CellNote } from "../cell-notes.ts";
import { type ColumnExpression, numberExpression } from "../column-expressions.ts";
import { encodeInput } from "../encoding.ts";
import type { CategoryInput, MadeColumn, NumberInput, TransformBase, TransformKind } from "./parts.ts";

type Input = NumberInput | CategoryInput;

const levelCountOf = (input: Input): number => (input.type === "category" ? input.categories.levels.length : Infinity);

/** An input whose numbers, or whose categories' positions, are in the evaluator's column of this key. */
function expressionOf(input: Input, key: string): ColumnExpression {
  const value = named(input.name, { op: "column", name: key, type: "number" });
  const ofNumbers = numberExpression(input.name, value);
  if (input.type === "number") return ofNumbers;
  const known = named(input.name, either(equals(value, 0), null, value), [value]);
  return { ...ofNumbers, position: (_, unseen) => (unseen === 0 ? value : known) };
}

/** All that a category's position can be: missing, 0 if it is unseen, and from 1 up. The last repeats to this length. */
const allPositions = (levelCount: number, length: number): Float64Array =>
  numbersFrom(length, (at) => (at === 0 ? NaN : Math.min(at - 1, levelCount)));

/** Each row's place in `allPositions`. */
function placesOf(levels: Float64Array, source: Column): Uint32Array {
  const places = new Uint32Array(levels.length);
  for (let row = 0; row < levels.length; row++)
    places[row] = levels[row] >= 0 ? levels[row] + 2 : textAt(source, row) === null ? 0 : 1;
  return places;
}

/**
 * A kind's `apply`, which evaluates the expressions that the exports print. Each output has one source. `notesOn` is given an input's numbers, or
 * the indexes of its categories.
 */
export function evaluated<M extends TransformBase<Input>>(
  kind: Pick<TransformKind<M>, "outputs" | "toExpression">,
  notesOn: (model: M, at: number, source: Column, values: Float64Array) => CellNote[],
): TransformKind<M>["apply"] {
  return async (model, sources, pace, { rowCount }) => {
    const { inputs } = model;
    const placeCount = inputs.reduce((most, input) => Math.max(most, levelCountOf(input) + 2), 0);
    // Categories are evaluated once each, and the rows then take their results.
    const isByLevel = placeCount < rowCount;
    const [columns, cellNotes, places] = [new Array<Column>(), new Array<CellNote>(), new Array<Uint32Array>()];
    for (const [at, input] of inputs.entries()) {
      const source = sources[at];
      let values = input.type === "number" ? encodeInput(input, source) : levelIndexes(input.categories, source);
      cellNotes.push(...notesOn(model, at, source, values));
      if (input.type === "category") {
        places[at] = placesOf(values, source);
        const count = levelCountOf(input);
        values = isByLevel ? allPositions(count, placeCount) : gather(allPositions(count, count + 2), places[at]);
      }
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
    const computed = await computeColumns(definitions, { columns, rowCount: isByLevel ? placeCount : rowCount }, pace);
    const inputOf = new Map(inputs.map(({ name }, at) => [name, at]));
    const madeColumns: MadeColumn[] = [];
    for (const [at, { column }] of computed.entries()) {
      const input = inputOf.get(outputs[at].sources[0]) ?? 0;
      madeColumns.push({ column: isByLevel ? takeCells(column, places[input]) : column, from: sources[input] });
      await pace((at + 1) / computed.length);
    }
    return { made: madeColumns, cellNotes };
  };
}
