import {
  CLASSIFIER_CHANGES,
  CLASSIFIER_OPTIONS,
  PREDICTOR_CHANGES,
  PREDICTOR_OPTIONS,
  smallCars,
  smallLoans,
} from "../learner-changes.ts";

const CHANGES = {
  methods: { methods: ["knn"] },
  folds: { folds: 3 },
  effort: [{ methods: ["knn"] }, { effort: "quick" }],
};

// Two quick methods are enough here. Each learner has a case of its own.
export const cases = [
  {
    command: "predict compare",
    table: smallCars,
    heldBack: "chooses",
    options: { ...PREDICTOR_OPTIONS, methods: ["linear", "tree"] },
    changes: { ...PREDICTOR_CHANGES, ...CHANGES },
  },
  {
    command: "classify compare",
    table: smallLoans,
    heldBack: "chooses",
    options: { ...CLASSIFIER_OPTIONS, methods: ["logistic", "naive-bayes"] },
    changes: { ...CLASSIFIER_CHANGES, ...CHANGES, rankBy: { rankBy: "auc" } },
  },
];
