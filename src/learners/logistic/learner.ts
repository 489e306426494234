import { defineLearner } from "../../learning/learner.ts";
import { classOptions, dropsByDefault } from "../../learning/options.ts";
import { describePenalized } from "../../learning/regression/describe-penalized.ts";
import { regressionGrid } from "../../learning/regression/grid.ts";
import { logisticOptions } from "../../learning/regression/options.ts";
import { describeMultinomial } from "./describe-multinomial.ts";
import { describeLogistic } from "./describe.ts";
import { fitLogisticRegression } from "./fit.ts";

export const logistic = defineLearner({
  name: "logistic",
  noun: "logistic regression",
  commands: {
    classify: {
      title: "Logistic regression",
      keywords: "multinomial logit lasso ridge elastic net interaction",
      purpose: "Logistic regression, with odds ratios, subset search and penalties",
      examples: [
        "classify logistic example:loans --target Default --split 60,40 --cutoff 30% --out report.html",
        "classify logistic example:iris --target Species --success versicolor --subsets stepwise",
        "classify logistic example:wine --target Cultivar --penalty lasso",
      ],
      options: {
        success: {
          ...classOptions.success,
          help: "The class of interest. Among more than two, it is set against the rest.",
          otherwise: "1, yes or true, or else the last in order; more than two classes are all kept",
        },
      },
    },
  },
  options: { ...dropsByDefault, ...logisticOptions },
  grid: regressionGrid,
  accepts: { weights: true, oneAgainstRest: true, categories: 60 },
  fit: fitLogisticRegression,
  describe(fit, _, settings) {
    if ("penalty" in fit)
      return describePenalized(
        fit,
        fit.model.kind === "logistic" ? "Logistic regression" : "Multinomial logistic regression",
        settings,
      );
    return "likelihood" in fit ? describeMultinomial(fit, settings) : describeLogistic(fit, settings);
  },
});
