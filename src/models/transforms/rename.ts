import * as z from "zod";
import { COLUMN_TYPES } from "../../table/column.ts";
import type { ColumnSpec } from "../inputs.ts";
import { type ModelBase, modelBaseShape } from "../parts.ts";
import { columnByColumn, columnWise, type TransformKind, withFreeNames } from "./parts.ts";

export interface RenameModel extends Omit<ModelBase, "inputs"> {
  readonly kind: "rename";
  readonly inputs: readonly ColumnSpec[];
  /** One for each input, of its type. */
  readonly outputs: readonly ColumnSpec[];
}

export const columnSpecSchema = z.strictObject({
  name: z.string(),
  type: z.enum(COLUMN_TYPES),
  labels: z.tuple([z.string(), z.string()]).optional(),
});

const schema = z
  .strictObject({
    ...modelBaseShape,
    kind: z.literal("rename"),
    inputs: z.array(columnSpecSchema).min(1),
    outputs: z.array(columnSpecSchema),
  })
  .refine(
    ({ inputs, outputs }) =>
      outputs.length === inputs.length && inputs.every(({ type }, at) => outputs[at].type === type),
    "its outputs do not fit its inputs",
  );

export const rename: TransformKind<RenameModel> = {
  schema,
  ...columnWise<RenameModel>((output) => [output]),
  apply: ({ outputs }, sources, pace) =>
    columnByColumn(sources, pace, (source, at) => ({
      columns: [{ ...source, name: outputs[at].name }],
      cellNotes: [],
    })),
  rename: (model, freeName) => ({ ...model, outputs: withFreeNames(model.outputs, freeName) }),
  toExpression: (_, sources) => [...sources],
  keepsValues: true,
};
