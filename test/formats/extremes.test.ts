import { describe, expect, test } from "vitest";
import { bytesSource, chunksOf } from "../../src/formats/source.ts";
import { scanXml } from "../../src/formats/xml/scanner.ts";
import { parseTable, predict, score } from "../../src/index.ts";
import { parseModel } from "../../src/models/model.ts";
import { readProject } from "../../src/recipes/project.ts";
import { parseRecipe } from "../../src/recipes/recipe.ts";
import { refusalOf } from "../support/reports.ts";
import { columnValues, example } from "../support/tables.ts";
import { inline, withRows, zipOf } from "../support/workbooks.ts";

const utf8 = (text) => new TextEncoder().encode(text);

describe("deep JSON", () => {
  const lists = (depth) => "[".repeat(depth) + "]".repeat(depth);
  const objects = (depth) => `${'{"a":'.repeat(depth)}1${"}".repeat(depth)}`;
  const TOO_DEEP = "nested more than 200 levels deep";

  test.each([
    ["lists", lists(5000), "t.json"],
    ["objects", `[${objects(5000)}]`, "t.json"],
    ["the first of its lines", `${objects(5000)}\n{"a":1}`, "the first line of t.json"],
    ["a later line", `{"a":1}\n{"a":2}\n{"a":${lists(200)}}`, "line 3 of t.json"],
  ])("data is refused for %s", async (_, text, place) => {
    expect(await refusalOf(parseTable(utf8(text), { name: "t.json" }))).toContain(
      `${place} has lists or objects ${TOO_DEEP}`,
    );
  });

  test("data at the limit is read", async () => {
    expect(columnValues(await parseTable(utf8(`[{"a":${lists(198)}}]`)), "a")).toEqual([lists(198)]);
  });

  test("a model is refused, as text and as an object", async () => {
    const cars = await example("cars");
    const { model } = await predict.linear(cars, { target: "Price" });
    const text = JSON.stringify(model).replace(/}$/, `,"notes":${lists(5000)}}`);
    expect(() => parseModel(text, "m.json")).toThrow(TOO_DEEP);
    expect(await refusalOf(score(JSON.parse(text), cars))).toContain(TOO_DEEP);
  });

  const RECIPE = `{"sheetminer":"recipe","format":1,"steps":[{"id":"a","input":"example:cars","reading":{"sheet":${lists(5000)}}}]}`;

  test("a recipe is refused, alone and in a project", async () => {
    expect(() => parseRecipe(RECIPE, "r.json")).toThrow(TOO_DEEP);
    const manifest = `{"sheetminer":"project","format":1,"name":"p","files":[],"recipe":${RECIPE}}`;
    expect(await refusalOf(readProject(bytesSource("p", zipOf({ "project.json": manifest }))))).toContain(TOO_DEEP);
  });
});

describe("a huge cell", () => {
  const header = `<row>${inline("Name")}${inline("Note")}</row>`;
  const sheet = (cell, more) => withRows(`${header}<row>${inline("a")}${cell}</row>`, more);
  const shared = (text) =>
    sheet('<c t="s"><v>0</v></c>', { "xl/sharedStrings.xml": `<sst><si><t>${text}</t></si></sst>` });
  const long = "x".repeat(300_000);

  test.each([
    ["in its cell", sheet(inline(long))],
    ["among the shared strings", shared(long)],
    ["after spaces", shared(`${" ".repeat(300_000)}x`)],
    ["of digits", sheet(`<c><v>${"0".repeat(300_000)}1</v></c>`)],
  ])("%s is refused by its address, unless it is outside the range", async (_, file) => {
    expect(await refusalOf(parseTable(file, { maxCellLength: 1000 }))).toMatch(/cell B2 .* 1,000 characters/);
    expect(columnValues(await parseTable(file, { maxCellLength: 1000, range: "A1:A2" }), "Name")).toEqual(["a"]);
  });

  const ods = (content) =>
    zipOf({
      mimetype: "application/vnd.oasis.opendocument.spreadsheet",
      "content.xml": `<office:document-content><office:spreadsheet><table:table table:name="Data">${[
        ["Name", "Note"],
        ["a", content],
      ]
        .map((row) => row.map((text) => `<table:table-cell><text:p>${text}</text:p></table:table-cell>`))
        .map((cells) => `<table:table-row>${cells.join("")}</table:table-row>`)
        .join("")}</table:table></office:spreadsheet></office:document-content>`,
    });

  test.each([
    ["of text", long, 1],
    ["after spaces", `${" ".repeat(300_000)}x`, 1],
    ["longer than a string can be", '<text:s text:c="1000"/>', 600_000],
  ])("in an ods, %s, is refused by its address, unless it is outside the range", async (_, content, times) => {
    const file = ods(content.repeat(times));
    expect(await refusalOf(parseTable(file, { maxCellLength: 1000 }))).toMatch(/cell B2 .* 1,000 characters/);
    expect(columnValues(await parseTable(file, { maxCellLength: 1000, range: "A1:A2" }), "Name")).toEqual(["a"]);
  });

  test("is refused before its end is read", async () => {
    const unended = sheet(`<c t="inlineStr"><is><t>${long}`);
    expect(await refusalOf(parseTable(unended, { maxCellLength: 1000 }))).toContain("cell B2");
  });

  test.each([
    ["text", "é&amp;>&#x1F600;", (text) => text, "é&>😀"],
    ["CDATA", "a]]&<b>", (text) => `<![CDATA[${text}]]><!--${text}-->`, "a]]&<b>"],
  ])("long %s passes through the scanner whole, and in pieces", async (_, unit, wrap, meant) => {
    const pieces = [];
    const source = bytesSource("t", utf8(`<t>${wrap(unit.repeat(300_000))}</t>`));
    const handler = { open() {}, text: (piece) => pieces.push(piece) };
    await scanXml(
      "t",
      "it",
      chunksOf(source, async () => {}),
      handler,
    );
    expect(pieces.join("") === meant.repeat(300_000)).toBe(true);
    expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(400_000);
  });

  test("a text without end is called too large, and not damaged", async () => {
    const chunk = utf8("x".repeat(2 ** 20));
    async function* endless() {
      yield utf8("<t>");
      for (;;) yield chunk;
    }
    expect(await refusalOf(scanXml("t.xlsx", "its part a", endless(), { open() {} }))).toMatch(/^Too large: in t.xlsx/);
  });
});
