import * as z from "zod";
import { commandName, msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { counted, groupThousands, quoted } from "../../base/words.ts";
import { either, equals, named } from "../../expression/build.ts";
import type { Categories } from "../../table/categories.ts";
import { categoryNotes, NO_RESULT } from "../cell-notes.ts";
import { type ColumnExpression, numberExpression } from "../column-expressions.ts";
import { evaluated } from "./evaluated.ts";
import {
  type CategoryInput,
  categoryTransformShape,
  columnWise,
  type TransformBase,
  type TransformKind,
} from "./parts.ts";

export interface DummiesModel extends TransformBase<CategoryInput> {
  readonly kind: "dummies";
  /** For each input, the name of each level's column. A base level has none. */
  readonly outputs: readonly { readonly names: readonly (string | null)[] }[];
}

const schema = z
  .strictObject({
    ...categoryTransformShape,
    kind: z.literal("dummies"),
    outputs: z.array(z.strictObject({ names: z.array(z.string().nullable()) })),
  })
  .refine(
    ({ inputs, outputs }) =>
      outputs.length === inputs.length &&
      inputs.every(({ categories }, at) => outputs[at].names.length === categories.levels.length),
    "its outputs do not fit its inputs",
  );

/** Two gigabytes. */
const MOST_CELLS = 250_000_000;

function checkSize({ inputs }: DummiesModel, rowCount: number): void {
  const counts = inputs.map(({ categories }) => categories.levels.length);
  const total = counts.reduce((sum, count) => sum + count);
  if (total * rowCount <= MOST_CELLS) return;
  const widest = counts.indexOf(counts.reduce((most, count) => Math.max(most, count)));
  const message = msg`${counted(total, "dummy", "dummies")} for ${counted(rowCount, "row")} would pass the limit of ${groupThousands(String(MOST_CELLS))} cells. ${quoted(inputs[widest].name)} has ${counted(counts[widest], "category", "categories")}: pool the rare ones first with ${commandName("transform reduce-categories")}, or use fewer rows.`;
  throw new Refusal("too-large", message);
}

function dummyExpressions(
  names: readonly (string | null)[],
  categories: Categories,
  source: ColumnExpression,
): ColumnExpression[] {
  // Where there is a base, a row of zeros would claim that an unseen category is that one.
  const position = source.position(categories, names.includes(null) ? null : 0);
  return names.flatMap((name, at) => {
    return name === null
      ? []
      : [numberExpression(name, named(name, either(equals(position, at + 1), 1, 0), [position]))];
  });
}

const parts = columnWise<DummiesModel>(({ names }) =>
  names.flatMap((name) => (name === null ? [] : { name, type: "number" })),
);

const toExpression: TransformKind<DummiesModel>["toExpression"] = ({ inputs, outputs }, sources) =>
  outputs.flatMap(({ names }, at) => dummyExpressions(names, inputs[at].categories, sources[at]));

const apply = evaluated<DummiesModel>({ ...parts, toExpression }, ({ outputs }, at, source, levels) =>
  categoryNotes(source, levels, outputs[at].names.includes(null) ? NO_RESULT : "given 0 in every dummy"),
);

export const dummies: TransformKind<DummiesModel> = {
  schema,
  ...parts,
  toExpression,
  apply(model, sources, pace, table) {
    checkSize(model, table.rowCount);
    return apply(model, sources, pace, table);
  },
  rename: (model, freeName) => ({
    ...model,
    outputs: model.outputs.map(({ names }) => ({
      names: names.map((name) => (name === null ? null : freeName(name))),
    })),
  }),
};
