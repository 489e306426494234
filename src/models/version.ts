import type { Model } from "./model.ts";
import { isPredictive } from "./predictive.ts";

const FORMAT_2_KINDS = ["blend", "forecast", "compute", "rename", "lookup"];
const FORMAT_2_INPUT_FIELDS = ["label", "fill", "lookup", "from"];

function needsFormat2(model: Model): boolean {
  if ("spellings" in model || "reshapedBy" in model || FORMAT_2_KINDS.includes(model.kind)) return true;
  if (model.kind === "pipeline") return [...model.transforms, model.final].some(needsFormat2);
  if (isPredictive(model) && "log" in model.target) return true;
  if (model.kind === "linear" && (!model.intervals || model.intervals.absorbed)) return true;
  if ((model.kind === "linear" || model.kind === "logistic") && model.terms.some(({ times }) => times)) return true;
  // Trees have version 2 fields exactly when their inputs have a fill.
  return isPredictive(model) && model.inputs.some((input) => FORMAT_2_INPUT_FIELDS.some((field) => field in input));
}

/** The model with the lowest version that can hold it, so that older releases open all that they can score. */
export function stamped<M extends Model>(model: M): M {
  const format = needsFormat2(model) ? 2 : 1;
  return format === model.format ? model : { ...model, format };
}
