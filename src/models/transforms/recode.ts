import * as z from "zod";
import { constants, either, equals, named, pick } from "../../expression/build.ts";
import { levelLabels } from "../../table/categories.ts";
import { categoryNotes, NO_RESULT, spelled } from "../cell-notes.ts";
import { type ColumnExpression, numberExpression, textExpression } from "../column-expressions.ts";
import { evaluated } from "./evaluated.ts";
import {
  type CategoryInput,
  categoryTransformShape,
  columnWise,
  type TransformBase,
  type TransformKind,
  withFreeNames,
} from "./parts.ts";

export type Code = number | string;

export interface Recoding {
  readonly name: string;
  /** What each of the input's levels becomes: all numbers, or all texts. */
  readonly values: readonly Code[];
  /** What any other category becomes. Without this it is left empty. */
  readonly others?: Code;
}

/** Category scores and reduced categories both give each category a new value. */
export interface RecodeModel extends TransformBase<CategoryInput> {
  readonly kind: "recode";
  /** One for each input. */
  readonly outputs: readonly Recoding[];
}

const recodingSchema = z.union([
  z.strictObject({ name: z.string(), values: z.array(z.number()), others: z.number().optional() }),
  z.strictObject({ name: z.string(), values: z.array(z.string()), others: z.string().optional() }),
]);

const schema = z
  .strictObject({ ...categoryTransformShape, kind: z.literal("recode"), outputs: z.array(recodingSchema) })
  .refine(
    ({ inputs, outputs }) =>
      outputs.length === inputs.length &&
      inputs.every(({ categories }, at) => outputs[at].values.length === categories.levels.length),
    "its outputs do not fit its inputs",
  );

function recodedExpression(
  { name, values, others }: Recoding,
  { categories }: CategoryInput,
  source: ColumnExpression,
): ColumnExpression {
  const position = source.position(categories, others === undefined ? null : 0);
  const texts = [...new Set([...values, others].filter((code) => typeof code === "string"))];
  const places = new Map(texts.map((text, at) => [text, at + 1]));
  const numberFor = (code: Code): number => (typeof code === "number" ? code : (places.get(code) ?? NaN));
  const column = [texts.length > 0 ? "Group" : "Becomes", values.map(numberFor)] as const;
  const known = pick(position, constants(name, "Category", levelLabels(categories), [column]));
  const definition = others === undefined ? known : either(equals(position, 0), numberFor(others), known);
  const value = named(name, definition, [position]);
  return texts.length > 0 ? textExpression(name, value, texts) : numberExpression(name, value);
}

const parts = columnWise<RecodeModel>(({ name, values }) => [
  { name, type: typeof values[0] === "number" ? "number" : "text" },
]);

const toExpression: TransformKind<RecodeModel>["toExpression"] = ({ inputs, outputs }, sources) =>
  outputs.map((one, at) => recodedExpression(one, inputs[at], sources[at]));

export const recode: TransformKind<RecodeModel> = {
  schema,
  ...parts,
  toExpression,
  apply: evaluated<RecodeModel>({ ...parts, toExpression }, ({ outputs }, at, source, levels) => {
    const { others } = outputs[at];
    return categoryNotes(source, levels, others === undefined ? NO_RESULT : `put in group ${spelled(others)}`);
  }),
  rename: (model, freeName) => ({ ...model, outputs: withFreeNames(model.outputs, freeName) }),
};
