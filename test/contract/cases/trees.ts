import {
  CLASSIFIER_CHANGES,
  CLASSIFIER_OPTIONS,
  PREDICTOR_CHANGES,
  PREDICTOR_OPTIONS,
  smallCars,
  smallLoans,
} from "../learner-changes.ts";

const LIMITS = { minLeaf: { minLeaf: 25 }, maxDepth: { maxDepth: 1 }, maxSplits: { maxSplits: 2 } };
const ENSEMBLE = { ...LIMITS, trees: { trees: 3 }, inputsPerSplit: { inputsPerSplit: 1 } };

const LEARNERS = {
  tree: {
    heldBack: "chooses",
    options: { use: "full" },
    changes: { ...LIMITS, use: { use: 1 }, showLevels: { showLevels: 1 } },
  },
  forest: { heldBack: "unseen", options: { trees: 12 }, changes: ENSEMBLE },
  boost: {
    heldBack: "unseen",
    options: { trees: 12 },
    changes: {
      ...ENSEMBLE,
      bestTrees: [{ learningRate: 1, trees: 40 }, { bestTrees: true }],
      learningRate: { learningRate: 0.5 },
      rowShare: { rowShare: 0.5 },
      l2: { l2: 50 },
      symmetric: { symmetric: true },
      randomSplits: { randomSplits: true },
    },
  },
};

export const cases = Object.entries(LEARNERS).flatMap(([name, { heldBack, options, changes }]) => [
  {
    command: `classify ${name}`,
    table: smallLoans,
    heldBack,
    options: { ...CLASSIFIER_OPTIONS, ...options },
    changes: { ...CLASSIFIER_CHANGES, ...changes, ...(name === "boost" && { weight: { weight: "Amount" } }) },
  },
  {
    command: `predict ${name}`,
    table: smallCars,
    heldBack,
    options: { ...PREDICTOR_OPTIONS, ...options },
    changes: { ...PREDICTOR_CHANGES, ...changes, ...(name === "boost" && { weight: { weight: "HP" } }) },
  },
]);
