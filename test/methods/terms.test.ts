import { describe, expect, test } from "vitest";
import { classify, predict, score, tableToRecords } from "../../src/index.ts";
import { parseTerms, termText } from "../../src/learning/regression/term-syntax.ts";
import { answersOf, cellsAt, expectClose, refusalOf, valuesAt } from "../support/reports.ts";
import { example, firstRows, mapRecords } from "../support/tables.ts";

const R = answersOf("glm");
const byRow = (name) => R(name)[0].map((_, column) => R(name).map((row) => row[column]));
const cars = await example("cars");
const fit = (terms, options, table = cars) =>
  predict.linear(table, { target: "Price", inputs: ["Age", "KM", "Fuel"], terms, ...options });
const estimates = ({ report }) => cellsAt(report, "coefficients", "estimate stdError");

describe("agrees with R", () => {
  test("products and powers follow the inputs, each once", async () => {
    const result = await fit(["Age*KM, age ^ 3", "Fuel*Age,KM*Age,Age*Age^2"]);
    expect(valuesAt(result.report, "coefficients.term").slice(5)).toEqual([
      "Age*KM",
      "Age^3",
      "Fuel_Hybrid*Age",
      "Fuel_Petrol*Age",
    ]);
    expectClose(estimates(result), byRow("terms"), 1e-8, 0);
  });

  test("two categories", async () => {
    const result = await fit(["Fuel*Doors"], { inputs: ["Fuel", "Doors"], categorical: ["Doors"] });
    expectClose(estimates(result), byRow("two categories"), 1e-8, 0);
  });

  test("a stored model's intervals", async () => {
    const { model } = await fit(["Age*Fuel"], { inputs: ["Age", "Fuel"] });
    const scored = tableToRecords((await score(JSON.parse(JSON.stringify(model)), firstRows(cars, 3))).table);
    const keys = ["Predicted Price", "Lower 95% (prediction)", "Upper 95% (prediction)"];
    expectClose(
      scored.map((record) => keys.map((key) => record[key])),
      byRow("intervals"),
    );
    expect(model.format).toBe(2);
  });

  test("logistic regression", async () => {
    const options = { target: "Default", inputs: ["Age", "Home"], terms: ["Age*Home"] };
    expectClose(estimates(await classify.logistic(await example("loans"), options)), byRow("logistic terms"), 1e-7, 0);
  });
});

test("a subset may hold a product without its factors", async () => {
  const { model } = await fit(["Age*KM"], { subsets: "forward", refit: "Age*KM" });
  const byHand = await fit(
    undefined,
    { inputs: ["Both"] },
    mapRecords(cars, (car) => ({ ...car, Both: car.Age * car.KM })),
  );
  expect(model.inputs.map(({ name }) => name)).toEqual(["Age", "KM"]);
  expectClose(...[model, byHand.model].map(({ terms }) => terms.map(({ coefficient }) => coefficient)));
});

test("the summary gives no effect per unit for an input that is also in a product", async () => {
  const [summary] = (await fit(["Age^2"])).report.sections;
  expect(summary.sentences.join(" ")).not.toContain("unit of Age");
  expect(summary.sentences.join(" ")).toContain("Age^2");
});

describe("names", () => {
  const names = ["Credit score", "Size, m^2", "A", "B", "A*B", "Price [€]"];
  const read = (text) =>
    parseTerms(text, names).map((product) => product.map(({ name, exponent }) => [name, exponent]).flat());

  test.each([
    ["credit  score * A", [["Credit score", 1, "A", 1]]],
    [
      "Size, m^2^2,Size, m^2*B",
      [
        ["Size, m^2", 2],
        ["Size, m^2", 1, "B", 1],
      ],
    ],
    [
      "[A]*[B],A*B^2",
      [
        ["A", 1, "B", 1],
        ["A*B", 2],
      ],
    ],
    ["Price [€]*[Price [€]]]", [["Price [€]", 2]]],
  ])("%s", (text, wanted) => {
    expect(read(text)).toEqual(wanted);
    for (const product of parseTerms(text, names))
      expect(parseTerms(termText(product, names), names)).toEqual([product]);
  });
});

test.each([
  ["Age*", "lacks a column's name"],
  ["Age^0.5", 'a power of "Age" that is not a whole number from 2 to 9'],
  ["Age", '"Age" on its own'],
  ["Fuel^2", '"Fuel", which holds categories'],
  ["Age*HP", '"HP", which is not one of the inputs. Name it in --inputs too.'],
  ["Age*Fule", 'Did you mean "Fuel"?'],
  ["Age*Price", '"Price", which is the target'],
])("%s is refused", async (terms, message) => expect(await refusalOf(fit([terms]))).toContain(message));

test("a power that overflows is refused", async () => {
  const huge = mapRecords(cars, (car) => ({ ...car, KM: car.KM * 1e60 }));
  expect(await refusalOf(fit(["KM^3"], {}, huge))).toContain('"KM^3" gives numbers too large');
});
