import { constant, constants, named, sum, times } from "../../expression/build.ts";
import type { Expression, ModelOutput, Variable } from "../../expression/graph.ts";
import { memberPositions } from "../../models/blend.ts";
import type { BlendModel, SingleModel } from "../../models/predictive.ts";
import { resultsFrom } from "./results.ts";

/** `resultsOf` gives a member's own results from its features. */
export function blendResults(
  blend: BlendModel,
  features: readonly Variable[],
  resultsOf: (member: SingleModel, features: readonly Variable[]) => readonly ModelOutput[],
): ModelOutput[] {
  const [{ target, members, limits }, positions] = [blend, memberPositions(blend)];
  const labels = members.map(({ model }, at) => `Member ${at + 1} (${model.method})`);
  const weights = constants("Blend", "Member", labels, [["Weight", members.map(({ weight }) => weight)]]);
  const limited = (value: Variable, label: string): Expression =>
    limits
      ? named(
          `${label}, within the limits`,
          { op: "min", terms: [limits[1], { op: "max", terms: [limits[0], value] }] },
          [value],
        )
      : value;
  const estimates = members.map(({ model }, at) => {
    const own = resultsOf(
      model,
      positions[at].map((position) => features[position]),
    );
    const wanted = own.filter(({ key }) =>
      "classes" in target ? key.startsWith("probability:") : key === "predicted",
    );
    return wanted.map(({ value }) => limited(value, labels[at]));
  });
  return resultsFrom(target, (index) => sum(estimates.map((own, at) => times(constant(weights, at), own[index]))));
}
