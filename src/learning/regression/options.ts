import { defaulted, optional, type Resolved } from "../../options/option.ts";
import {
  choice,
  either,
  innerShare,
  numberFrom,
  onOff,
  positiveNumber,
  products,
  share,
  text,
  wholeNumber,
} from "../../options/values.ts";

const modelOptions = {
  terms: optional(products, {
    group: "Model",
    label: "Interactions and powers",
    help: "Products of inputs to add to the model. An interaction lets one input's effect depend on another, and a power lets it curve.",
  }),
  constant: defaulted(onOff, true, { group: "Model", help: "Fit without an intercept." }),
  confidence: defaulted(innerShare, 0.95, { group: "Model", help: "The level of all intervals." }),
};

const penaltyName = choice("lasso", "ridge", "elastic-net");

const penaltyOptions = {
  penalty: optional(penaltyName, {
    group: "Penalty",
    help: "Shrink the coefficients, which helps where inputs are many or alike. The lasso drops weak terms, ridge keeps all, and the elastic net lies between.",
  }),
  lambda: defaulted(either(positiveNumber, choice("auto")), "auto", {
    group: "Penalty",
    when: { option: "penalty" },
    help: "The strength of the penalty. auto chooses it by cross-validation on the training rows.",
  }),
  mix: defaulted(share, 0.5, {
    group: "Penalty",
    when: { option: "penalty", is: ["elastic-net"] },
    label: "Lasso's share",
    help: "How much of the penalty is the lasso's; the rest is ridge's.",
  }),
};

const diagnostics = { group: "Diagnostics", when: { option: "diagnostics" } };

const diagnosticOptions = {
  diagnostics: defaulted(onOff, false, {
    group: diagnostics.group,
    help: "Add each training row's residuals and influence, collinearity and variance inflation factors (VIFs).",
  }),
  components: optional(wholeNumber(1), {
    ...diagnostics,
    help: "How many of the weakest components to list.",
    otherwise: "all",
  }),
  collinearityLimit: defaulted(share, 0.05, { ...diagnostics, help: "Warn of a term whose 1 / VIF is under this." }),
};

const subsets = { group: "Subsets", when: { option: "subsets" } };
const stepwise = { group: "Subsets", when: { option: "subsets", is: ["stepwise"] } };

const subsetOptions = {
  subsets: optional(choice("exhaustive", "forward", "backward", "replacement", "stepwise"), {
    group: subsets.group,
    label: "Subset search",
    help: "Search for smaller sets of terms that fit nearly as well.",
  }),
  maxSize: optional(wholeNumber(1), {
    ...subsets,
    help: "The most terms in a subset, without the intercept.",
    otherwise: "all",
  }),
  best: defaulted(wholeNumber(1, 1000), 1, {
    ...subsets,
    label: "Subsets of each size",
    help: "How many subsets of each size to list.",
  }),
  fIn: defaulted(numberFrom(0), 3.84, {
    ...stepwise,
    label: "F to enter",
    help: "A term enters when its F statistic reaches this.",
  }),
  fOut: defaulted(numberFrom(0), 2.71, {
    ...stepwise,
    label: "F to leave",
    help: "A term leaves when its F statistic falls under this.",
  }),
  refit: optional(
    { ...either(either(wholeNumber(1), choice("suggested")), text("TERMS")), suggestions: ["suggested"] },
    {
      ...subsets,
      help: 'Make a subset the model: its number in the subsets table, the suggested one, or its terms, as in "Age, KM".',
      otherwise: "the model has all terms",
    },
  ),
};

export const linearOptions = { ...modelOptions, ...penaltyOptions, ...diagnosticOptions, ...subsetOptions };

export const logisticOptions = {
  ...modelOptions,
  iterations: defaulted(wholeNumber(1), 50, { group: "Model", help: "The most Newton steps to take." }),
  damping: defaulted(numberFrom(0), 1, {
    group: "Model",
    help: "The first Marquardt factor. A larger one starts with more cautious steps.",
  }),
  ...penaltyOptions,
  ...diagnosticOptions,
  ...subsetOptions,
};

export type RegressionSettings = Resolved<typeof linearOptions>;
export type LogisticSettings = Resolved<typeof logisticOptions>;
export type PenaltyName = NonNullable<RegressionSettings["penalty"]>;
