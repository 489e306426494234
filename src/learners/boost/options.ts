import * as z from "zod";
import { msg } from "../../base/message.ts";
import { inputsPerSplit, maxDepth, maxSplits, minLeaf } from "../../learning/trees/options.ts";
import { defaulted, optional, type Resolved } from "../../options/option.ts";
import { choice, either, numberFrom, onOff, type OptionType, share, wholeNumber } from "../../options/values.ts";

const { group } = minLeaf;

const positiveShare: OptionType<number> = {
  ...share,
  schema: z.number().gt(0).max(1),
  expects: "a share above 0 and at most 1, such as 0.5 or 50%",
};

export const boostOptions = {
  trees: defaulted(either(wholeNumber(1, 100_000), choice("auto")), "auto", {
    group,
    help: "How many trees to add, each fitted to the errors so far. With more than two classes, each class gets this many. auto stops once more trees no longer help on training rows that it holds out.",
  }),
  bestTrees: defaulted(onOff, false, { group, help: "Keep only as many trees as give the least validation loss." }),
  learningRate: optional(positiveShare, {
    group,
    help: "The share of each tree's correction that is applied. A smaller one needs more trees.",
    otherwise: "0.1, or 0.05 for auto trees on fewer than 10,000 rows",
  }),
  rowShare: defaulted(positiveShare, 0.8, {
    group,
    help: "The share of the training rows, drawn at random, that each tree is grown on.",
  }),
  inputsPerSplit: { ...inputsPerSplit, otherwise: "half of them, and at least 4" },
  minLeaf,
  maxDepth: defaulted(wholeNumber(1), 6, { group, help: maxDepth.help }),
  maxSplits: defaulted(maxSplits.value, 254, { group, help: msg`${maxSplits.help} No more than 254 are used.` }),
  l2: defaulted(numberFrom(0), 3, {
    group,
    label: "Leaf penalty",
    help: "The L2 penalty on the leaves' values, which shrinks those of few rows most.",
  }),
  symmetric: defaulted(onOff, false, {
    group,
    label: "Symmetric trees",
    help: "Make the same decision in all nodes of a level. Such trees fit less noise.",
  }),
  randomSplits: defaulted(onOff, false, {
    group,
    help: "Try each input at one threshold drawn at random, not at its best. That gives smoother predictions.",
  }),
};

export type BoostSettings = Resolved<typeof boostOptions>;
