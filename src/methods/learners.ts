import type { NumberErrors } from "../algorithms/accuracy.ts";
import { LEARNERS } from "../learners/all.ts";
import { compare } from "../learners/compare/learner.ts";
import { type Learner, type LearnerCommand, type LearnerTask, optionsOf } from "../learning/learner.ts";
import {
  classOptions,
  classTargetOption,
  inputOptions,
  logTargetOption,
  numberTargetOption,
  preparationOptions,
  validationOptions,
  weightOption,
} from "../learning/options.ts";
import type { ClassMetrics, Metrics } from "../learning/outcome.ts";
import { learn } from "../learning/supervised.ts";
import type { PredictiveModel } from "../models/predictive.ts";
import type { Options } from "../options/option.ts";
import { defineMethod, type Method, type TypedMethod } from "../pipeline/method.ts";
import { earlierSteps } from "../pipeline/refit.ts";
import type { ModelResult } from "../pipeline/run.ts";
import { scoringOptions } from "../pipeline/scoring/options.ts";

const SHARED_OPTIONS = {
  predict: {
    target: numberTargetOption,
    ...inputOptions,
    weight: weightOption,
    ...preparationOptions,
    ...validationOptions,
    logTarget: logTargetOption,
  },
  classify: {
    target: classTargetOption,
    ...inputOptions,
    weight: weightOption,
    ...preparationOptions,
    ...classOptions,
    ...validationOptions,
  },
};

export interface SupervisedResult<M extends PredictiveModel, Figures> extends ModelResult<M> {
  readonly metrics: Metrics<Figures>;
}

type Merged<Base, Own> = Omit<Base, keyof Own> & Own;

type CommandOptions<L extends Learner, Task extends LearnerTask> = Merged<
  Omit<(typeof SHARED_OPTIONS)[Task], L["accepts"] extends { weights: true } ? never : "weight"> & L["options"],
  L["commands"][Task] extends { options: infer Own } ? Own : unknown
> &
  typeof scoringOptions;

/** The commands of those learners that have the task, with the types that their declarations give. */
type Commands<All extends Record<string, Learner>, Task extends LearnerTask> = {
  readonly [Name in keyof All as All[Name]["commands"] extends Record<Task, object> ? Name : never]: CommandOptions<
    All[Name],
    Task
  > extends infer O extends Options
    ? TypedMethod<
        O,
        SupervisedResult<
          Awaited<ReturnType<All[Name]["fit"]>>["model"],
          Task extends "predict" ? NumberErrors : ClassMetrics
        >
      >
    : never;
};

function methodFor(learner: Learner, task: LearnerTask, command: LearnerCommand): Method {
  const options = { ...SHARED_OPTIONS[task], ...optionsOf(learner, task), ...scoringOptions };
  if (!learner.accepts.weights) Reflect.deleteProperty(options, "weight");
  return defineMethod({
    ...command,
    command: `${task} ${learner.name}`,
    makesModel: true,
    rows: "selects",
    options,
    run: (table, settings, control) => learn(learner, table, settings, control, earlierSteps),
  });
}

function commandsOf<All extends Record<string, Learner>, Task extends LearnerTask>(
  all: All,
  task: Task,
): Commands<All, Task> {
  const entries = Object.entries(all).flatMap(([name, learner]) => {
    const command = learner.commands[task];
    return command ? [[name, methodFor(learner, task, command)]] : [];
  });
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- `methodFor` builds at run time what `Commands` describes
  return Object.fromEntries(entries) as Commands<All, Task>;
}

export const predict = commandsOf({ compare, ...LEARNERS }, "predict");
export const classify = commandsOf({ compare, ...LEARNERS }, "classify");
