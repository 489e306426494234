import { describe, expect, test } from "vitest";
import { classify, predict, score, sectionRows, tableFromRecords, tableToRecords } from "../../src/index.ts";
import { answersOf, cellsAt, expectClose, valuesAt, warningText } from "../support/reports.ts";
import { mapRecords } from "../support/tables.ts";

const R = answersOf("glm");
const byRow = (name) => R(name)[0].map((_, column) => R(name).map((row) => row[column]));

/** Each shop lies in one region, and has one floor area. */
function shopsOf(rows, count) {
  return tableFromRecords(
    Array.from({ length: rows }, (_, at) => {
      const [i, shop] = [at + 1, ((at + 1) * 7) % count];
      return {
        Region: `R${shop % 3}`,
        Price: Math.sin(i),
        Shop: `S${String(shop).padStart(3, "0")}`,
        Area: Math.cos(shop),
        Ads: Math.cos(i * 3),
        Weight: 1 + (i % 4),
        Sales: 2 * Math.sin(i) + Math.sin(shop * 5) + Math.cos(i * i),
        Sold: Number(i <= count || (i > 2 * count && Math.cos(i * i) + Math.sin(i) > 0.3)),
      };
    }),
  );
}

const shops = shopsOf(900, 130);
const sales = (options, table = shops) => predict.linear(table, { target: "Sales", prepare: "plain", ...options });
const sold = (options, table = shops) =>
  classify.logistic(table, { target: "Sold", prepare: "plain", inputs: ["Price", "Shop", "Ads"], ...options });
const estimates = ({ report }) => cellsAt(report, "coefficients", "estimate stdError").filter(([one]) => one !== null);

describe("absorbed dummies agree with R", () => {
  test("with weights, and with columns before and after that the category determines", async () => {
    const result = await sales({ inputs: ["Region", "Price", "Shop", "Area", "Ads"], weight: "Weight" });
    const rows = sectionRows(result.report, "coefficients");
    expect(result.model.intervals.triangle).toHaveLength(5);
    expectClose(estimates(result), byRow("shops"), 1e-8);
    const empty = rows.filter(({ estimate }) => estimate === null).map(({ term }) => term.replace("_", ""));
    expect(empty).toEqual(R("shops without a coefficient"));
    expectClose(
      rows.flatMap(({ sequentialSS }) => sequentialSS ?? []),
      R("shops' sequential squares"),
      1e-8,
    );
    expectClose(valuesAt(result.report, "covariance.term:Shop_S002"), R("shops' covariance"), 1e-8);
  });

  test("without a constant", async () => {
    expectClose(
      estimates(await sales({ inputs: ["Price", "Shop", "Ads"], constant: false })),
      byRow("shops without a constant"),
      1e-8,
    );
  });

  test("a stored model's intervals, for the base too", async () => {
    const { model } = await sales({ inputs: ["Price", "Shop"] });
    const scored = tableToRecords((await score(JSON.parse(JSON.stringify(model)), shops)).table);
    const keys = ["Predicted Sales", "Lower 95% (confidence)", "Upper 95% (confidence)"];
    expectClose(
      [0, 1, 129].map((row) => keys.map((key) => scored[row][key])),
      byRow("shops' intervals"),
    );
  });

  test("logistic regression", async () => {
    expectClose(estimates(await sold({ weight: "Weight" })), byRow("logistic shops"), 1e-6, 1e-9);
  });
});

test.each(["S005", "S000"])("where all of %s is one class, separation is found as without absorbing", async (name) => {
  const pure = mapRecords(shops, (record) => ({ ...record, Sold: record.Shop === name ? 1 : record.Sold }));
  const [absorbed, whole] = [await sold({}, pure), await sold({ diagnostics: true }, pure)];
  expect(warningText(absorbed.report, "separation")).toContain(`Shop (at ${name})`);
  expectClose(...[absorbed, whole].map(({ report }) => valuesAt(report, "coefficients.stdError")), 1e-5);
});

test("with 6,000 dummies, neither the model nor the report grows as their square", async () => {
  const { model, report } = await sales({ inputs: ["Price", "Shop"] }, shopsOf(18_000, 6001));
  expect(valuesAt(report, "coefficients.stdError").filter((error) => error > 0)).toHaveLength(6002);
  expect(valuesAt(report, "covariance.term")).toEqual(["Intercept", "Price"]);
  expect(JSON.stringify(model).length).toBeLessThan(1e6);
});
