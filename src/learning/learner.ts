import type { Warning } from "../base/problems.ts";
import { MODEL_STAMP, type ModelBase, type Target } from "../models/parts.ts";
import type { PredictiveModel } from "../models/predictive.ts";
import type { Options, RawOptions, Resolved } from "../options/option.ts";
import type { Narrative } from "../report/report.ts";
import type { Stage } from "./early-stopping.ts";
import type { OutOfFold } from "./out-of-fold.ts";
import type { Sample } from "./prepare.ts";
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

/** What the splits on one column gain, and how many they are. */
export interface ColumnGain {
  readonly variable: string;
  readonly gain: number;
  readonly splits: number;
}

/** A fitted model, with whatever figures its description needs. */
export interface Fit<M extends PredictiveModel = PredictiveModel> {
  readonly model: M;
  /** What the model was fitted to, where the learner encoded the columns anew. */
  readonly data?: TrainingData;
  /** Where the learner cross-validated itself. One that declares its own `folds` is never cross-validated again. */
  readonly outOfFold?: OutOfFold;
  /** Where the model is made of trees. */
  readonly gains?: readonly ColumnGain[];
}

/** What a learner adds to the shared evaluation. */
export interface FitNarrative extends Narrative {
  /** What the report says before it evaluates the model. */
  readonly opening?: Pick<Narrative, "summary" | "sections">;
  /** Each replaces the shared warning with its code, if there is one. */
  readonly rewordedWarnings?: readonly Warning[];
}

/** The size of a comparison's fits, for which a learner proposes its parameter sets. */
export interface GridScope {
  readonly rows: number;
  readonly inputs: number;
  /** The inputs, with a dummy for each category. */
  readonly terms: number;
  /** The inputs' distinct values together, at most 255 for each. */
  readonly bins: number;
  /** 0 for a number. */
  readonly classes: number;
  readonly effort: "quick" | "normal" | "thorough";
  /** The `work` that one fit should stay within. */
  readonly budget: number;
}

export interface ParameterSet<O extends Options = Options> {
  readonly options: Partial<RawOptions<O>>;
  /** About the milliseconds of one fit on one core. It comes from the table's size and never from a clock, so that a seed repeats. */
  readonly work: number;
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
  grid(scope: GridScope): readonly ParameterSet<NoInfer<O>>[];
  readonly accepts: Accepts;
  /** It is no use to a blend, or would keep it from being exported. */
  readonly staysOutOfBlends?: boolean;
  /** Its predictions follow a trend beyond the training range. */
  readonly extrapolates?: boolean;
  /** Where a fit is made in steps: the option that counts them, and the smaller models on the way, for early stopping. */
  readonly stages?: {
    readonly option: string;
    of(data: TrainingData<T>, settings: Resolved<O>, held: Sample): AsyncIterable<Stage>;
  };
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
