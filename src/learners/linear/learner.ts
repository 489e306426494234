import { defineLearner } from "../../learning/learner.ts";
import { dropsByDefault } from "../../learning/options.ts";
import { describePenalized } from "../../learning/regression/describe-penalized.ts";
import { regressionGrid } from "../../learning/regression/grid.ts";
import { linearOptions } from "../../learning/regression/options.ts";
import { describeLinear } from "./describe.ts";
import { fitLinear } from "./fit.ts";

export const linear = defineLearner({
  name: "linear",
  noun: "linear regression",
  commands: {
    predict: {
      title: "Linear regression",
      keywords: "least squares OLS lasso ridge elastic net interaction polynomial",
      purpose: "Multiple linear regression, with diagnostics, subset search and penalties",
      examples: [
        "predict linear example:cars --target Price --split 60,40 --out report.xlsx --save-model price.json",
        "predict linear example:cars --target Price --split 60,40 --subsets exhaustive --refit suggested",
        'predict linear example:cars --target Price --terms "Age^2,Age*Fuel" --penalty lasso',
      ],
    },
  },
  options: { ...dropsByDefault, ...linearOptions },
  grid: regressionGrid,
  extrapolates: true,
  accepts: { weights: true, categories: 60 },
  fit: fitLinear,
  describe: (fit, _, settings) =>
    "penalty" in fit ? describePenalized(fit, "Linear regression", settings) : describeLinear(fit, settings),
});
