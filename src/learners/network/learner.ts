import { defineLearner } from "../../learning/learner.ts";
import { describeNetwork } from "./describe.ts";
import { fitNeuralNet } from "./fit.ts";
import { networkGrid, networkStages } from "./grid.ts";
import { classNetworkOptions, numberNetworkOptions } from "./options.ts";

export const neuralNet = defineLearner({
  name: "neural-net",
  noun: "a neural network",
  commands: {
    predict: {
      title: "Neural network",
      purpose: "A neural network for numbers, with a search for its layout",
      examples: [
        "predict neural-net example:cars --target Price --split 60,40 --epochs 100 --out report.html",
        "predict neural-net example:cars --target Price --split 60,40 --hidden auto",
      ],
    },
    classify: {
      title: "Neural network",
      purpose: "A neural network for classes, with a search for its layout",
      examples: [
        "classify neural-net example:loans --target Default --split 60,40 --hidden 10,5 --out report.html",
        "classify neural-net example:iris --target Species --split 60,40 --hidden auto --cost maximum-likelihood",
      ],
      options: classNetworkOptions,
    },
  },
  options: numberNetworkOptions,
  grid: networkGrid,
  stages: { option: "epochs", of: networkStages },
  accepts: { categories: 24 },
  fit: fitNeuralNet,
  describe: describeNetwork,
});
