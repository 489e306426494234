import { defineLearner } from "../../learning/learner.ts";
import { describeForest } from "./describe.ts";
import { fitForest } from "./fit.ts";
import { forestGrid } from "./grid.ts";
import { forestOptions } from "./options.ts";

export const forest = defineLearner({
  name: "forest",
  noun: "a random forest",
  commands: {
    predict: {
      title: "Random forest",
      purpose: "A random forest: the average of many trees, with out-of-bag error",
      examples: [
        "predict forest example:cars --target Price --split 60,40 --out report.html",
        "predict forest example:cars --target Price --trees 300 --inputs-per-split all",
      ],
    },
    classify: {
      title: "Random forest",
      purpose: "A random forest: the average of many trees, with out-of-bag error",
      examples: [
        "classify forest example:loans --target Default --split 60,40 --out report.html",
        "classify forest example:iris --target Species --inputs-per-split all",
      ],
    },
  },
  options: forestOptions,
  grid: forestGrid,
  accepts: { missing: "numbers", categories: 16 },
  fit: fitForest,
  describe: describeForest,
});
