import { example, mapRecords } from "../../support/tables.ts";
import { run } from "../../support/series.ts";

const VALUE = "Passengers";

/** Five years of the airline series, of which three and a half train. */
const airline = async () =>
  mapRecords(await example("airline"), (record, index) => {
    const Partition = index < 42 ? "training" : index < 52 ? "validation" : "test";
    const others = { Seats: record.Passengers + ((index * 37) % 23), Side: index < 48 ? "t" : "v", Partition };
    return index < 60 ? { ...record, ...others } : null;
  });

const without = (row) => async () => mapRecords(await airline(), (record, index) => (index === row ? null : record));

const SERIES = { value: VALUE, time: "Month" };
const SERIES_CHANGES = {
  value: { value: "Seats" },
  time: { time: undefined },
  gaps: [{ table: without(20), gaps: "close" }, { gaps: "interpolate" }],
  split: { split: [80, 20] },
  train: { train: 50 },
  partitionColumn: { partitionColumn: "Side" },
};

const forecaster = (name, changes, more = {}) => ({
  command: `forecast ${name}`,
  table: airline,
  options: SERIES,
  heldBack: "unseen",
  changes: { ...SERIES_CHANGES, horizon: { horizon: 3 }, confidence: { confidence: 0.8 }, ...changes },
  ...more,
});

const correlator = (name) => ({
  command: `forecast ${name}`,
  table: airline,
  options: SERIES,
  changes: {
    ...SERIES_CHANGES,
    lags: { lags: 5 },
    validationLags: { validationLags: 3 },
    differences: { differences: 1 },
    seasonalDifferences: { seasonalDifferences: 1 },
    period: [{ seasonalDifferences: 1 }, { period: 6 }],
  },
});

const SMOOTHING = { alpha: { alpha: 0.5 }, optimize: { optimize: true } };
const [beta, period] = [{ beta: 0.5 }, { period: 6 }];

const modelOf = (name) => async () => (await run(`forecast ${name}`, await airline(), SERIES)).model;
const seatsFirst = async () =>
  mapRecords(await airline(), ({ Month, Seats, Passengers }) => ({ Month, Seats, Passengers }));

export const cases = [
  {
    command: "partition time",
    table: airline,
    changes: {
      time: { time: "Seats" },
      split: { split: [50, 30, 20] },
      train: { train: 10 },
      group: { group: "Side" },
      target: { target: "Side" },
      success: [{ target: "Side" }, { success: "t" }],
    },
  },
  correlator("acf"),
  correlator("pacf"),
  forecaster("moving-average", { window: { window: 5 } }),
  forecaster("exponential", SMOOTHING),
  forecaster("double-exponential", { ...SMOOTHING, beta }),
  forecaster(
    "holt-winters",
    { ...SMOOTHING, beta, period, gamma: { gamma: 0.5 }, form: { form: "additive" } },
    { options: { ...SERIES, period: 12 } },
  ),
  forecaster(
    "arima",
    {
      order: { order: "auto" },
      seasonal: { seasonal: [1, 1, 0] },
      period: [{ seasonal: [1, 1, 0] }, period],
      constant: { constant: false },
      iterations: { iterations: 1 },
    },
    { options: { ...SERIES, order: [1, 1, 1] } },
  ),
  forecaster("compare", { period }, { heldBack: "chooses" }),
  {
    command: "forecast next",
    table: airline,
    newRecords: () => example("airline"),
    options: { model: modelOf("holt-winters") },
    changes: {
      model: { model: modelOf("exponential") },
      horizon: { horizon: 3 },
      confidence: { confidence: 0.8 },
      gaps: [{ table: without(50), gaps: "close" }, { gaps: "interpolate" }],
      match: [{ table: seatsFirst }, { match: "position" }],
      map: { map: [`${VALUE}=Seats`] },
    },
  },
];
