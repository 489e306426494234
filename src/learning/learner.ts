import type { Text } from "../base/message.ts";
import type { Warning } from "../base/problems.ts";
import { MODEL_STAMP, type ModelBase, type Target } from "../models/parts.ts";
import type { PredictiveModel } from "../models/predictive.ts";
import type { Options, RawOptions, Resolved } from "../options/option.ts";
import type { Narrative } from "../report/report.ts";
import type { OutOfFold } from "./out-of-fold.ts";
import type { TrainingData } from "./training-data.ts";

/** What a learner takes as it is. All else is prepared for it, or refused. */
export interface Accepts {
  /** Missing numbers, or categories too. Otherwise a number is imputed with an indicator, and a blank is a level. */
  readonly missing?: "numbers" | "all";
  /** The most categories in a column before they are condensed. */
  readonly categories: number;
  readonly weights?: boolean;
  /** Among more than two classes, a success class that the user names is set against the rest. */
  readonly oneAgainstRest?: boolean;
}

/** How a learner appears as `predict NAME` or `classify NAME`. */
export interface LearnerCommand {
  /** Its name on a button. */
  readonly title: string;
  /** Other words by which people look for it. */
  readonly keywords?: string;
  /** One line for lists of commands. */
  readonly purpose: string;
  readonly examples: readonly string[];
  /** Those that only this command has, or has in another form. */
  readonly options?: Options;
}

export type LearnerTask = "predict" | "classify";

/** A fitted model, with whatever figures its description needs. */
export interface Fit<M extends PredictiveModel = PredictiveModel> {
  readonly model: M;
  /** What the model was fitted to, where the learner encoded the columns anew. */
  readonly data?: TrainingData;
  /** Where the learner cross-validated itself. One that declares its own `folds` is never cross-validated again. */
  readonly outOfFold?: OutOfFold;
}

/** What a learner adds to the shared evaluation. */
export interface FitNarrative extends Narrative {
  /** What the report says before it evaluates the model. */
  readonly opening?: Pick<Narrative, "summary" | "sections">;
  /** Each replaces the shared warning with its code, if there is one. */
  readonly rewordedWarnings?: readonly Warning[];
}

/** An unfitted estimator. It holds no state, so it can be fitted to one fold after another. */
export interface Learner<T extends Target = Target, O extends Options = Options, F extends Fit = Fit> {
  /** As in its commands. */
  readonly name: string;
  /** As in "the best is …". */
  readonly noun: string;
  readonly commands: Readonly<Partial<Record<LearnerTask, LearnerCommand>>>;
  readonly options: O;
  /** The parameter sets that `compare` tunes among, the simplest first, since it wins a tie. */
  readonly grid: readonly Partial<RawOptions<O>>[];
  readonly accepts: Accepts;
  /** Why `compare` skips it, where its own fit would not say. `isNamed` means that the user asked for it. */
  obstacle?(data: TrainingData<T>, isNamed: boolean): Text | undefined;
  fit(data: TrainingData<T>, settings: Resolved<O>): Promise<F>;
  describe(fit: F, data: TrainingData<T>, settings: Resolved<O>): Promise<FitNarrative> | FitNarrative;
}

/** Keeps the exact types of a learner's parts, from which those of its library functions derive. */
export function defineLearner<
  T extends Target,
  O extends Options,
  F extends Fit,
  C extends Learner["commands"],
  const A extends Accepts,
>(
  learner: Learner<T, O, F> & { commands: C; accepts: A },
): Omit<Learner<T, O, F>, "commands" | "accepts"> & { commands: C; accepts: A } {
  return learner;
}

/** A learner's own options in one of its commands. */
export const optionsOf = ({ options, commands }: Learner, task: LearnerTask): Options => ({
  ...options,
  ...commands[task]?.options,
});

export const taskOf = (target: Target): LearnerTask => ("classes" in target ? "classify" : "predict");

/** The fields that open a learner's stored model. */
export function modelHead<Kind extends string, T extends Target>(
  kind: Kind,
  { target, inputs }: Pick<TrainingData<T>, "target" | "inputs">,
): ModelBase & { kind: Kind; target: T } {
  return { ...MODEL_STAMP, kind, method: `${taskOf(target)} ${kind}`, target, inputs };
}
