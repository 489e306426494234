import { Refusal } from "../../base/problems.ts";
import type { Option } from "../../options/option.ts";
import type { Step } from "../../recipes/recipe.ts";
import { findMethod, formOf, labelOf } from "../project/methods.ts";

/** Validates a value, as far as that is possible without the data. */
export function faultOf(option: Option, value: unknown): string | undefined {
  const { kind, schema, expects } = option.value;
  if (value === undefined || kind === "table" || kind === "model") return undefined;
  return schema.safeParse(value).success ? undefined : `This must be ${expects}.`;
}

/** The first field that keeps the step from running. */
export function firstProblem(step: Step): Refusal | undefined {
  const { options, values } = formOf(step);
  for (const [key, option] of Object.entries(options)) {
    const isLacking = option.need === "required" && values[key] === undefined;
    const fault = isLacking ? `${labelOf(key, option)} is needed.` : faultOf(option, values[key]);
    if (fault) return new Refusal("bad-option", fault, key);
  }
  const lacksData = "method" in step && step.from === undefined && !findMethod(step)?.mayLackInput;
  return lacksData ? new Refusal("no-table", "Choose the data to work on.") : undefined;
}
