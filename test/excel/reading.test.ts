import { expect, test } from "vitest";
import { offeredData } from "../../src/excel/office/places.ts";
import { describeWorkbook, readPlace } from "../../src/excel/office/read.ts";
import { firstDifference } from "../../src/excel/plan/snapshot.ts";
import { readSource } from "../../src/formats/read.ts";
import { atOnce } from "../../src/formats/xlsx/package.ts";
import { tableToRecords } from "../../src/index.ts";
import { areaAddress } from "../../src/table/address.ts";
import { blobSource } from "../../src/workbench/engine/sources.ts";
import { bookOf, readOffer, sheetOf } from "../support/excel.ts";
import { installOffice } from "../support/office/load.ts";
import { refusalOf, warningText } from "../support/reports.ts";
import { columnValues, warningCodes } from "../support/tables.ts";

const offers = async () => (await offeredData()).map(({ label, area }) => `${label} ${areaAddress(area)}`);

test("the selection, its region, the whole sheet, named tables and other sheets are offered", async () => {
  const data = sheetOf("Data", [["a", "b"], [1, 2], [3, 4], [], [5, 6]], { corner: "B2" });
  const other = sheetOf("Other", [["c"], [1]], { tables: [{ name: "Sales", address: "A1:A2" }] });
  const { book } = await installOffice(
    bookOf([data, other, sheetOf("Empty", []), sheetOf("Hidden", [["d"], [1]], { visibility: "Hidden" })], {
      selection: { sheet: "Data", address: "B2:B3" },
    }),
  );
  const rest = ["The whole sheet B2:C6", "The table Sales A1:A2", "The sheet Other A1:A2"];
  expect(await offers()).toEqual(["The selection B2:B3", "The region around the selection B2:C4", ...rest]);
  book.selection.address = "C:C";
  expect(await offers()).toContain("The selection C2:C6");
  for (const address of ["H20", "B2,C4"]) {
    book.selection.address = address;
    expect(await offers()).toEqual(rest);
  }
});

test.each([false, true])("cells are typed as a file's are, under their own addresses (1904: %s)", async (from1904) => {
  const day = (value) => ({ value: value - (from1904 ? 1462 : 0), format: "d/m/yyyy" });
  const zip = (value) => ({ value, format: "00000" });
  const rows = [
    ["Day", "Zip", "Note", "Paid", "Amount"],
    [day(45_292), zip(501), "=1+1", true, 1.5],
    [day(45_293), zip(2134), "<b>&_x0041_", false, { value: "#DIV/0!", isError: true }],
    [day(45_294), zip(10_001), "#N/A is text", true, 3],
  ];
  await installOffice(bookOf([sheetOf("Q1 <'24>", rows, { corner: "C5", hiddenRows: [7] })], { from1904 }));
  const table = await readOffer(/region/);
  expect(tableToRecords(table)).toEqual([
    { Day: "2024-01-01", Zip: "00501", Note: "=1+1", Paid: true, Amount: 1.5 },
    { Day: "2024-01-02", Zip: "02134", Note: "<b>&_x0041_", Paid: false, Amount: null },
    { Day: "2024-01-03", Zip: "10001", Note: "#N/A is text", Paid: true, Amount: 3 },
  ]);
  expect(table.source).toMatchObject({ name: "Book.xlsx", sheet: "Q1 <'24>", range: "C5:G8" });
  expect(warningText(table, "hidden-rows")).toContain("1 hidden");
  expect(table.warnings.map(({ message }) => message).join()).toContain("G7");
});

test("a table's totals are left out, and merged cells are read as in a file", async () => {
  const rows = [
    ["Shop", "Sold"],
    ["North", 1],
    [null, 2],
    ["South", 4],
    ["All", 99],
  ];
  const tables = [{ name: "Sales", address: "A1:B5", showTotals: true }];
  const { book } = await installOffice(bookOf([sheetOf("Data", rows, { tables, merges: ["A2:A3"] })]));
  const table = await readOffer(/table/, { table: "Sales" });
  expect(columnValues(table, "Shop")).toEqual(["North", "North", "South"]);
  expect(warningCodes(table)).toContain("totals-row");
  book.sheets[0].merges = Array(513).fill("A2:A3");
  expect(await refusalOf(readOffer(/table/))).toContain("512 at most");
});

test("more than one answer can hold is read in parts", async () => {
  const notes = Array.from({ length: 300 }, (_, row) => `${row} ${"x".repeat(20_000)}`);
  await installOffice(bookOf([sheetOf("Data", [["Note", "Size"], ...notes.map((note, row) => [note, row])])]));
  expect(columnValues(await readOffer(/region/), "Note")).toEqual(notes);
});

test("a change to the cells that were read is found, and one beside them is none", async () => {
  const { book } = await installOffice(
    bookOf([
      sheetOf("Data", [
        ["a", "b"],
        [1, "x"],
        [2, null],
        [3, "z"],
      ]),
    ]),
  );
  const [place] = await offeredData();
  const read = async () => blobSource("cells", await readPlace(place, false, atOnce));
  const stored = await read();
  const changeAfter = async (cells) => {
    Object.assign(book.sheets[0].cells, cells);
    return firstDifference([stored, await read()], place, atOnce);
  };
  expect(await changeAfter({ C2: { value: 5 } })).toBeUndefined();
  expect(await changeAfter({ A4: {}, B4: {} })).toBe("A4");
  expect(await changeAfter({ B3: { value: "y" } })).toBe("B3");
  book.sheets[0].name = "Renamed";
  expect(await refusalOf(read())).toContain('no sheet "Data"');
  expect(await readSource(stored)).toMatchObject({ rowCount: 3 });
});

test("a cell that is being edited is explained", async () => {
  const office = await installOffice(bookOf([sheetOf("Data", [])]));
  office.beforeSync = () => office.fail("InvalidOperationInCellEditMode", "");
  expect(await refusalOf(describeWorkbook())).toContain("Press Enter or Esc");
});
