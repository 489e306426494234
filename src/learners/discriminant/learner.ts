import { defineLearner } from "../../learning/learner.ts";
import { dropsByDefault } from "../../learning/options.ts";
import { describeDiscriminant } from "./describe.ts";
import { fitDiscriminant } from "./fit.ts";
import { discriminantOptions } from "./options.ts";

export const discriminant = defineLearner({
  name: "discriminant",
  noun: "discriminant analysis",
  commands: {
    classify: {
      title: "Discriminant analysis",
      purpose: "Linear discriminant analysis, with priors, costs and canonical scores",
      examples: [
        "classify discriminant example:wine --target Cultivar --split 60,40 --out report.html",
        "classify discriminant example:loans --target Default --split 60,40 --miss-cost 5",
      ],
    },
  },
  options: { ...dropsByDefault, ...discriminantOptions },
  grid: ({ rows, terms }) => [{ options: {}, work: (terms * terms * (rows + 20 * terms)) / 2e6 }],
  accepts: { categories: 60 },
  fit: fitDiscriminant,
  describe: describeDiscriminant,
});
