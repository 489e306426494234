import { expect, test } from "vitest";
import { nameGiver } from "../../src/base/names.ts";
import { DerivedFields } from "../../src/export/pmml/derived.ts";
import { documentText, element } from "../../src/export/pmml/xml.ts";
import { evaluate } from "../export/pmml-evaluator.ts";
import { readPmml } from "../export/pmml-reader.ts";
import { arithmeticFor, COLUMNS, expectAgreement, expressible, generatedFormulas, RECORDS } from "./generated.ts";

function derivedFields({ inputs, results }) {
  const asText = inputs.map(({ name, type }) => ({ name, type: type === "date" ? "text" : type }));
  return new DerivedFields([results[0].value], asText, nameGiver(Object.keys(COLUMNS))).elements;
}

test("generated formulas give in PMML what the evaluator gives", () => {
  const { taken, refused } = expressible(generatedFormulas(150), derivedFields);
  expect(refused).toEqual(new Set(["<", "FIND", "PROPER", "SEARCH", "SUBSTITUTE", "TEXT", "TEXTBEFORE", "VALUE"]));
  expect(taken.length).toBeGreaterThan(150);
  const found = taken.map((formula) => {
    const { children } = readPmml(
      documentText(element("LocalTransformations", {}, derivedFields(arithmeticFor([formula])))),
    );
    return RECORDS.map((record) => {
      const fields = new Map(Object.entries({ ...record, y: record.y === null ? null : String(record.y) }));
      for (const {
        attributes,
        children: [expression],
      } of children) {
        const value = evaluate(expression, fields);
        fields.set(attributes.name, value !== null && attributes.dataType === "double" ? Number(value) : value);
      }
      return fields.get(children.at(-1).attributes.name);
    });
  });
  expectAgreement(taken, found);
});
