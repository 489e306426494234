import { startStep } from "../../base/task.ts";
import { type Stage, stageSteps } from "../../learning/early-stopping.ts";
import type { GridScope, ParameterSet } from "../../learning/learner.ts";
import type { Sample } from "../../learning/prepare.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import type { NetworkSettings } from "./options.ts";
import { NetworkTrainer, trainingSettingsOf } from "./trainer.ts";

const LAYOUTS = { quick: [[8]], normal: [[16]], thorough: [[8], [32], [32, 16]] };
const EPOCHS = { least: 8, most: 300 };
/** A network seldom wins, so it gets less than the boosters do. */
const BUDGET_SHARE = 0.6;
const WEIGHTS_PER_MILLISECOND = 250_000;

/** Small steps and early stopping, which suit more tables than the textbook's defaults do. */
export function networkGrid({ rows, terms, classes, effort, budget }: GridScope): ParameterSet[] {
  const output = classes > 0 ? { cost: "maximum-likelihood" } : { outputTransfer: "linear" };
  return LAYOUTS[effort].map((hidden) => {
    const weights = [...hidden, classes || 1].reduce(
      (total, size, at) => total + size * (hidden[at - 1] ?? terms),
      150,
    );
    const each = (rows * weights) / WEIGHTS_PER_MILLISECOND;
    const epochs = Math.max(EPOCHS.least, Math.min(EPOCHS.most, Math.floor((BUDGET_SHARE * budget) / each)));
    const options = { hidden, hiddenTransfer: "tanh", ...output, epochs, step: 0.005, tolerance: 0 };
    return { options, work: epochs * each };
  });
}

/** The held-out rows' predictions after more and more epochs, until the weights diverge. */
export async function* networkStages(
  data: TrainingData,
  settings: NetworkSettings,
  held: Sample,
): AsyncGenerator<Stage> {
  const [setup, pace] = [
    trainingSettingsOf({ ...data, validation: held }, settings),
    startStep(data.control, "Training the network"),
  ];
  if (settings.hidden === "auto" || !setup.validation) return;
  const trainer = new NetworkTrainer(setup, settings.hidden);
  let trained = 0;
  for (const steps of stageSteps(3, settings.epochs)) {
    for (; trained < steps; trained++) if (!(await trainer.runEpoch(pace))) return;
    const { predicted, probabilities } = await trainer.predict(setup.validation, pace);
    yield { steps, predictions: { predicted, probabilities } };
  }
}
