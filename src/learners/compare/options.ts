import * as z from "zod";
import { listed } from "../../base/words.ts";
import { defaulted, type Option, optional } from "../../options/option.ts";
import { choice, wholeNumber } from "../../options/values.ts";

const group = "Comparison";

export const DEFAULT_FOLDS = { quick: 3, normal: 5, thorough: 10 };

export const foldsOption = optional(wholeNumber(2, 100), {
  group,
  help: "Compare by cross-validation of the training rows in this many folds, not on the validation rows.",
  otherwise: `${listed(Object.values(DEFAULT_FOLDS).map(String), { joiner: "or" })}, by the effort, where there are no validation rows`,
});

export const effortOption = defaulted(choice("quick", "normal", "thorough"), "normal", {
  group,
  isMain: true,
  help: "How much work to do. quick takes about a fifth of the time of normal, and thorough about five times as long.",
});

export const rankByOption = defaulted(choice("brier", "log-loss", "error", "auc"), "brier", {
  group,
  help: "What picks the winner. The Brier score and the log loss judge the probabilities, the error rate only the predicted class, and the AUC how well the records are ranked.",
});

export type RankBy = z.infer<typeof rankByOption.value.schema>;

export interface CompareSettings {
  readonly effort: z.infer<typeof effortOption.value.schema>;
  readonly methods?: readonly string[];
  readonly folds?: number;
  readonly rankBy?: RankBy;
  readonly logTarget?: boolean;
}

export function methodsOption(names: readonly string[]): Option<readonly string[], "optional"> {
  return optional(
    {
      kind: "single",
      schema: z.array(z.enum(names)).min(1),
      expects: `a list from ${listed(names, { most: names.length })}`,
      placeholder: "NAMES",
      fromText: (typed) => typed.split(",").map((name) => name.trim().toLowerCase()),
    },
    {
      group,
      help: `Try only these of ${listed(names, { most: names.length })}. The blend is of the others, or of all if it is named alone.`,
      otherwise: "all that apply",
    },
  );
}
