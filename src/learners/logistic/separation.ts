import type { Separation } from "../../algorithms/logistic.ts";
import { gather, indicatorOf } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { listed } from "../../base/words.ts";
import { classRanges } from "../../learning/input-checks.ts";
import type { TrainingRows } from "../../learning/regression/design.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { labelOfInput } from "../../models/inputs.ts";
import type { ClassTarget } from "../../models/parts.ts";
import { factorsOf, type Term } from "../../models/terms.ts";
import { levelLabels } from "../../table/categories.ts";

/** How the input separates the classes without help from the others, or undefined if it does not. */
function separatesAlone(
  { inputs, features, training, target }: TrainingData<ClassTarget>,
  at: number,
): string | undefined {
  const [input, values, classes] = [inputs[at], gather(features[at], training.rows), target.classes.levels];
  if (input.type !== "category") {
    const setsApart = (_: unknown, index: number): boolean => {
      const [lower, upper] = classRanges(values, indicatorOf(training.actual, index));
      return lower[1] <= upper[0];
    };
    return classes.some(setsApart) ? labelOfInput(input) : undefined;
  }
  const classesOfLevel = input.categories.levels.map(() => new Set<number>());
  values.forEach((level, row) => classesOfLevel[level].add(training.actual[row]));
  const lacking = levelLabels(input.categories).filter((_, level) => classesOfLevel[level].size < classes.length);
  return lacking.length > 0 ? `${input.name} (at ${listed(lacking, { most: 4 })})` : undefined;
}

export function separationWarning(
  { data, inputs, target }: TrainingRows<ClassTarget>,
  terms: readonly Term[],
  { complete, columns }: Separation,
): Warning {
  const involved = [...new Set(columns.flatMap((column) => factorsOf(terms[column]).map(({ input }) => input)))];
  const alone = involved.flatMap((input) => (data && separatesAlone(data, input)) ?? []);
  const together = `${data ? "a combination" : "one or more"} of ${listed(involved.map((input) => labelOfInput(inputs[input])))}`;
  // Among more classes, an input that sets one apart does not tell the others.
  const cause = alone.length > 0 && !(complete && target.classes.levels.length > 2) ? listed(alone) : together;
  const affected = complete ? "any term" : listed(columns.map((column) => terms[column].name));
  const certain =
    target.classes.levels.length > 2 && !complete
      ? `a class of ${target.name} is ruled in or out with certainty by`
      : `${target.name} follows with certainty from`;
  const message = msg`${complete ? "Complete" : "Partial"} separation: ${certain} ${cause} in ${complete ? "all" : "some"} training rows. There is no finite estimate, and so no p-value, for ${affected}. Leave the input out, merge its rare categories, ${data ? msg`add rows, or add --penalty ridge` : "or add rows"}.`;
  return warning("separation", message);
}
