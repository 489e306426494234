import type { Options } from "../../options/option.ts";
import { applies, type Unchecked } from "../../options/resolve.ts";
import type { Step } from "../../recipes/recipe.ts";
import { formOf, withValues } from "./methods.ts";

/** What a new form starts with, where a default would mislead a newcomer. */
export function proposedValues(options: Options): Unchecked {
  return Object.fromEntries(
    Object.entries(options).flatMap(([key, { proposed }]) => (proposed === undefined ? [] : [[key, proposed]])),
  );
}

/** Drops each proposal that a change has left without effect, so that nobody is warned of a value they never chose. */
export function withoutIdleProposals(step: Step, changed: string): Step {
  const { options, values } = formOf(step);
  const idle = Object.entries(options).filter(([key, option]) => {
    if (option.when?.option !== changed || values[key] === undefined || values[key] !== option.proposed) return false;
    return !applies(option, { [changed]: values[changed] ?? options[changed].default });
  });
  return withValues(step, Object.fromEntries(idle.map(([key]) => [key, undefined])));
}
