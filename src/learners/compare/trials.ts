import type { Text } from "../../base/message.ts";
import { detailOf, Refusal } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import type { Job } from "../../base/threads.ts";
import { isBetter, type MeasuredStage, type Stage, untilNoBetter } from "../../learning/early-stopping.ts";
import { encodeColumns } from "../../learning/encode/encode.ts";
import { fittingOf, type LearnerFit } from "../../learning/fit-learner.ts";
import { type Fit, type Learner, optionsOf, taskOf } from "../../learning/learner.ts";
import { inOriginalUnits, onLogScale } from "../../learning/log-target.ts";
import { refuseNoInputs, type Sample } from "../../learning/prepare.ts";
import { predictSample, type RawData, type TrainingData } from "../../learning/training-data.ts";
import type { PlainPredictions } from "../../models/parts.ts";
import { resolveOptions, type Unchecked } from "../../options/resolve.ts";
import { LEARNERS } from "../all.ts";
import { meanLoss } from "./held-out.ts";

/** A fit's rows, as plain data that another thread can be sent. */
export interface TrialRows {
  readonly data: Omit<RawData, "control" | "refit">;
  /** The rows to predict. */
  readonly samples: readonly Sample[];
}

/** One fit of one candidate. */
export interface Trial {
  readonly method: string;
  readonly options: Unchecked;
  /** A position among the job's `rows`. */
  readonly rows: number;
  /**
   * `stages` measures the smaller models on the way, and `best stage` keeps only the best of them. These and `fold`
   * leave the predictions of a logarithm as they are. `final` gives the model as its own command would.
   */
  readonly kind: "stages" | "best stage" | "fold" | "final";
  readonly keepsModel?: boolean;
  /** For a final fit to the logarithm, in place of further fits to find it. */
  readonly smearing?: number;
}

export interface TrialOutput extends Partial<Pick<Fit, "model" | "gains">> {
  /** For each sample. */
  readonly predictions: readonly PlainPredictions[];
  readonly stages: readonly (Stage & MeasuredStage)[];
  /** Why there is nothing else. */
  readonly refusal?: Text;
}

export interface Trials {
  readonly rows: readonly TrialRows[];
  readonly trials: readonly Trial[];
}

async function encode(raw: RawData, accepts: Learner["accepts"]): Promise<TrainingData> {
  const data = await encodeColumns(raw, accepts);
  if (data.inputs.length === 0) throw refuseNoInputs(data.table, data.target.name, data.warnings);
  return data;
}

export const settingsOf = (
  learner: Learner,
  { target }: Pick<RawData, "target">,
  { logTarget, ...own }: Unchecked,
): Unchecked => ({
  ...resolveOptions(optionsOf(learner, taskOf(target)), own),
  logTarget,
});

/** As the learner's own command would. */
export function fitCandidate(learner: Learner, options: Unchecked, raw: RawData): Promise<LearnerFit> {
  return fittingOf(learner, settingsOf(learner, raw, options))(raw, encode);
}

/** Classes stop by the log loss, since the Brier score hardly minds a model that has grown too sure. */
async function measureStages(all: AsyncIterable<Stage>, { actual }: Sample, keepsAll: boolean): Promise<TrialOutput> {
  const stages: (Stage & MeasuredStage)[] = [];
  for await (const stage of untilNoBetter(
    all,
    ({ predictions }) => meanLoss({ ...predictions, actual }, "log-loss") * actual.length,
  )) {
    if (keepsAll || stages.length === 0) stages.push(stage);
    else if (isBetter(stage.loss, stages[0].loss)) stages[0] = stage;
  }
  return { predictions: [], stages };
}

/** A part is one trial. */
export const runTrials: Job<Trials, TrialOutput> = {
  name: "runTrials",
  start({ rows, trials }) {
    const learners = new Map(Object.values<Learner>(LEARNERS).map((learner) => [learner.name, learner]));
    // A learner's trials on one fold follow one another, and share the encoded columns.
    let encoded: { key: string; data: TrainingData } | undefined;

    async function run(
      { method, options, rows: at, kind, keepsModel, smearing }: Trial,
      pace: Pace,
    ): Promise<TrialOutput> {
      const learner = learners.get(method);
      if (!learner) throw new Error(`There is no learner ${method}.`);
      const [{ samples }, control] = [rows[at], { threads: 1, outerPace: pace }];
      const raw = { ...rows[at].data, control };
      const predict = async (model: Fit["model"], data: TrainingData): Promise<PlainPredictions[]> => {
        const all = [];
        for (const sample of samples) {
          const { predicted, probabilities } = await predictSample(model, data, { ...sample, skipsExtras: true }, () =>
            pace(),
          );
          all.push({ predicted, probabilities });
        }
        return all;
      };
      if (kind === "final") {
        const { fit, data, ...own } = await (smearing
          ? fitCandidate(learner, { ...options, logTarget: false }, onLogScale(raw))
          : fitCandidate(learner, options, raw));
        const model = smearing ? inOriginalUnits(own.model, raw.target, smearing) : own.model;
        return { predictions: await predict(model, data), stages: [], ...(keepsModel && { model, gains: fit.gains }) };
      }
      const [isLog, settings] = [options.logTarget === true, settingsOf(learner, raw, options)];
      const key = JSON.stringify([learner.accepts, at, isLog]);
      if (encoded?.key !== key) encoded = { key, data: await encode(isLog ? onLogScale(raw) : raw, learner.accepts) };
      const data = { ...encoded.data, control };
      if (kind === "fold" || !learner.stages)
        return { predictions: await predict((await learner.fit(data, settings)).model, data), stages: [] };
      const held = isLog ? { ...samples[0], actual: samples[0].actual.map(Math.log) } : samples[0];
      return measureStages(learner.stages.of(data, settings, held), held, kind === "stages");
    }

    return (part, pace) =>
      run(trials[part], pace).catch((error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
        return { predictions: [], stages: [], refusal: detailOf(error) };
      });
  },
};
