import { tableFromRecords, tableToRecords } from "../../../src/index.ts";
import { example, mapRecords } from "../../support/tables.ts";
import { run } from "../../support/series.ts";

const VALUE = "Passengers";

/** Five years of the airline series, of which three and a half train. */
const airline = async () =>
  mapRecords(await example("airline"), (record, index) => {
    const Partition = index < 42 ? "training" : index < 52 ? "validation" : "test";
    const others = {
      Promo: Number(index % 7 === 2),
      Seats: record.Passengers + ((index * 37) % 23),
      Side: index < 48 ? "t" : "v",
      Partition,
    };
    return index < 60 ? { ...record, ...others } : null;
  });

const without = (row) => async () => mapRecords(await airline(), (record, index) => (index === row ? null : record));

const twoShops = async () => {
  const records = tableToRecords(await airline());
  return tableFromRecords(["a", "b"].flatMap((Shop) => records.map((record) => Object.assign({ Shop }, record))));
};

const SERIES = { value: VALUE, time: "Month" };
const SERIES_CHANGES = {
  value: { value: "Seats" },
  time: { time: undefined },
  gaps: [{ table: without(20), gaps: "close" }, { gaps: "interpolate" }],
  by: { by: ["Shop"], table: twoShops },
  every: { every: "quarter" },
  unfinished: [{ every: "quarter", table: without(59) }, { unfinished: "keep" }],
  holdBack: { holdBack: 5 },
  split: { split: [80, 20] },
  train: { train: 50 },
  partitionColumn: { partitionColumn: "Side" },
};

const forecaster = (name, changes, more = {}) => ({
  command: `forecast ${name}`,
  table: airline,
  options: SERIES,
  heldBack: "unseen",
  changes: {
    ...SERIES_CHANGES,
    horizon: { horizon: 3 },
    confidence: { confidence: 0.8 },
    log: { log: true },
    wide: { wide: true },
    ...changes,
  },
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

const regressors = { regressors: ["Promo"] };

const modelOf = (name, more) => async () =>
  (await run(`forecast ${name}`, await airline(), { ...SERIES, ...more })).model;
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
    { ...SMOOTHING, beta, period, gamma: { gamma: 0.5 }, form: { form: "additive" }, start: { start: "first-season" } },
    { options: { ...SERIES, period: 4 } },
  ),
  forecaster(
    "arima",
    {
      order: { order: "auto" },
      seasonal: { seasonal: [1, 1, 0] },
      period: [{ seasonal: [1, 1, 0] }, period],
      constant: { constant: false },
      iterations: { iterations: 1 },
      search: [{ order: "auto" }, { search: "quick" }],
      regressors,
    },
    { options: { ...SERIES, order: [1, 1, 1] } },
  ),
  forecaster("regression", { regressors, period, trend: { trend: "quadratic" }, season: { season: false } }),
  forecaster("croston", { alpha: { alpha: 0.5 }, variant: { variant: "sba" } }),
  forecaster("theta", { regressors, period }),
  forecaster("ets", {
    regressors,
    period,
    error: { error: "additive" },
    trend: { trend: "none" },
    season: { season: "none" },
  }),
  forecaster(
    "decompose",
    {
      regressors,
      period,
      longPeriod: [{ period: 4 }, { longPeriod: 12 }],
      window: { window: 3 },
      adjusted: { adjusted: "theta" },
    },
    { options: { ...SERIES, period: 4 } },
  ),
  // Its model is fitted to all the rows.
  forecaster("compare", { regressors, period }, { heldBack: undefined }),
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
      wide: { wide: true },
      unfinished: [{ model: modelOf("exponential", { every: "quarter" }), table: without(59) }, { unfinished: "keep" }],
      match: [{ table: seatsFirst }, { match: "position" }],
      map: { map: [`${VALUE}=Seats`] },
    },
  },
];
