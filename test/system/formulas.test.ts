import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { read, utils, write } from "@e965/xlsx";
import { afterAll, expect, test } from "vitest";
import { workbookOf } from "../../src/export/formula/workbook.ts";
import { tableFromRecords } from "../../src/index.ts";
import { calculatorRows, filledIn } from "../export/calculators.ts";
import { computed } from "../expression/formulas.ts";
import {
  arithmeticFor,
  COLUMNS,
  evaluated,
  expectAgreement,
  FULL_RECORDS,
  generatedFormulas,
  RECORDS,
} from "../expression/generated.ts";
import { libreOffice } from "./programs.ts";

const cwd = mkdtempSync(join(tmpdir(), "sheetminer-"));
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

function recalculated(name, bytes) {
  writeFileSync(join(cwd, name), bytes);
  libreOffice(cwd, name, "xlsx", "done");
  return readFileSync(join(cwd, "done", name));
}

const SERIAL_OF_1970 = 25_569;
const serialOf = (date) => Date.parse(date.includes("T") ? `${date}Z` : date) / 864e5 + SERIAL_OF_1970;

test("generated formulas give LibreOffice's answers", () => {
  const [names, table] = [Object.keys(COLUMNS), tableFromRecords(FULL_RECORDS)];
  // It has no TEXTBEFORE and TEXTAFTER before version 25.8, and unlike Excel it takes 0^0 for 1.
  const formulas = generatedFormulas(1200, 2).filter((formula) => !/TEXT(BEFORE|AFTER)|\^INT/.test(formula));
  const inRow = (formula, row) =>
    formula
      .replace(/\[(\w)\]/g, (_, name) => utils.encode_cell({ r: row, c: names.indexOf(name) }))
      .replace(/\b(IFS|SWITCH|CONCAT|DAYS|ISOWEEKNUM)\(/g, "_xlfn.$&");
  const rows = FULL_RECORDS.map((record, row) => [
    ...names.map((name) => (COLUMNS[name] === "date" ? serialOf(record[name]) : record[name])),
    ...formulas.map((formula) => ({ t: "n", f: inRow(formula, row) })),
  ]);
  const book = utils.book_new(utils.aoa_to_sheet(rows), "Data");
  const sheet = read(recalculated("formulas.xlsx", write(book, { type: "buffer" }))).Sheets.Data;

  let errorCount = 0;
  const found = formulas.map((formula, at) => {
    const { column, errors } = computed(formula, table);
    return evaluated(formula, table).map((own, row) => {
      const { t, v } = sheet[utils.encode_cell({ r: row, c: names.length + at })];
      if (t !== "e") return column.type === "date" ? v - SERIAL_OF_1970 : t === "b" ? Number(v) : v;
      errorCount++;
      // An error is a missing value here, which these do not pass on.
      const isPassedOver = errors.some((error) => error.rows.includes(row)) || /\b(AND|OR)\(/.test(formula);
      return isPassedOver ? own : "an error";
    });
  });
  expectAgreement(formulas, found, table);
  expect(errorCount / (formulas.length * rows.length)).toBeLessThan(0.2);
});

test("a calculator gives for generated formulas what the evaluator gives", async () => {
  const formulas = generatedFormulas(200);
  const page = { title: "Formulas", warnings: [], rows: RECORDS.length };
  const bytes = await workbookOf(arithmeticFor(formulas), page, async () => {});
  const { header, rows } = calculatorRows(
    recalculated("calculator.xlsx", filledIn(bytes, RECORDS, false, ["s", "t", "n"])),
  );
  expectAgreement(
    formulas,
    formulas.map((_, at) => rows.map((row) => row[header.indexOf(`f${at}`)])),
  );
});
