// What the formulas give is tested in LibreOffice, in test/system/calculators.test.ts.

import { expect, test } from "vitest";
import { unescapeXml } from "../../src/formats/xml/escape.ts";
import { exportModel } from "../../src/index.ts";
import { refusalOf } from "../support/reports.ts";
import { partsOf } from "../support/workbooks.ts";
import { exportCase, largeCases, SINGLE_MODELS } from "./cases.ts";

async function sheetOf(model) {
  return partsOf((await exportModel(model, { as: "formula", rows: 1 })).content)["xl/worksheets/sheet1.xml"];
}

/** The deepest nesting of brackets, and the most arguments in one pair. */
function shapeOf(formula) {
  const open = [];
  const shape = { depth: 0, arguments: 0 };
  for (const sign of formula) {
    if (sign === "(") shape.depth = Math.max(shape.depth, open.push(1));
    if (sign === ",") open[open.length - 1]++;
    if (sign === ")") shape.arguments = Math.max(shape.arguments, open.pop());
  }
  return shape;
}

const OF_EXCEL_2007 =
  /^(AND|NOT|POWER|LOG10|UPPER|PROPER|SEARCH|ABS|COUNTA?|EXACT|EXP|FIND|IF|IFERROR|INT|CHAR|SUBSTITUTE|LEFT|RIGHT|MID|LEN|INDEX|ISLOGICAL|ISNUMBER|LN|LOWER|MATCH|MAX|MIN|N|OR|ROUND|SQRT|SUMPRODUCT|TRIM|VALUE)$/;

test("formulas keep within Excel's limits, use plain functions, and have no stored results", async () => {
  const models = [...largeCases(), ...(await Promise.all(SINGLE_MODELS.map(exportCase)))].map(({ model }) => model);
  const xml = (await Promise.all(models.map(sheetOf))).join("");
  const formulas = Array.from(xml.matchAll(/<f>(.*?)<\/f>/g), ([, formula]) => unescapeXml(formula));
  const most = (measure) => Math.max(...formulas.map(measure));
  expect(most(({ length }) => length)).toBeLessThan(8192);
  expect(most((formula) => shapeOf(formula).depth)).toBeLessThan(64);
  expect(most((formula) => shapeOf(formula).arguments)).toBeLessThan(255);
  expect(
    formulas
      .join(" ")
      .match(/[\w.]+(?=\()/g)
      .filter((name) => !OF_EXCEL_2007.test(name)),
  ).toEqual([]);
  expect(xml).not.toContain("</f><v>");
});

test("the workbook is calculated when it is opened, and offers the categories of an input", async () => {
  const parts = partsOf((await exportModel((await exportCase("linear")).model, { as: "formula", rows: 2 })).content);
  expect(parts["xl/workbook.xml"]).toContain('</sheets><calcPr fullCalcOnLoad="1"/></workbook>');
  expect(parts["xl/worksheets/sheet1.xml"]).toMatch(
    /<dataValidations><dataValidation [^>]*sqref="C5:C6"><formula1>Model!/,
  );
});

test("a warning of the model stands on the calculator", async () => {
  const { model } = await exportCase("logistic");
  const oversampled = { trainingRate: 0.5, originalRate: 0.1, isCorrected: false };
  const sheet = await sheetOf({ ...model, target: { ...model.target, oversampled } });
  expect(sheet).toContain("its probabilities are too high");
});

test("refuses ensembles, and more formulas than a workbook opens with", async () => {
  const refusal = async (name, options) =>
    refusalOf(exportModel((await exportCase(name)).model, { as: "formula", ...options }));
  expect(await refusal("forest of classes")).toMatch(
    /"classify forest" model cannot be exported as formulas.*--as sql/,
  );
  expect(await refusal("linear", { rows: 1_000_000 })).toMatch(/limit of 5,000,000. Use --rows \d+ or fewer/);
});
