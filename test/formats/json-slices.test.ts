import * as fc from "fast-check";
import { expect, test } from "vitest";
import { unpaced } from "../../src/base/task.ts";
import { parseInSlices } from "../../src/formats/json-slices.ts";
import { parseTable } from "../../src/index.ts";
import { refusalOf } from "../support/reports.ts";
import { columnValues } from "../support/tables.ts";

function outcomeOf(parse) {
  try {
    return JSON.stringify(parse());
  } catch {
    return "invalid";
  }
}

test("a document in slices is what JSON.parse gives, and is invalid where that is", () => {
  const damage = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom("", "", ",", "]", "}", "[", '"', "\\"));
  fc.assert(
    fc.property(fc.json(), damage, fc.nat(6), (json, [place, removed, added], length) => {
      const at = place % json.length;
      for (const text of [json, json.slice(0, at) + added + json.slice(at + removed)])
        expect(outcomeOf(() => unpaced(parseInSlices(text, JSON.parse, length)))).toBe(
          outcomeOf(() => JSON.parse(text)),
        );
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test.each(["[1,]", "[,1]", "[1,,2]", "[1}", "[1"])("%s is invalid", (text) => {
  expect(() => unpaced(parseInSlices(text, JSON.parse, 0))).toThrow(SyntaxError);
});

test("a list inside an object is interrupted between its items", () => {
  expect([...parseInSlices('{"a":[{"b":1,"c":"],"},2,3]}', JSON.parse, 1)]).toHaveLength(2);
});

test("a long document keeps its long numbers, and the line of its fault", async () => {
  const records = `{"id":12345678901234567891,"note":"${"x".repeat(1000)}"},\n`.repeat(11_000);
  const read = (last) => parseTable(new TextEncoder().encode(`{"data":[\n${records}${last}]}`), { name: "t.json" });
  const ids = columnValues(await read('{"id":12345678901234567892}'), "id");
  expect([ids.length, ...ids.slice(-2)]).toEqual([11_001, "12345678901234567891", "12345678901234567892"]);
  expect(await refusalOf(read('{"id" 1}'))).toContain("not valid JSON in line 11002");
});
