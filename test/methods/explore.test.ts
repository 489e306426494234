import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { explore, sectionRows, tableFromRecords } from "../../src/index.ts";
import { rowsMeeting } from "../../src/methods/explore/conditions.ts";
import { answersOf, cellsAt, expectClose, refusalOf, valuesAt, warningText } from "../support/reports.ts";
import { csv, example, inSets, mapRecords } from "../support/tables.ts";

const answer = answersOf("explore");
const [cars, customers] = await Promise.all(["cars", "customers"].map(example));
const reportOf = async (name, table, options) => (await explore[name](table, options)).report;
const figureOf = (report) => report.sections.find(({ id }) => id === "chart").chart;
const summaryOf = (report) => report.sections[0].sentences.join(" ");

describe("numbers, against R", () => {
  test.each(["count", "sum", "mean", "median", "min", "max"])("bars of the %s", async (statistic) => {
    const report = await reportOf("bar", cars, { x: "Fuel", y: "Price", colorBy: "Automatic", statistic });
    const wanted = answer(`bars ${statistic === "count" ? "length" : statistic}`);
    expectClose(valuesAt(report, "bars.value"), wanted);
    expectClose(
      figureOf(report).panels[0].plots[0].marks.series.map(({ values }) => values),
      wanted,
    );
  });

  test("a filter and a highlight pick the same rows", async () => {
    const [options, conditions] = [{ x: "Colour", y: "KM" }, ["Fuel!=Hybrid", "Age=20..40"]];
    expectClose(
      valuesAt(await reportOf("bar", cars, { ...options, filter: conditions }), "bars.value"),
      answer("filtered bars"),
    );
    const rows = sectionRows(await reportOf("bar", cars, { ...options, highlight: conditions }), "bars");
    expectClose(
      rows.filter(({ subset }) => subset === "highlighted").map(({ value }) => value),
      answer("filtered bars"),
    );
  });

  test("boxes", async () => {
    const report = await reportOf("box", cars, { x: "Fuel", y: "KM" });
    expectClose(cellsAt(report, "boxes", "min q1 median q3 max"), answer("quartiles"));
    expectClose(cellsAt(report, "boxes", "lowerWhisker upperWhisker"), answer("whiskers"));
    expect(valuesAt(report, "boxes.outliers")).toEqual(answer("outliers"));
  });

  test("histograms", async () => {
    expect(valuesAt(await reportOf("histogram", cars, { x: "Price", binWidth: 2500 }), "bins.n")).toEqual(
      answer("bins of a width"),
    );
    expect(valuesAt(await reportOf("histogram", cars, { x: "Age", bins: 7 }), "bins.n")).toEqual(answer("seven bins"));
  });

  test("a line summarises the rows at each x", async () => {
    expectClose(
      valuesAt(await reportOf("line", cars, { x: "HP", y: ["Price"], statistic: "median" }), "points.value"),
      answer("line"),
    );
  });

  test.each([
    ["scatter", { x: "Age", y: "Price" }],
    ["scatterMatrix", { inputs: ["Age", "Price"] }],
  ])("%s gives the correlations of all rows, however few it draws", async (name, options) => {
    const report = await reportOf(name, cars, { ...options, panelBy: "Fuel", maxRows: 20 });
    expectClose(valuesAt(report, "pairs.correlation"), answer("correlation by fuel"));
    expect(figureOf(report).note).toBe("Drawn: a random 20 rows of 600.");
    expect(summaryOf(report)).toContain(figureOf(report).note);
  });

  test("each column's spread passes over its own gaps", async () => {
    const report = await reportOf("variables", customers, { exclude: ["Region", "Responded"] });
    expectClose(cellsAt(report, "variables", "mean sd median"), answer("spreads"));
  });

  test.each(["pearson", "spearman"])("%s correlations, pair by pair", async (coefficient) => {
    const report = await reportOf("correlations", customers, { coefficient, exclude: ["Responded"] });
    expectClose(cellsAt(report, "correlations", "Age Income Visits Basket Online"), answer(coefficient));
  });

  test("the p-value of a correlation", async () => {
    expectClose(
      valuesAt(await reportOf("correlations", customers, { inputs: ["Age", "Income"] }), "pairs.pValue"),
      answer("p of a correlation"),
    );
  });

  test.each(["KM on Price", "Fuel on Price", "Weight on Fuel", "Colour on Fuel", "Income on Responded"])(
    "ranking %s",
    async (name) => {
      const [input, target] = name.split(" on ");
      const report = await reportOf("rank", target === "Responded" ? customers : cars, { target, inputs: [input] });
      expectClose(
        cellsAt(report, "ranking", "correlation f fPValue chiSquare df chiSquarePValue mutualInformation"),
        answer(name),
        1e-8,
        0,
      );
    },
  );
});

