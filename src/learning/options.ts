import type { WithCommon } from "../options/common.ts";
import { defaulted, optional, required, type Resolved } from "../options/option.ts";
import { foldOptions } from "./fold-options.ts";
import { partitionOptions } from "./partitions.ts";
import * as values from "../options/values.ts";

const group = "Columns";

export const inputOptions = {
  inputs: optional(values.columns, {
    group,
    isMain: true,
    help: "The columns to predict from. Text needs no preparing.",
    otherwise: "all others, less identifiers",
  }),
  exclude: optional(values.columns, { group, help: "Columns to leave out of the inputs." }),
  categorical: optional(values.columns, { group, help: "Number or date columns that are codes, not amounts." }),
};

export const preparationOptions = {
  missing: defaulted(values.choice("use", "drop"), "use", {
    group,
    label: "Rows with gaps",
    help: "use keeps rows that lack some inputs, and gives every new record a prediction. drop leaves such rows out, and gives such records none.",
  }),
  prepare: defaulted(values.choice("auto", "plain"), "auto", {
    group,
    label: "Preparation",
    help: "auto tells identifiers by their values, takes codes as categories, condenses columns of many categories, and adds the month, weekday and hour of dates where they help. plain takes the columns as they are.",
  }),
};

/** For the methods that follow R, which leaves incomplete rows out. */
export const dropsByDefault = { missing: { ...preparationOptions.missing, default: "drop" } } as const;

export const numberTargetOption = required(values.column("number"), {
  group,
  help: "The column of numbers to predict. For a column of classes, use a method under classify.",
});

export const classTargetOption = required(values.column(), { group, help: "The column of classes to predict." });

export const logTargetOption = defaulted(values.onOff, false, {
  group: "Model",
  label: "Fit the logarithm",
  help: "Fit the logarithm of a target that is above zero, such as a price. Predictions and errors stay in its own units.",
});

export const validationOptions = {
  ...partitionOptions,
  group: {
    ...partitionOptions.group,
    help: "Keep all rows with the same value in this column, such as a customer's, in one set and one fold.",
    when: undefined,
  },
  ...foldOptions,
};

export const weightOption = optional(values.column("number"), {
  group,
  help: "How much each row counts in the fit. Error measures stay unweighted.",
});

export const classOptions = {
  success: optional(
    { ...values.cellValue, classesOf: "target" },
    {
      group: "Classes",
      label: "Success class",
      help: "The class of interest, for the cutoff, sensitivity and lift.",
      otherwise: "1, yes or true, or else the last in order",
    },
  ),
  cutoff: defaulted(values.share, 0.5, {
    group: "Classes",
    help: "With two classes, success is predicted from this probability up.",
  }),
  originalRate: optional(values.either(values.innerShare, values.choice("auto")), {
    group: "Classes",
    help: "Correct the probabilities of a model trained on oversampled rows to this share of successes. auto takes it from the validation rows.",
    otherwise: "no correction",
  }),
};

export type ClassSettings = Resolved<typeof classOptions>;

type SharedLearnerOptions = typeof inputOptions &
  typeof preparationOptions &
  typeof validationOptions & { target: typeof classTargetOption };

/** What the shared steps read of any learner's options. Only some learners take weights. */
export type LearnerSettings = Resolved<WithCommon<SharedLearnerOptions>> & { readonly weight?: string };
