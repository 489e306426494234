import { read, utils } from "@e965/xlsx";
import { describe, expect, test } from "vitest";
import { readModelSource } from "../../src/formats/model-file.ts";
import { bytesSource, collectBytes } from "../../src/formats/source.ts";
import { forecast, inspect, parseTable, sectionRows } from "../../src/index.ts";
import { rasterize } from "../../src/node/png.ts";
import { appendedPieces, workbookPieces } from "../../src/writers/workbook/package.ts";
import { refusalOf } from "../support/reports.ts";
import { FORMULA, fullReport } from "../support/sample-reports.ts";
import { csv, example, rowsOf } from "../support/tables.ts";
import { partsOf, workbook, zipOf } from "../support/workbooks.ts";

const report = await fullReport();
const noPace = async () => {};
const written = (which, options = {}) => collectBytes(workbookPieces(which, { rasterize, ...options }, noPace));
const appended = (bytes, which = report) =>
  collectBytes(appendedPieces(bytesSource("own.xlsx", bytes), which, { rasterize }, noPace));
const rowsIn = (book, sheet) => utils.sheet_to_json(book.Sheets[sheet], { header: 1 });

describe("a report workbook, as SheetJS reads it", async () => {
  const bytes = await written(report);
  const [book, parts] = [read(bytes, { cellNF: true }), partsOf(bytes)];
  const cellAt = (reference) => {
    const [, sheet, address] = /^'(.*)'!(.*)$/.exec(reference);
    return book.Sheets[sheet][address.replaceAll("$", "")];
  };

  test("numbers are real numbers at full precision, in a format", () => {
    const [intercept] = sectionRows(report, "coefficients");
    expect(
      rowsIn(book, "Coefficients")
        .find(([term]) => term === "Intercept")
        .slice(1, 3),
    ).toEqual([intercept.estimate, intercept.stdError]);
    expect(Object.values(book.Sheets.Coefficients).find((cell) => cell.v === intercept.estimate).z).toMatch(/^#,##0/);
  });

  test("text stays text, and dates are dates", () => {
    const cells = Object.values(book.Sheets).flatMap(Object.values);
    expect(cells.filter((cell) => cell.f !== undefined)).toEqual([]);
    expect(new Set(cells.filter((cell) => cell.v === FORMULA).map((cell) => cell.t))).toEqual(new Set(["s"]));
    expect(Object.values(book.Sheets.Records).find((cell) => cell.z === "yyyy-mm-dd")).toMatchObject({
      t: "n",
      w: "2024-03-10",
    });
  });

  test("the navigator links to every section", () => {
    const links = Object.values(book.Sheets.Summary).filter((cell) => cell.l);
    expect(links.map(({ v }) => v)).toEqual(expect.arrayContaining(report.sections.slice(2).map(({ title }) => title)));
    for (const { v, l } of links.filter((link) => !/Charts|Records/.test(link.l.Target)))
      expect(cellAt(l.Target.slice(1).replaceAll("&#39;", "'")).v).toBe(v);
  });

  test("charts are bound to cells that hold their numbers, and only trees are pictures", () => {
    const charts = Object.keys(parts).filter((name) => name.startsWith("xl/charts/"));
    expect([charts.length, Object.keys(parts).filter((name) => name.endsWith(".png")).length]).toEqual([8, 2]);
    for (const name of charts) {
      const bindings = [...parts[name].matchAll(/<c:numRef><c:f>([^<:]*)[^<]*<\/c:f>.*?<c:v>(.*?)</g)];
      expect(bindings.length).toBeGreaterThan(0);
      for (const [, reference, first] of bindings)
        expect(cellAt(reference.replaceAll("&#39;", "'")).v).toBe(Number(first));
    }
  });

  test("it holds the model", async () =>
    expect(await readModelSource(bytesSource("r.xlsx", bytes))).toEqual(JSON.parse(JSON.stringify(report.model))));
});

test("records past a sheet's last row go on in another", async () => {
  const book = read(await written((await inspect(await example("iris"), { detail: true })).report, { sheetRows: 61 }));
  const sheets = ["Data", "Data (2)", "Data (3)"].map((name) => rowsIn(book, name));
  expect(sheets.map((rows) => [rows.length, rows[0][0], rows[1][0]])).toEqual([
    [61, "Row ID", 1],
    [61, "Row ID", 61],
    [31, "Row ID", 121],
  ]);
});

test("a text too long for a cell is refused, not cut", async () => {
  expect(
    await refusalOf(written((await inspect(await csv("a", "x".repeat(40_000)), { detail: true })).report)),
  ).toContain("32,767");
});

describe("appending", () => {
  const DATA = [
    ["Name", "Day"],
    ["Nut", { t: "n", v: 45_000, z: "d-mmm-yy" }],
  ];
  const own = {
    ...partsOf(workbook({ summary: DATA, "Summary (2)": DATA }, "xlsm", { date1904: true })),
    "xl/vbaProject.bin": "macros",
    "xl/charts/chart1.xml": "<own/>",
  };

  test("changes four parts, by insertions only, and keeps every other", async () => {
    const after = partsOf(await appended(zipOf(own)));
    const changed = Object.keys(own).filter((name) => after[name] !== own[name]);
    expect(changed.toSorted()).toEqual([
      "[Content_Types].xml",
      "xl/_rels/workbook.xml.rels",
      "xl/styles.xml",
      "xl/workbook.xml",
    ]);
    for (const name of changed) {
      let at = 0;
      for (const tag of own[name].match(/<[^>]*>/g).filter((one) => !one.includes("count=")))
        expect((at = after[name].indexOf(tag, at)), tag).toBeGreaterThanOrEqual(0);
    }
  });

  test("takes free names, counts dates as the workbook does, and leaves its data first", async () => {
    const bytes = await appended(await appended(zipOf(own)));
    const names = read(bytes).SheetNames;
    expect(names.filter((name) => /^summary/i.test(name))).toEqual([
      "summary",
      "Summary (2)",
      "Summary (3)",
      "Summary (4)",
    ]);
    expect(rowsOf(await parseTable(bytes))).toEqual(rowsOf(await parseTable(zipOf(own))));
    expect(rowsOf(await parseTable(bytes, { sheet: "Records" }))[1].at(-1)).toBe("2024-03-10");
    expect(await refusalOf(readModelSource(bytesSource("own.xlsx", bytes)))).toContain('"Model" and "Model (2)"');
    expect((await readModelSource(bytesSource("own.xlsx", bytes), "model (2)")).kind).toBe("logistic");
  });

  test("adds no number format, font, fill, border or style that the workbook has", async () => {
    const stylesOf = (bytes) => partsOf(bytes)["xl/styles.xml"];
    for (const first of [await appended(zipOf(own)), await written(report)])
      expect(stylesOf(await appended(first))).toBe(stylesOf(first));
    const dated = workbook({ Data: [["Day"], [{ t: "n", v: 45_000, z: "yyyy-mm-dd" }]] });
    const both = await appended(dated);
    expect(stylesOf(both).match(/formatCode="yyyy-mm-dd"/g)).toHaveLength(1);
    expect(rowsOf(await parseTable(both, { sheet: "Records" }))[1].at(-1)).toBe("2024-03-10");
  });

  test("makes a title a legal name", async () => {
    const sections = report.sections.map((section) =>
      section.id === "records" ? { ...section, title: `'a/b:[c]?*\\${"x".repeat(40)}'` } : section,
    );
    expect(read(await appended(zipOf(own), { ...report, sections })).SheetNames).toContain(
      `a b  c    ${"x".repeat(21)}`,
    );
  });

  test("works where elements have prefixes, and where there are no styles", async () => {
    const { "xl/styles.xml": _, ...unstyled } = own;
    unstyled["xl/_rels/workbook.xml.rels"] = own["xl/_rels/workbook.xml.rels"].replace(
      /<Relationship [^>]*styles[^>]*>/,
      "",
    );
    const prefixed = (name) => ({
      [name]: own[name].replace(/<(\/?)(?=\w+[\s/>])/g, "<$1x:").replace("xmlns=", "xmlns:x="),
    });
    for (const parts of [unstyled, { ...own, ...prefixed("xl/styles.xml"), ...prefixed("xl/workbook.xml") }]) {
      expect(rowsOf(await parseTable(await appended(zipOf(parts)), { sheet: "Records" }))[1].at(-1)).toBe("2024-03-10");
    }
  });

  test.each([
    ["xls", workbook({ Data: DATA }, "xls"), /not an xlsx or xlsm/],
    ["xlsb", workbook({ Data: DATA }, "xlsb"), /not an xlsx or xlsm/],
    ["a signed workbook", zipOf({ ...own, "_xmlsignatures/sig1.xml": "<a/>" }), /signature/],
    [
      "a protected one",
      zipOf({
        ...own,
        "xl/workbook.xml": own["xl/workbook.xml"].replace(
          "<sheets>",
          '<workbookProtection lockStructure="1"/><sheets>',
        ),
      }),
      /protected/,
    ],
  ])("refuses %s", async (_, bytes, message) => expect(await refusalOf(appended(bytes))).toMatch(message));
});

test("a table with a chart in each row opens the workbook, with sparklines that sort with it and links to the charts", async () => {
  const table = await parseTable("Shop,n\na,1\na,2\na,4\nb,9\nb,7\nb,5");
  const { report: many } = await forecast.movingAverage(table, { value: "n", by: ["Shop"], horizon: 1 });
  const bytes = await written(many);
  const book = read(bytes);
  const [sheet, xml] = [book.Sheets.Overview, Object.values(partsOf(bytes)).find((part) => part.includes("sparkline"))];
  expect(book.SheetNames.slice(0, 2)).toEqual(["Overview", "Summary"]);
  const areas = Array.from(xml.matchAll(/<xm:f>[^!]*!(.*?)</g), ([, area]) => area);
  const drawn = areas.map((range) => utils.sheet_to_json(sheet, { range, header: 1 })[0].filter(Number.isFinite));
  expect(drawn).toEqual([
    [1, 2, 4, 3],
    [9, 7, 5, 6],
  ]);
  expect(sheet["!autofilter"].ref.split(":")[1]).toBe(areas[1].split(":")[1]);
  expect(Object.values(sheet).find(({ v }) => v === "b").l.location).toMatch(/Overview charts.*!A\d+:A\d+$/);
});
