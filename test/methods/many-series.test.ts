import { describe, expect, test } from "vitest";
import { score, sectionRows, tableFromRecords, tableToRecords } from "../../src/index.ts";
import { cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { forecast, forecastNext, months, R, run, seriesTable } from "../support/series.ts";
import { warningCodes } from "../support/tables.ts";

const MONTHS = months(72);
const SHOPS = { north: R("USAccDeaths"), east: R("AirPassengers").slice(0, 72), west: R("nottem").slice(0, 72) };
const recordsOf = (shops) =>
  Object.entries(shops).flatMap(([shop, values]) =>
    values.map((y, at) => ({ shop, t: MONTHS.at(at - values.length), y })),
  );
const BY_SHOP = { time: "t", by: ["shop"], horizon: 3 };
const bandsIn = ({ report }) => cellsAt(report, "forecast", "time forecast lower upper");
const stored = ({ model }) => JSON.parse(JSON.stringify(model));

describe("--by", () => {
  test.each(["compare", "ets", "holt-winters", "regression"])(
    "%s gives each series what it gives it alone",
    async (name) => {
      const together = await forecast(name, tableFromRecords(recordsOf(SHOPS).toReversed()), BY_SHOP);
      const alone = [];
      for (const shop of ["east", "north", "west"])
        alone.push(...bandsIn(await forecast(name, seriesTable(SHOPS[shop], MONTHS), { time: "t", horizon: 3 })));
      expect(bandsIn(together)).toEqual(alone);
      expect(bandsIn(await forecastNext(stored(together), undefined, { horizon: 3 }))).toEqual(alone);
      const tables = together.report.sections.filter(({ kind }) => kind === "table");
      expect(new Set(tables.map(({ columns }) => columns[0].key))).toEqual(new Set(["series"]));
    },
  );

  test("opens with an overview, and has the forecasts as a wide table", async () => {
    const table = tableFromRecords(recordsOf({ a: [10, 20, 30, 40], b: [8, 8, 4, 4] }));
    const { report, table: wide } = await forecast("moving-average", table, { ...BY_SHOP, horizon: 2, wide: true });
    expect(report.sections[2]).toMatchObject({ id: "overview", sortable: true, rowCharts: { length: 2 } });
    expectClose(cellsAt(report, "overview", "series time latest forecast change total error method"), [
      ["a", "1955-01-01", 40, 35, -0.125, 70, 15 / 35, "Moving average"],
      ["b", "1955-01-01", 4, 4, 0, 8, 3 / 4, "Moving average"],
    ]);
    expect(tableToRecords(wide)).toEqual([
      { shop: "a", "1955-01-01": 35, "1955-02-01": 35 },
      { shop: "b", "1955-01-01": 4, "1955-02-01": 4 },
    ]);
    expect(valuesAt(report, "wide.period:1955-02-01")).toEqual([35, 4]);
  });

  test("a series that cannot be fitted falls back, one that cannot be read is left out, and both are named", async () => {
    const records = recordsOf({
      fine: SHOPS.east,
      new: [5],
      short: [3, 4, 6, 5, 7],
      zero: SHOPS.east.with(9, 0),
      holed: SHOPS.east,
    });
    const { report } = await forecast("holt-winters", tableFromRecords(records.toSpliced(-5, 1)), BY_SHOP);
    expect(cellsAt(report, "overview", "series method")).toEqual([
      ["fine", "Holt-Winters smoothing (multiplicative)"],
      ["new", "Naive"],
      ["short", "ETS(A,N,N)"],
      ["zero", expect.stringMatching(/^ETS\(A/)],
    ]);
    expect(warningText(report, "simpler-method")).toContain('3 series ("new", "short" and "zero")');
    expect(warningText(report, "series-left-out")).toMatch(/"holed".*no row for 1954-08-01/);
    expect(valuesAt(report, "exceptions.series")).toEqual(["holed", "new", "short", "zero"]);
  });

  test("keys may be several, blank or spelled loosely, and score finds each row's series", async () => {
    const rows = [
      ["Lamp", 1, 10],
      ["Lamp", 2, 20],
      [null, 1, 30],
    ].flatMap(([item, shop, y]) =>
      MONTHS.slice(0, 3).map((t, at) => ({ item: at === 1 && item ? "lamp" : item, shop, t, y })),
    );
    const result = await forecast("moving-average", tableFromRecords(rows), { time: "t", by: ["item", "shop"] });
    expect(valuesAt(result.report, "overview.series")).toEqual(["Lamp / 1", "Lamp / 2", "(blank) / 1"]);
    expect(warningCodes(result.report)).toContain("keys-merged");
    const asked = [
      [null, 1],
      ["LAMP", 2],
      ["Desk", 1],
    ].map(([item, shop]) => ({ item, shop, t: MONTHS[5] }));
    const { report } = await score(stored(result), tableFromRecords(asked));
    expect(cellsAt(report, "records", "predicted note")).toEqual([
      [30, null],
      [20, null],
      [null, "the model has no such series"],
    ]);
  });

  test("correlations are found for each series", async () => {
    const { report } = await run("forecast acf", tableFromRecords(recordsOf(SHOPS)), {
      value: "y",
      by: ["shop"],
      lags: 1,
    });
    const alone = await forecast("acf", SHOPS.north, { lags: 1 });
    expect(sectionRows(report, "correlations")[3]).toMatchObject({
      series: "north",
      ...sectionRows(alone.report, "correlations")[1],
    });
  });
});

describe("a log of orders", () => {
  const day = (at) => new Date(Date.UTC(2024, 0, 1 + at)).toISOString().slice(0, 10);
  // Lamps sell every day. Desks sell on the 10th of January, March and April only.
  const orders = (from, to) =>
    Array.from({ length: to - from }, (_, at) => day(from + at)).flatMap((t) => [
      { item: "lamp", t, y: 1 },
      ...(/0[134]-10$/.test(t) ? [2, 3].map((y) => ({ item: "desk", t, y })) : []),
    ]);
  const OPTIONS = { time: "t", by: ["item"], every: "month", gaps: "zero", window: 3, horizon: 1 };
  const fit = (to, more) => forecast("moving-average", tableFromRecords(orders(0, to)), { ...OPTIONS, ...more });
  const nextOf = ({ report }) => cellsAt(report, "forecast", "series time forecast");
  const [JUNE, MID_JUNE, JULY, AUGUST] = [152, 166, 182, 213];

  test("is totalled, with zeros up to the last period of any series", async () => {
    const result = await fit(JUNE);
    const totals = tableToRecords(result.table).map(({ y }) => y);
    expect(totals).toEqual([5, 0, 5, 5, 0, null, 31, 29, 31, 30, 31, null]);
    expect(warningCodes(result.report)).toEqual(["taken-as-zero"]);
  });

  test("a promotion that is planned for one series leaves the others without one", async () => {
    const past = orders(0, JUNE).map((order) => Object.assign(order, { offer: Number(order.t.startsWith("2024-03")) }));
    const table = tableFromRecords([...past, { item: "lamp", t: "2024-07-01", y: null, offer: 1 }]);
    const options = { time: "t", by: ["item"], every: "month", gaps: "zero", regressors: ["offer"] };
    const result = await forecast("regression", table, { ...options, trend: "none", season: false });
    expectClose(valuesAt(result.report, "forecast.forecast"), [2.5, 2.5, 30.25, 31]);
  });

  test.each(["compare", "theta", "regression"])("%s names a series that never had the promotion", async (name) => {
    const past = orders(0, 366).map((order) =>
      Object.assign(order, { offer: Number(order.item === "lamp" && order.t.startsWith("2024-03")) }),
    );
    const table = tableFromRecords([...past, { item: "desk", t: "2025-01-01", y: null, offer: 1 }]);
    const options = { time: "t", by: ["item"], every: "month", gaps: "zero", regressors: ["offer"], period: 2 };
    const { report } = await forecast(name, table, options);
    expect(warningText(report, "regressor-unused")).toMatch(/"offer".*the series "desk"/);
  });

  test("an absent period is refused until it is said to be zero", async () => {
    const desks = tableFromRecords(orders(0, JUNE).filter(({ item }) => item === "desk"));
    const options = { time: "t", every: "month" };
    expect(await refusalOf(forecast("exponential", desks, options))).toMatch(/no row for 2024-02-01.*--gaps zero/);
    expect(await refusalOf(forecast("exponential", desks, { time: "t" }))).toContain("--every");
    expect(await refusalOf(forecast("exponential", desks, { every: "month" }))).toContain("--time");
  });

  test("an unfinished last period is left out with a warning, unless it is to be kept", async () => {
    const result = await fit(MID_JUNE);
    expect(nextOf(result)).toEqual(nextOf(await fit(JUNE)));
    expect(warningText(result.report, "unfinished-period")).toContain("the rows end on 2024-06-14");
    expectClose(nextOf(await fit(MID_JUNE, { unfinished: "keep" }))[1], ["lamp", "2024-07-01", (30 + 31 + 14) / 3]);
  });

  test("a month that ends in a weekend is finished for a log of working days", async () => {
    const working = orders(0, 91).filter(({ t, item }) => item === "lamp" && new Date(t).getUTCDay() % 6 > 0);
    const { report } = await forecast("exponential", tableFromRecords(working), { time: "t", every: "month" });
    expect([working.at(-1).t, ...warningCodes(report)]).toEqual(["2024-03-29"]);
  });

  test.each([
    [
      "next month's log",
      JUNE,
      [
        [JUNE, JULY],
        [JULY, AUGUST],
      ],
    ],
    ["the whole log", MID_JUNE, [[0, AUGUST]]],
    [
      "logs that are cut in mid-month",
      MID_JUNE,
      [
        [MID_JUNE, 170],
        [170, 200],
        [200, AUGUST],
      ],
    ],
    [
      "a log that repeats the unfinished month, twice",
      MID_JUNE,
      [
        [JUNE, 170],
        [JUNE, 170],
        [JUNE, AUGUST],
      ],
    ],
  ])("forecast next brings every series up to date from %s", async (_, end, logs) => {
    let result = await fit(end);
    for (const log of logs)
      result = await forecastNext(stored(result), tableFromRecords(orders(...log)), { horizon: 1 });
    expectClose(nextOf(result), nextOf(await fit(AUGUST)));
    expect(warningCodes(result.report)).not.toContain("log-gap");
  });

  test.each([
    ["half a month", JUNE, MID_JUNE, /up to 2024-05-31, but .* starts on 2024-06-15/],
    ["a whole month", JUNE, JULY, /up to 2024-05-31, but .* starts on 2024-07-01/],
    ["the rest of an unfinished month", MID_JUNE, JULY, /up to 2024-06-14, but .* starts on 2024-07-01/],
  ])("forecast next warns of a log that skips %s", async (_, end, start, message) => {
    const { report } = await forecastNext(stored(await fit(end)), tableFromRecords(orders(start, AUGUST)));
    expect(warningText(report, "log-gap")).toMatch(message);
  });

  test("forecast next warns of a row that was booked late, and not of a whole log that agrees", async () => {
    const model = stored(await fit(JUNE));
    const late = { ...orders(JUNE, JULY)[0], t: "2024-03-05" };
    const { report } = await forecastNext(model, tableFromRecords([late, ...orders(JUNE, JULY)]));
    expect(warningText(report, "history-differs")).toMatch(/in the month of .* booked late/);
    const whole = await forecastNext(model, tableFromRecords(orders(0, JULY)));
    expect(warningCodes(whole.report)).not.toContain("history-differs");
  });

  test("forecast next names a series that is new, and one that it has no rows for", async () => {
    const result = await forecast("theta", tableFromRecords(recordsOf(SHOPS)), BY_SHOP);
    const rows = ["east", "west", "south"].map((shop) => ({ shop, t: "1955-01-01", y: 100 }));
    const { report } = await forecastNext(stored(result), tableFromRecords(rows), { horizon: 1 });
    expect(valuesAt(report, "forecast.time")).toEqual(["1955-02-01", "1955-01-01", "1955-02-01"]);
    expect(warningText(report, "series-left-out")).toContain('"south"');
    expect(warningText(report, "nothing-new")).toContain('"north"');
  });
});
