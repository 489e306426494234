import { MOST_BINS } from "../../algorithms/boosting/bins.ts";
import { defineLearner } from "../../learning/learner.ts";
import { describeBoost } from "./describe.ts";
import { fitBoost } from "./fit.ts";
import { boostGrid } from "./grid.ts";
import { boostOptions } from "./options.ts";
import { boostStages, planOf } from "./rounds.ts";

export const boost = defineLearner({
  name: "boost",
  noun: "boosted trees",
  commands: {
    predict: {
      title: "Boosted trees",
      purpose: "Gradient-boosted trees, each mending the errors of those before",
      examples: [
        "predict boost example:cars --target Price --split 60,40 --out report.html",
        "predict boost example:cars --target Price --split 60,40 --trees 500 --learning-rate 0.05 --best-trees",
      ],
    },
    classify: {
      title: "Boosted trees",
      purpose: "Gradient-boosted trees, each mending the errors of those before",
      examples: [
        "classify boost example:loans --target Default --split 60,40 --out report.html",
        "classify boost example:iris --target Species --trees 50 --max-depth 2",
      ],
    },
  },
  options: boostOptions,
  grid: boostGrid,
  accepts: { missing: "numbers", categories: MOST_BINS, weights: true },
  stages: { option: "trees", of: (data, settings, held) => boostStages(data, planOf(data, settings), held) },
  fit: fitBoost,
  describe: describeBoost,
});
