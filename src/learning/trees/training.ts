import { type CodedInput, codeInputs, type SplitLimits, type TreeInput } from "../../algorithms/trees/inputs.ts";
import type { Response } from "../../algorithms/trees/search.ts";
import { msg } from "../../base/message.ts";
import { Refusal, type Warning, warning } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import type { Sample } from "../prepare.ts";
import type { TrainingData } from "../training-data.ts";

export function treeInputsOf({ inputs, features }: TrainingData): TreeInput[] {
  return inputs.map((input, at) => ({
    values: features[at],
    levelCount: input.type === "category" ? input.categories.levels.length : undefined,
  }));
}

export function sortInputs(data: TrainingData, limits: SplitLimits, into?: Int32Array): Promise<CodedInput[]> {
  const pace = startStep(data.control, "Sorting the inputs");
  return codeInputs(treeInputsOf(data), data.training.rows, limits, pace, into);
}

export function responseOf({ target, training }: TrainingData): Response {
  return { actual: training.actual, classCount: "classes" in target ? target.classes.levels.length : undefined };
}

/**
 * After oversampling, the validation rows are weighted to the training rows' mix of classes. Otherwise a model
 * that never predicts the rare class would seem the best.
 */
export function weightedValidation({ target, validation }: TrainingData): Sample | undefined {
  if (!validation || !("classes" in target) || !target.oversampled) return validation;
  const {
    success,
    oversampled: { trainingRate },
  } = target;
  const rate = validation.actual.filter((actual) => actual === success).length / validation.rows.length;
  const weights = validation.actual.map((actual) =>
    actual === success ? trainingRate / rate : (1 - trainingRate) / (1 - rate),
  );
  return { ...validation, weights };
}

export const WEIGHTED_NOTE = "Validation rows are weighted to the training rows' mix of classes.";

export function noSplitWarning({ training }: TrainingData): Warning {
  const message = msg`No split of the ${counted(training.rows.length, "training row")} helps within the limits of --min-leaf and --max-depth, so the model predicts the same for every record. Try a lower --min-leaf, or other inputs.`;
  return warning("no-split", message);
}

/** A number below 1 is a share of the inputs. */
export function countInputsPerSplit({ inputs }: TrainingData, wanted: number | "all"): number {
  if (wanted === "all") return inputs.length;
  if (wanted < 1) return Math.ceil(wanted * inputs.length);
  if (wanted <= inputs.length) return wanted;
  const message = msg`--inputs-per-split is ${wanted}, but the model has only ${counted(inputs.length, "input")}. Give a smaller number, or all.`;
  throw new Refusal("bad-option", message, "inputsPerSplit");
}

/** JavaScript cannot hold the text of a much larger model, so it could be neither saved nor read. */
const MOST_STORED_NUMBERS = 50_000_000;

/** Besides a leaf's values. */
const NUMBERS_IN_NODE = { drop: 4, use: 6 };

/** Refuses an ensemble as soon as the trees so far show that all of them would be too large. */
export function checkEnsembleSize(
  { missing }: TrainingData,
  decisionNodes: number,
  width: number,
  grown: number,
  wanted: number,
): void {
  const expected = Math.round((decisionNodes / grown) * wanted);
  const most = Math.floor(MOST_STORED_NUMBERS / (NUMBERS_IN_NODE[missing] + width));
  if (expected <= most) return;
  const message = msg`${counted(wanted, "tree")} would have about ${counted(expected, "decision node")}, and this model can store at most ${counted(most, "decision node")}. Raise --min-leaf, or lower --trees or --max-depth.`;
  throw new Refusal("model-too-large", message, "trees");
}
