import { defineLearner } from "../../learning/learner.ts";
import { describeKnn } from "./describe.ts";
import { fitKnn } from "./fit.ts";
import { knnOptions } from "./options.ts";

/** Coordinate differences. */
const DIFFERENCES_PER_MILLISECOND = 12e6;

export const knn = defineLearner({
  name: "knn",
  noun: "k-nearest neighbours",
  commands: {
    predict: {
      title: "Nearest neighbours",
      purpose: "The weighted average of the k nearest records, with a search for the best k",
      examples: ["predict knn example:cars --target Price --split 60,40 --normalize --k 15 --best-k"],
    },
    classify: {
      title: "Nearest neighbours",
      purpose: "The vote of the k nearest records, with a search for the best k",
      examples: ["classify knn example:wine --target Cultivar --split 60,40 --normalize --k 15 --best-k"],
    },
  },
  options: knnOptions,
  grid: ({ rows, terms, effort }) =>
    (effort === "quick" ? [15] : [30, 10, 3, 1]).map((k) => ({
      options: { k, normalize: true },
      work: (rows * rows * (terms + 10)) / DIFFERENCES_PER_MILLISECOND,
    })),
  accepts: { categories: 24 },
  // It cannot be exported.
  staysOutOfBlends: true,
  fit: fitKnn,
  describe: describeKnn,
});
