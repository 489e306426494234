import * as z from "zod";
import { named, scaler } from "../../expression/build.ts";
import type { Scale } from "../../numeric/statistics.ts";
import { numberNotes, spelled } from "../cell-notes.ts";
import { numberExpression } from "../column-expressions.ts";
import { scaleShape } from "../scaling.ts";
import { evaluated } from "./evaluated.ts";
import {
  columnWise,
  type NumberInput,
  numberTransformShape,
  rangeSchema,
  type TransformBase,
  type TransformKind,
  type ValueRange,
} from "./parts.ts";

export interface Rescaling extends Scale {
  /** Without one, the column keeps the name of the column that it was made from. */
  readonly name?: string;
  readonly range: ValueRange;
}

export interface RescaleModel extends TransformBase<NumberInput> {
  readonly kind: "rescale";
  /** One for each input. */
  readonly outputs: readonly Rescaling[];
}

const schema = z
  .strictObject({
    ...numberTransformShape,
    kind: z.literal("rescale"),
    outputs: z.array(z.strictObject({ name: z.string().optional(), ...scaleShape, range: rangeSchema })),
  })
  .refine(({ inputs, outputs }) => outputs.length === inputs.length, "its outputs do not fit its inputs");

const parts = columnWise<RescaleModel>(({ name }, input) => [{ name: name ?? input, type: "number" }]);

const toExpression: TransformKind<RescaleModel>["toExpression"] = ({ inputs, outputs }, sources) => {
  const names = outputs.map(({ name }, at) => name ?? inputs[at].name);
  const scale = scaler("Rescaling", names, outputs);
  return names.map((name, at) => {
    const value = sources[at].number("number");
    return numberExpression(name, named(`${name}, rescaled`, scale(value, at), [value]));
  });
};

const apply = evaluated<RescaleModel>({ ...parts, toExpression }, ({ outputs }, at, source, values) =>
  numberNotes(source, values, outputs[at].range, "rescaled like the others"),
);

export const rescale: TransformKind<RescaleModel> = {
  schema,
  ...parts,
  toExpression,
  // An output without a name takes that of the column that its input was matched to.
  apply: (model, sources, ...rest) =>
    apply({ ...model, inputs: sources.map(({ name }) => ({ name, type: "number" })) }, sources, ...rest),
  rename(model, freeName) {
    const outputs = model.outputs.map((output, at) => {
      const name = freeName(output.name ?? model.inputs[at].name);
      return output.name === undefined && name === model.inputs[at].name ? output : { ...output, name };
    });
    return { ...model, outputs };
  },
  numbers: () => "measure",
  targetMeaning({ outputs: [{ center, scale }] }, isOnlyTransform) {
    const wayBack = ` To get those back, multiply a prediction by ${spelled(scale)} and add ${spelled(center)}.`;
    return `not in the original units.${isOnlyTransform ? wayBack : ""}`;
  },
};
