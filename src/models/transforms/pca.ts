import * as z from "zod";
import { indexesWhere } from "../../base/arrays.ts";
import { constant, constants, named, scaler, sum, times } from "../../expression/build.ts";
import type { Expression } from "../../expression/graph.ts";
import { forEachBlock, type RowSource } from "../../numeric/blocks.ts";
import { multiplyBlock } from "../../numeric/kernels/algebra.ts";
import type { Scale } from "../../numeric/statistics.ts";
import { numberColumn } from "../../table/column.ts";
import { numberNotes, withoutRows } from "../cell-notes.ts";
import { type ColumnExpression, numberExpression } from "../column-expressions.ts";
import { encodeInput } from "../encoding.ts";
import type { Features } from "../inputs.ts";
import { scaleShape } from "../scaling.ts";
import {
  type NumberInput,
  numberTransformShape,
  rangeSchema,
  type TransformBase,
  type TransformKind,
  type ValueRange,
  withFreeNames,
} from "./parts.ts";

export interface PcaModel extends TransformBase<NumberInput> {
  readonly kind: "pca";
  /** One for each input. */
  readonly scales: readonly (Scale & { readonly range: ValueRange })[];
  /** A score is the sum of the scaled inputs times these loadings. */
  readonly components: readonly { readonly name: string; readonly loadings: readonly number[] }[];
}

const schema = z
  .strictObject({
    ...numberTransformShape,
    kind: z.literal("pca"),
    scales: z.array(z.strictObject({ ...scaleShape, range: rangeSchema })),
    components: z.array(z.strictObject({ name: z.string(), loadings: z.array(z.number()) })).min(1),
  })
  .refine(({ inputs, scales }) => scales.length === inputs.length, "its scales do not fit its inputs")
  .refine(
    ({ inputs, components }) => components.every(({ loadings }) => loadings.length === inputs.length),
    "its loadings do not fit its inputs",
  );

export function scaledRows(scales: readonly Scale[], features: Features, rows: Uint32Array): RowSource {
  return {
    rows: rows.length,
    columns: scales.length,
    read(start: number, count: number, values: Float64Array): void {
      scales.forEach(({ center, scale }, column) => {
        const feature = features[column];
        for (let at = 0; at < count; at++) values[column * count + at] = (feature[rows[start + at]] - center) / scale;
      });
    },
  };
}

/** Not evaluated from `toExpression`: the kernel that multiplies matrices is several times faster. */
const apply: TransformKind<PcaModel>["apply"] = async (model, sources, pace, { rowCount }) => {
  const { inputs, scales, components } = model;
  const features = inputs.map((input, at) => encodeInput(input, sources[at]));
  const scores = components.map(() => new Float64Array(rowCount));
  await forEachBlock(scaledRows(scales, features, indexesWhere(rowCount)), pace, (block) => {
    components.forEach(({ loadings }, at) => multiplyBlock(block, loadings, scores[at].subarray(block.start)));
  });
  const cellNotes = sources.flatMap((source, at) => {
    return numberNotes(source, features[at], scales[at].range, "scored like the others");
  });
  // A missing input empties every score, even one in which it has a loading of zero.
  const hasGap = new Uint8Array(rowCount);
  for (const { rows } of cellNotes.filter(({ code }) => code === "missing-input"))
    for (const row of rows) hasGap[row] = 1;
  const gaps = indexesWhere(rowCount, (row) => hasGap[row] === 1);
  for (const values of scores) for (const row of gaps) values[row] = NaN;
  return {
    made: components.map(({ name }, at) => ({ column: numberColumn(name, scores[at]) })),
    cellNotes: withoutRows(cellNotes, hasGap, "missing-input"),
  };
};

function toExpression(model: PcaModel, sources: readonly ColumnExpression[]): ColumnExpression[] {
  const names = model.inputs.map(({ name }) => name);
  const scale = scaler("Scales for the components", names, model.scales);
  const scaled = sources.map((source, at) => {
    const value = source.number("number");
    return named(`${names[at]}, scaled`, scale(value, at), [value]);
  });
  const columns = model.components.map(({ name, loadings }) => [name, loadings] as const);
  const table = constants("Loadings", "Input", names, columns);
  const isWhole = named("Components can be scored", 1, scaled);
  return model.components.map(({ name }, column) => {
    const score: Expression = sum(scaled.map((value, row) => times(constant(table, row, column), value)));
    return numberExpression(name, named(name, score, [isWhole]));
  });
}

export const pca: TransformKind<PcaModel> = {
  schema,
  apply,
  toExpression,
  outputs: ({ inputs, components }) =>
    components.map(({ name }) => ({ name, type: "number", sources: inputs.map((input) => input.name) })),
  narrow: (model, wanted) => ({
    ...model,
    components: model.components.filter(({ name }) => wanted.some((column) => column.name === name)),
  }),
  rename: (model, freeName) => ({ ...model, components: withFreeNames(model.components, freeName) }),
  numbers: () => "measure",
};
