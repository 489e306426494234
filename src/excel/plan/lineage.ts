import type { Step } from "../../recipes/recipe.ts";
import type { StepRequest } from "../../workbench/engine/work.ts";

/** The step, the one whose rows it works on, and so on back to the one that read them. */
export function lineOf({ work, stepId }: StepRequest): Step[] {
  const step = work.recipe.steps.find(({ id }) => id === stepId);
  if (!step) return [];
  // A fit that also scores new records gives those as its table.
  const from = "method" in step ? (step.options.score ?? step.from) : undefined;
  return typeof from === "string" ? [step, ...lineOf({ work, stepId: from })] : [step];
}

/** Whether a step treats missing values, in cells that no earlier step has changed in any other way. */
export function canFillInPlace(request: StepRequest): boolean {
  const methods = lineOf(request).flatMap((step) => ("method" in step ? step.method : []));
  return (
    methods[0] === "transform missing" && methods.every((one) => /^(transform missing|partition|sample)/.test(one))
  );
}

/** False once a step, such as a group or a pivot, has made other rows of those that were read. */
export function hasSheetRows(request: StepRequest): boolean {
  const isRemade = (step: Step): boolean =>
    "method" in step && /^shape (group|pivot|unpivot|append)$/.test(step.method) && step.options.keepRows !== true;
  return !lineOf(request).some(isRemade);
}
