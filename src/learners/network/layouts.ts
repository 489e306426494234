import { confusionMatrix, successRates } from "../../algorithms/accuracy.ts";
import { assignGroups } from "../../algorithms/split.ts";
import { gather, indexesWhere, spreadIndexes } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { type Pace, startStep } from "../../base/task.ts";
import { inParts, type Job, mostThreads, threadsFor } from "../../base/threads.ts";
import { counted } from "../../base/words.ts";
import { partOf } from "../../learning/assign-folds.ts";
import type { Sample } from "../../learning/prepare.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { atOriginalRate } from "../../models/classes.ts";
import type { Predictions } from "../../models/parts.ts";
import { Random } from "../../numeric/random.ts";
import { extent, sum } from "../../numeric/statistics.ts";
import { placeOf } from "../../table/table.ts";
import type { NetworkSettings } from "./options.ts";
import {
  errorOf,
  MOST_WEIGHTS,
  NetworkTrainer,
  type ScaledSample,
  sizesOf,
  squaredError,
  type TrainingSettings,
  trainingSettingsOf,
  weightCount,
} from "./trainer.ts";

const WIDTHS = [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40];

/** Up to half have one hidden layer. The rest have two, the second no wider than the first. */
function candidateLayouts(count: number): number[][] {
  const singles = spreadIndexes(WIDTHS.length, Math.ceil(count / 2)).map((at) => [WIDTHS[at]]);
  const pairs = WIDTHS.flatMap((first, at) => WIDTHS.slice(1, at + 1).map((second) => [first, second]));
  return [...singles, ...spreadIndexes(pairs.length, count - singles.length).map((at) => pairs[at])];
}

const HELD_SHARE = 0.2;

/** Where there are no validation rows, some training rows stand in for them. */
function withRowsHeldBack(data: TrainingData): TrainingData {
  const { rows, actual } = data.training;
  const held = Math.floor(rows.length * HELD_SHARE);
  if (held === 0) {
    const message = msg`Too few rows: --hidden auto holds rows back to compare layouts, and ${placeOf(data.table.source)} has only ${counted(rows.length, "usable training row")}. Give the sizes, as in --hidden 3.`;
    throw new Refusal("too-few-rows", message, "hidden");
  }
  if (data.groups) {
    const share = held / rows.length;
    const sets = assignGroups(gather(data.groups, rows), [1 - share, share], new Random(data.seed));
    const [training, validation] = [0, 1].map((set) =>
      partOf(
        data.training,
        indexesWhere(rows.length, (at) => sets[at] === set),
      ),
    );
    if (validation.rows.length > 0) return { ...data, training, validation };
  }
  const order = indexesWhere(rows.length);
  new Random(data.seed).shuffle(order);
  const sample = (picks: Uint32Array): Sample => ({ rows: picks.map((at) => rows[at]), actual: gather(actual, picks) });
  return { ...data, training: sample(order.subarray(held)), validation: sample(order.subarray(0, held)) };
}

function ratesOf({ target }: TrainingSettings, { actual }: ScaledSample, predictions: Predictions): [number?, number?] {
  if (!("classes" in target)) return [];
  const classes = Math.max(target.classes.levels.length, extent(actual)[1] + 1);
  const confusion = confusionMatrix(actual, atOriginalRate(target, predictions).predicted, classes);
  const { sensitivity, specificity } = successRates(confusion, target.success);
  return [sensitivity, specificity];
}

type LayoutErrors = Partial<Record<`${"training" | "validation"}${"Error" | "Sensitivity" | "Specificity"}`, number>>;

export interface LayoutResult extends LayoutErrors {
  readonly layout: readonly number[];
  /** Decides between equal error rates. */
  readonly squaredError?: number;
}

/** A layout that diverges has no measures. */
async function tryLayout(setup: TrainingSettings, layout: readonly number[], pace: Pace): Promise<LayoutResult> {
  const { training, validation = training } = setup;
  const trainer = new NetworkTrainer(setup, layout);
  for (let epoch = 0; epoch < setup.epochs; epoch++) {
    if (!(await trainer.runEpoch(() => pace(epoch / setup.epochs)))) return { layout };
  }
  const atEnd = (): Promise<void> => pace(1);
  const [fitted, predicted] = [await trainer.predict(training, atEnd), await trainer.predict(validation, atEnd)];
  const [trainingSensitivity, trainingSpecificity] = ratesOf(setup, training, fitted);
  const [validationSensitivity, validationSpecificity] = ratesOf(setup, validation, predicted);
  return {
    layout,
    trainingError: errorOf(setup, training, fitted),
    trainingSensitivity,
    trainingSpecificity,
    validationError: errorOf(setup, validation, predicted),
    validationSensitivity,
    validationSpecificity,
    squaredError: squaredError(validation, predicted),
  };
}

export const tryLayouts: Job<{ setup: TrainingSettings; layouts: readonly number[][] }, LayoutResult> = {
  name: "tryLayouts",
  start:
    ({ setup, layouts }) =>
    (at, pace) =>
      tryLayout(setup, layouts[at], pace),
};

const WEIGHTS_PER_MILLISECOND = 200_000;

function bestFirst(a: LayoutResult, b: LayoutResult): number {
  const by = (key: "validationError" | "squaredError"): number =>
    (a[key] ?? Number.MAX_VALUE) - (b[key] ?? Number.MAX_VALUE);
  return by("validationError") || by("squaredError");
}

/** The best first. */
export async function searchLayouts(data: TrainingData, settings: NetworkSettings): Promise<LayoutResult[]> {
  const setup = trainingSettingsOf(data.validation ? data : withRowsHeldBack(data), settings);
  const layouts = candidateLayouts(settings.layouts).filter(
    // The smallest always stays, so that there is a layout for `checkSize` to refuse.
    (layout, at) => at === 0 || weightCount(sizesOf(setup, layout)) <= MOST_WEIGHTS,
  );
  const pace = startStep(data.control, `Trying ${counted(layouts.length, "layout")}`);
  const trials: LayoutResult[] = [];
  const weights =
    sum(layouts.map((layout) => weightCount(sizesOf(setup, layout)))) * setup.outcomes.length * setup.epochs;
  const parts = {
    count: layouts.length,
    threads: threadsFor(mostThreads(data.control), weights / WEIGHTS_PER_MILLISECOND),
  };
  for await (const trial of inParts(tryLayouts, { setup, layouts }, parts, pace)) trials.push(trial);

  return trials.toSorted(bestFirst);
}
