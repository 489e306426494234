import { predict } from "../../../src/index.ts";
import { example, mapRecords } from "../../support/tables.ts";
import {
  CLASSIFIER_CHANGES,
  CLASSIFIER_OPTIONS,
  PREDICTOR_CHANGES,
  PREDICTOR_OPTIONS,
  smallCars,
  smallLoans,
} from "../learner-changes.ts";

const [diagnostics, exhaustive, stepwise] = [{ diagnostics: true }, { subsets: "exhaustive" }, { subsets: "stepwise" }];

const REGRESSION_CHANGES = {
  weight: { weight: "Age" },
  constant: { constant: false },
  confidence: { confidence: 0.8 },
  penalty: { penalty: "lasso" },
  lambda: [{ penalty: "ridge" }, { lambda: 0.123 }],
  mix: [{ penalty: "elastic-net", lambda: 0.01 }, { mix: 0.9 }],
  diagnostics,
  components: [diagnostics, { components: 2 }],
  collinearityLimit: [diagnostics, { collinearityLimit: 0.99 }],
  subsets: stepwise,
  maxSize: [{ subsets: "forward" }, { maxSize: 2 }],
  best: [{ ...exhaustive, maxSize: 2 }, { best: 3 }],
  fIn: [stepwise, { fIn: 50 }],
  refit: [stepwise, { refit: 1 }],
};

/** A rough blend of the true inputs enters a stepwise search first, and leaves once they are in. */
function fOut(table, inputs, blend) {
  const blended = async () =>
    mapRecords(await table(), (record, index) => ({ ...record, Blend: blend(record, Math.sin(index * 7)) }));
  return [
    { ...stepwise, table: blended, exclude: undefined, inputs: [...inputs, "Blend"], fIn: 2, fOut: 0 },
    { fOut: 2 },
  ];
}

const modelOf = (target) => async () =>
  (await predict.linear(await smallCars(), { target, inputs: ["Age", "Fuel"] })).model;

const treeModel = async () =>
  (await predict.tree(await smallCars(), { target: "Price", inputs: ["Age", "Fuel"] })).model;

export const cases = [
  { command: "inspect", table: () => example("iris"), changes: {} },
  {
    command: "partition standard",
    table: smallLoans,
    changes: {
      split: { split: [50, 30, 20] },
      partitionColumn: { partitionColumn: "Side" },
      stratify: { stratify: "Default" },
      group: { group: "Age" },
      target: { target: "Default" },
      success: [{ target: "Default" }, { success: "No" }],
    },
  },
  {
    command: "partition oversample",
    table: smallLoans,
    options: { target: "Default" },
    changes: {
      target: { target: "Side" },
      success: [{ target: "Side" }, { success: "t" }],
      successShare: { successShare: 0.3 },
      group: { group: "Age" },
      testShare: { testShare: 0.5 },
    },
  },
  {
    command: "predict linear",
    table: smallCars,
    options: PREDICTOR_OPTIONS,
    heldBack: "unseen",
    changes: {
      ...PREDICTOR_CHANGES,
      ...REGRESSION_CHANGES,
      terms: { terms: ["Age*Fuel,Age^2"] },
      fOut: fOut(smallCars, ["Age", "HP"], (car, noise) => 150 * car.Age - 52 * car.HP + 900 * noise),
    },
  },
  {
    command: "classify logistic",
    table: smallLoans,
    options: CLASSIFIER_OPTIONS,
    heldBack: "unseen",
    changes: {
      ...CLASSIFIER_CHANGES,
      ...REGRESSION_CHANGES,
      fOut: fOut(
        () => example("loans"),
        ["Late payments", "Credit score"],
        (loan, noise) => 0.6 * loan["Late payments"] - 0.017 * loan["Credit score"] + 0.7 * noise,
      ),
      terms: { terms: ["Age*Home"] },
      iterations: { iterations: 2 },
      damping: { damping: 1000 },
    },
  },
  {
    command: "score",
    table: async () => mapRecords(await example("new-cars"), (record) => ({ Months: 3, ...record })),
    options: { model: modelOf("Price") },
    changes: {
      model: { model: modelOf("KM") },
      match: { match: "position" },
      map: { map: ["Age=Months"] },
      use: [{ model: treeModel }, { use: 1 }],
    },
  },
];

const variant = (name, command, options) => {
  const { table, options: usual, heldBack } = cases.find((one) => one.command === command);
  return { variant: name, command, table, options: { ...usual, ...options }, heldBack };
};

export const variants = [
  variant("lasso with terms", "predict linear", { penalty: "lasso", terms: ["Age*Fuel,KM^2"] }),
  variant("multinomial", "classify logistic", { target: "Home" }),
  variant("multinomial ridge", "classify logistic", { target: "Home", penalty: "ridge" }),
];
