import { defaulted, optional } from "../../options/option.ts";
import { choice, either, innerShare, wholeNumber } from "../../options/values.ts";

const group = "Trees";

export const minLeaf = defaulted(wholeNumber(1), 5, { group, help: "The fewest training rows in a leaf." });

export const maxDepth = optional(wholeNumber(0), {
  group,
  help: "The most decisions from the root to a leaf.",
  otherwise: "no limit",
});

export const maxSplits = optional(wholeNumber(1), {
  group,
  help: "The most thresholds to try for each number input. They are placed at its quantiles.",
  otherwise: "all",
});

export const inputsPerSplit = optional(either(either(wholeNumber(1), innerShare), choice("all")), {
  group,
  help: "How many inputs, or what share of them, are drawn at random and tried at each node.",
  otherwise: "all",
});
