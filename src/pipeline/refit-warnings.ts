import { commandName, listedTexts, msg } from "../base/message.ts";
import { type Warning, warning } from "../base/problems.ts";
import { listed, quoted } from "../base/words.ts";
import { isTransform } from "../models/transforms/kinds.ts";
import { findColumn, ROW_ID, type Table } from "../table/table.ts";
import type { LineageStep } from "./lineage.ts";

const MAY_FLATTER = "If the held-out rows had a part in that, and above all their target, the errors are too small.";
const USE_A_RECIPE = "To have them fitted again, run them as steps of one recipe.";

export function notRefittedWarnings(names: readonly string[], ranElsewhere: boolean): Warning[] {
  if (names.length === 0) return [];
  const message = msg`Cross-validation could not fit the earlier ${listedTexts([...new Set(names)].map(commandName))} again in each fold. ${MAY_FLATTER}${ranElsewhere ? ` ${USE_A_RECIPE}` : ""}`;
  return [warning("steps-not-refitted", message)];
}

/** The names that fitted steps give their columns. */
const FITTED_NAME = /^(Predicted |Probability of |Binned_)|^(PC\d+|Cluster(_\d+)?)$|_CatNo$/;

/** A file does not record its steps. `Row ID` shows that a command wrote it, and a pipe or a name that one was fitted. */
export function unknownStepWarnings(origin: Table, needed: ReadonlySet<string>): Warning[] {
  if (!findColumn(origin, ROW_ID)) return [];
  const names = origin.columns.map(({ name }) => name).filter((name) => needed.has(name) && FITTED_NAME.test(name));
  if (names.length === 0 && origin.source?.name !== "standard input") return [];
  const what = names.length > 0 ? listed(names, { most: 3 }) : "The data";
  const message = `${what} came from earlier commands, which cross-validation cannot fit again in each fold. ${MAY_FLATTER} ${USE_A_RECIPE}`;
  return [warning("steps-not-refitted", message)];
}

/** The columns in which a learner compares each row's prediction with its target. */
const ERROR_NAME = /^(Residual|Misclassified)(_\d+)?$/;

/**
 * Inputs that an earlier model made from each row's own target. No refitting hides that from a held-out row. Those that
 * a transform made are found when the pipeline is put together.
 */
export function ownTargetWarnings({ method, model }: LineageStep, made: readonly string[], target: string): Warning[] {
  if (!model || isTransform(model) || method === "score") return [];
  const isOfTarget = "target" in model && model.target.name === target;
  const readsTarget = model.inputs.some(({ name }) => name === target);
  const names = made.filter((name) => readsTarget || (isOfTarget && ERROR_NAME.test(name)));
  if (names.length === 0) return [];
  const message = msg`The earlier ${commandName(method)} made ${listed(names.map(quoted))} from each row's own ${target}, so the model is given the answer, and its errors are too small. Leave ${names.length === 1 ? "it" : "them"} out with --exclude.`;
  return [warning("target-leak", message, { options: { exclude: names } })];
}
