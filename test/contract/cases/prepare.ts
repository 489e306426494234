import { tableFromRecords } from "../../../src/index.ts";
import { example, firstRows, inSets, mapRecords } from "../../support/tables.ts";
import { smallCars } from "../learner-changes.ts";

async function smallCustomers() {
  const table = inSets(firstRows(await example("customers"), 120));
  return mapRecords(table, (record, index) => ({ ...record, Side: index % 2 === 0 ? "t" : "v" }));
}

/** `first` and `second` are columns that the transform takes by default. */
function transform(name, [first, second], changes, more = {}) {
  return {
    command: `transform ${name}`,
    table: smallCars,
    heldBack: "unseen",
    ...more,
    changes: {
      inputs: { inputs: [first] },
      exclude: { exclude: [second] },
      split: { split: [70, 30] },
      partitionColumn: { partitionColumn: "Side" },
      stratify: [{ split: [70, 30] }, { stratify: "Side" }],
      group: [{ split: [70, 30] }, { group: "Side" }],
      ...changes,
    },
  };
}

const [NUMBERS, TEXTS] = [
  ["HP", "KM"],
  ["Fuel", "Colour"],
];
const keepInputs = { keepInputs: false };
const assign = { inputs: ["Fuel"], assign: ["Petrol,Diesel=1"] };

export const cases = [
  {
    command: "sample",
    table: smallCustomers,
    options: { size: 20 },
    changes: {
      size: { size: "50%" },
      replace: { replace: true },
      strata: { strata: "Region" },
      perStratum: [{ strata: "Responded" }, { size: undefined, perStratum: "smallest" }],
      inputs: { inputs: ["Age"] },
    },
  },
  transform(
    "missing",
    ["Region", "Income"],
    { treat: { treat: ["Income=delete"] }, missingCode: { missingCode: [24] } },
    { table: smallCustomers, options: { treat: ["mean", "mode"] } },
  ),
  transform("bin", NUMBERS, {
    keepInputs,
    bins: { bins: [3, "KM=4"] },
    by: { by: "interval" },
    label: { label: "mean" },
    start: { start: 10 },
    step: { step: 3 },
  }),
  transform("dummies", TEXTS, { keepInputs, dropFirst: { dropFirst: true } }),
  transform("category-scores", TEXTS, {
    keepInputs,
    start: { start: 0 },
    step: { step: 10 },
    levels: { levels: ["Petrol,Diesel"] },
  }),
  transform("reduce-categories", TEXTS, {
    keepInputs,
    max: { max: 2 },
    assign,
    mapping: { mapping: () => tableFromRecords([{ Fuel: "Hybrid", Group: "Green" }]) },
    others: [assign, { others: 9 }],
  }),
  transform("rescale", NUMBERS, { keepInputs: { keepInputs: true }, to: { to: "0-1" } }),
  transform("pca", NUMBERS, {
    keepInputs,
    matrix: { matrix: "covariance" },
    components: { components: 2 },
    variance: { variance: 0.5 },
  }),
];
