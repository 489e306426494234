import { defineLearner } from "../../learning/learner.ts";
import { describeNaiveBayes } from "./describe.ts";
import { fitNaiveBayes } from "./fit.ts";
import { naiveBayesOptions } from "./options.ts";

export const naiveBayes = defineLearner({
  name: "naive-bayes",
  noun: "naive Bayes",
  commands: {
    classify: {
      title: "Naive Bayes",
      purpose: "Naive Bayes on categories and numbers, with its conditional probabilities",
      examples: [
        "classify naive-bayes example:loans --target Default --split 60,40 --out report.xlsx",
        "classify naive-bayes example:loans --target Default --split 60,40 --priors Yes=30%",
      ],
    },
  },
  options: naiveBayesOptions,
  grid: ({ rows, inputs }) => [{ options: {}, work: (rows * inputs) / 50_000 }],
  accepts: { missing: "all", categories: 60 },
  // Its probabilities are too sure to be averaged.
  staysOutOfBlends: true,
  fit: fitNaiveBayes,
  describe: describeNaiveBayes,
});
