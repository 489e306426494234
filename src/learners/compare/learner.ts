import { namesOf } from "../../base/names.ts";
import { defineLearner, type Learner, type LearnerTask, taskOf } from "../../learning/learner.ts";
import { logTargetOption } from "../../learning/options.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { LEARNERS } from "../all.ts";
import { BLEND } from "../blend/fit.ts";
import { compareLearners } from "./fit.ts";
import { effortOption, foldsOption, methodsOption, rankByOption } from "./options.ts";
import { baselineWarnings, comparisonSections, comparisonSummary } from "./sections.ts";

const learnersFor = (task: LearnerTask): Learner[] =>
  Object.values<Learner>(LEARNERS).filter(({ commands }) => commands[task]);

const methodsOf = (task: LearnerTask): ReturnType<typeof methodsOption> =>
  methodsOption(namesOf([...learnersFor(task), BLEND]));

/** Fits the other learners and their blend, and keeps the best. Its report is the winner's, behind a leaderboard. */
export const compare = defineLearner({
  name: "compare",
  noun: "a comparison of methods",
  commands: {
    predict: {
      title: "Compare methods",
      purpose: "Try every method that predicts a number, and keep the best",
      examples: [
        "predict compare example:cars --target Price --split 50,30,20 --out report.html --save-model price.json",
        "predict compare example:cars --target Price --methods linear,tree --folds 10",
      ],
      // Its own, so that it fits the logarithm in each fold and still ranks in the target's units.
      options: {
        methods: methodsOf("predict"),
        logTarget: {
          ...logTargetOption,
          help: "Fit only the logarithm of the target. Without this, it is tried where the target is above zero and skewed.",
        },
      },
    },
    classify: {
      title: "Compare methods",
      purpose: "Try every classifier, and keep the best",
      examples: [
        "classify compare example:wine --target Cultivar --split 60,40 --out report.html",
        "classify compare example:loans --target Default --methods logistic,tree --folds 10 --rank-by auc",
      ],
      options: { methods: methodsOf("classify"), rankBy: rankByOption },
    },
  },
  options: { effort: effortOption, folds: foldsOption },
  grid: () => [],
  // Each learner encodes the columns for itself, so this only has to allow all that any of them does.
  accepts: {
    missing: "numbers",
    categories: Math.max(...Object.values(LEARNERS).map(({ accepts }) => accepts.categories)),
  },
  fit: (data: TrainingData, settings) => compareLearners(learnersFor(taskOf(data.target)), data, settings),
  async describe({ comparison, describe: describeWinner }) {
    const narrative = await describeWinner();
    return {
      ...narrative,
      title: `Comparison of methods for ${comparison.target.name}`,
      opening: { summary: comparisonSummary(comparison), sections: comparisonSections(comparison) },
      warnings: [...baselineWarnings(comparison), ...narrative.warnings],
    };
  },
});
