import { example, firstRows, inSets, mapRecords } from "../support/tables.ts";

/** `Side` is a second partition column. */
async function small(name, rows) {
  const table = inSets(firstRows(await example(name), rows));
  return mapRecords(table, (record, index) => ({ ...record, Side: index % 2 === 0 ? "t" : "v" }));
}

export const smallCars = () => small("cars", 150);
export const smallLoans = () => small("loans", 300);

export const PREDICTOR_OPTIONS = { target: "Price", exclude: ["Side"] };
export const CLASSIFIER_OPTIONS = { target: "Default", exclude: ["Side"] };

const renamed = (name) => async () =>
  mapRecords(await example(name), (record) => ({ ...record, Years: record.Age + 25 }));
const reordered = (name) => async () => mapRecords(await example(name), (record) => ({ Extra: 1, ...record }));

function sharedChanges(records, newRecords, inputs, code) {
  const withCode = async () => mapRecords(await records(), (record, index) => ({ ...record, plan_id: index % 3 }));
  return {
    inputs: { inputs },
    exclude: { exclude: ["Side", inputs[0]] },
    categorical: { categorical: [code] },
    missing: [{ missing: "use" }, { missing: "drop" }],
    prepare: [{ table: withCode }, { prepare: "plain" }],
    split: { split: [70, 30] },
    partitionColumn: { partitionColumn: "Side" },
    stratify: [{ split: [70, 30] }, { stratify: code }],
    group: [{ split: [70, 30] }, { group: "Age" }],
    folds: { folds: 2 },
    foldColumn: [{ table: withCode }, { foldColumn: "plan_id" }],
    score: { score: () => example(newRecords) },
    match: [{ score: reordered(newRecords) }, { match: "position" }],
    map: [{ score: renamed(newRecords) }, { map: ["Age=Years"] }],
  };
}

/** For the options that every predictor has, on `smallCars` with the target Price. */
export const PREDICTOR_CHANGES = {
  ...sharedChanges(smallCars, "new-cars", ["Age", "HP"], "Doors"),
  target: { target: "KM" },
  logTarget: { logTarget: true },
};

/** For the options that every classifier has, on `smallLoans` with the target Default. */
export const CLASSIFIER_CHANGES = {
  ...sharedChanges(smallLoans, "new-loans", ["Credit score", "Age"], "Late payments"),
  target: { target: "Home", success: "Rent" },
  success: { success: "No" },
  cutoff: { cutoff: 0.05 },
  originalRate: { originalRate: 0.02 },
};