test("ranking uses only the training rows", async () => {
  const table = inSets(cars);
  const training = mapRecords(table, (record) => (record.Partition === "training" ? record : null));
  const [all, few] = await Promise.all([table, training].map((one) => reportOf("rank", one, { target: "Price" })));
  expect(sectionRows(all, "ranking")).toEqual(sectionRows(few, "ranking"));
});

test("a value keeps its colour under a filter", async () => {
  const { colors, panels } = figureOf(
    await reportOf("histogram", cars, { x: "Age", colorBy: "Fuel", filter: ["Fuel=Petrol"] }),
  );
  expect(colors.map(({ label }) => label)).toEqual(["Diesel", "Hybrid", "Petrol"]);
  expect(panels[0].plots[0].marks.series.map(({ color }) => color)).toEqual([2]);
});

test("rows without a value are left out, and their cells named", async () => {
  const report = await reportOf("scatter", await csv("A,B", "1,2", "2,", "3,5"), { x: "A", y: "B" });
  expect(warningText(report, "rows-dropped")).toBe("1 row left out: B is missing in B3.");
});

test("a line's labels keep the order of the rows", async () => {
  const report = await reportOf("line", await csv("Stage,N", "seen,9", "asked,4", "bought,1"), {
    x: "Stage",
    y: ["N"],
  });
  expect(valuesAt(report, "points.x")).toEqual(["seen", "asked", "bought"]);
});

describe("conditions", async () => {
  const table = await csv(
    "Town,a>=b,When,Paid",
    '"Ayr, UK",1,2024-01-31 09:00,yes',
    "Bath,2.5,2024-02-01 00:00,no",
    ",,,",
    "Cork,-3,2024-01-01 12:00,yes",
    ",4,2024-03-01 08:00,no",
  );

  test.each([
    ["Town=Ayr, UK", [0]],
    ['town="Ayr, UK", cork', [0, 2]],
    ["Town=(missing)", [3]],
    ["Town!=Bath", [0, 2, 3]],
    ["a>=b>=2.5", [1, 3]],
    ["a>=b=-3..1", [0, 2]],
    ["a>=b=..1,4", [0, 2, 3]],
    ["When<=2024-01-31", [0, 2]],
    ["When>2024-01-31", [1, 3]],
    ["When=2024-01-31 09:00", [0]],
    ["Paid=TRUE", [0, 2]],
    ["[a>=b]*2>4", [1, 3]],
    ['OR([Town]="bath", MONTH([When])=3)', [1, 3]],
  ])("%s", (condition, rows) => {
    expect([...rowsMeeting(table, [condition], "filter")]).toEqual(rows);
  });

  test.each([
    ["Town", /a column, a sign and values/],
    ["Twon=Bath", /Did you mean "Town"/],
    ["Town [UK]=Bath", /There is no column "Town \[UK\]"/],
    ["Town=Baht", /Did you mean "Bath"/],
    ["Town>B", /holds text/],
    ["a>=b=3..1", /runs backwards/],
    ["a>=b=1,500..2,500", /thousands marks/],
    ["a>=b>x", /not a number/],
    ["When>1/2/2024", /not a date/],
    ["a>=b>9", /No row .* Widen --filter/],
  ])("%s is refused", async (condition, message) => {
    expect(await refusalOf(explore.bar(table, { x: "Town", filter: [condition] }))).toMatch(message);
  });

  test("each bar's own conditions pick just its rows", async () => {
    const texts = fc.constantFrom("a", "A", "a,b", "b", '"', " c", "(missing)", "(other)", "1..2", "x=y", null);
    const numbers = fc.option(fc.integer({ min: -3000, max: 3000 }).map((value) => value / 10));
    const columns = fc.oneof(...[texts, numbers].map((cell) => fc.array(cell, { minLength: 1, maxLength: 30 })));
    const property = fc.asyncProperty(columns, fc.integer({ min: 2, max: 12 }), async (cells, maxCategories) => {
      const made = tableFromRecords(cells.map((X, N) => ({ X, N })));
      const [{ x, marks }] = figureOf(await reportOf("bar", made, { x: "X", maxCategories })).panels[0].plots;
      expect(x.categories.map(({ where }) => rowsMeeting(made, where, "filter").length)).toEqual(
        marks.series[0].values.map(Number),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});
