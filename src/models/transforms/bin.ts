import * as z from "zod";
import { constant, constants, named } from "../../expression/build.ts";
import type { Case, Variable } from "../../expression/graph.ts";
import { numbersLike } from "../../report/sections.ts";
import { numberNotes } from "../cell-notes.ts";
import { type ColumnExpression, numberExpression } from "../column-expressions.ts";
import { evaluated } from "./evaluated.ts";
import {
  columnWise,
  type NumberInput,
  numberTransformShape,
  type TransformBase,
  type TransformKind,
  withFreeNames,
} from "./parts.ts";

export interface Binning {
  readonly name: string;
  /** The lower edge of each bin, which belongs to it, and then the greatest training value. */
  readonly edges: readonly number[];
  /** What each bin is written as. */
  readonly labels: readonly number[];
}

export interface BinModel extends TransformBase<NumberInput> {
  readonly kind: "bin";
  /** One for each input. */
  readonly outputs: readonly Binning[];
}

const binningSchema = z
  .strictObject({ name: z.string(), edges: z.array(z.number()), labels: z.array(z.number()).min(1) })
  .refine(({ edges, labels }) => edges.length === labels.length + 1, "its edges do not fit its labels")
  .refine(({ edges }) => edges.every((edge, at) => at === 0 || edge >= edges[at - 1]), "its edges are out of order");

const schema = z
  .strictObject({ ...numberTransformShape, kind: z.literal("bin"), outputs: z.array(binningSchema) })
  .refine(({ inputs, outputs }) => outputs.length === inputs.length, "its outputs do not fit its inputs");

function binExpression({ name, edges, labels }: Binning, value: Variable): ColumnExpression {
  const rows = labels.map((_, at) => String(at + 1));
  const table = constants(`Bins of ${value.name}`, "Bin", rows, [
    ["From", edges.slice(0, -1)],
    ["Written as", labels],
  ]);
  const branches = labels.slice(1).map((_, at): Case => {
    return { when: { test: "<", left: value, right: constant(table, at + 1) }, gives: constant(table, at, 1) };
  });
  const otherwise = constant(table, labels.length - 1, 1);
  return numberExpression(name, named(name, { op: "choose", branches, otherwise }, [value]));
}

const parts = columnWise<BinModel>(({ name }) => [{ name, type: "number" }]);

const toExpression: TransformKind<BinModel>["toExpression"] = ({ outputs }, sources) =>
  outputs.map((one, at) => binExpression(one, sources[at].number("number")));

export const bin: TransformKind<BinModel> = {
  schema,
  ...parts,
  toExpression,
  apply: evaluated<BinModel>({ ...parts, toExpression }, ({ outputs }, at, source, values) => {
    const { edges } = outputs[at];
    return numberNotes(source, values, [edges[0], edges[edges.length - 1]], "put in the nearest bin");
  }),
  rename: (model, freeName) => ({ ...model, outputs: withFreeNames(model.outputs, freeName) }),
  numbers: ({ outputs }) => numbersLike(outputs.flatMap(({ labels }) => labels)),
  targetMeaning: () => "bins, not amounts.",
};
