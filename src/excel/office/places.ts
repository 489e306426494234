// What the open workbook offers to read.
import { MODEL_MARK, REPORT_MARK } from "../../formats/sheets/book.ts";
import { type Area, areaAddress } from "../../table/address.ts";
import type { SheetRange } from "../plan/snapshot.ts";
import { BOUNDS, boundsOf, codeOf, inExcel } from "./requests.ts";

export interface Offer extends SheetRange {
  readonly label: string;
  /** The user chose just these cells, so no title or total is looked for among them. */
  readonly isExact?: boolean;
}

const isOneCell = ({ top, left, bottom, right }: Area): boolean => top === bottom && left === right;

/** Empty if a chart or several areas are selected. */
async function aroundSelection(context: Excel.RequestContext, sheet: string): Promise<Offer[]> {
  const selected = context.workbook.getSelectedRange();
  // Of whole columns, only the rows in use are wanted.
  const [chosen, region] = [selected.getUsedRangeOrNullObject(true), selected.getSurroundingRegion()];
  for (const range of [chosen, region]) range.load(BOUNDS);
  try {
    await context.sync();
  } catch (error) {
    if (["InvalidSelection", "ItemNotFound"].includes(codeOf(error) ?? "")) return [];
    throw error;
  }
  return [
    ...(chosen.isNullObject ? [] : [{ label: "The selection", sheet, area: boundsOf(chosen), isExact: true }]),
    { label: "The region around the selection", sheet, area: boundsOf(region) },
  ];
}

async function namedTables(context: Excel.RequestContext): Promise<Offer[]> {
  const tables = context.workbook.tables.load("items/name, items/showHeaders, items/showTotals");
  await context.sync();
  const found = tables.items.map((table) => ({
    table,
    sheet: table.worksheet.load("name"),
    range: table.getRange().load(BOUNDS),
  }));
  await context.sync();
  return found.map(({ table: { name, showHeaders, showTotals }, sheet, range }) => ({
    label: `The table ${name}`,
    sheet: sheet.name,
    area: boundsOf(range),
    table: { name, hasHeader: showHeaders, hasTotals: showTotals },
  }));
}

/** So that a second table can be chosen without leaving the first. */
async function otherSheets(context: Excel.RequestContext, active: string): Promise<Offer[]> {
  const sheets = context.workbook.worksheets.load("items/name, items/visibility");
  await context.sync();
  const found = sheets.items
    .filter(({ name, visibility }) => name !== active && visibility === "Visible")
    .map((sheet) => ({
      sheet: sheet.name,
      mark: sheet.getRange("A1").load("values"),
      used: sheet.getUsedRangeOrNullObject(true).load(BOUNDS),
    }));
  await context.sync();
  return found
    .filter(({ mark, used }) => !used.isNullObject && ![MODEL_MARK, REPORT_MARK].includes(mark.values[0][0]))
    .map(({ sheet, used }) => ({ label: `The sheet ${sheet}`, sheet, area: boundsOf(used) }));
}

export function offeredData(): Promise<Offer[]> {
  return inExcel(async (context) => {
    const sheet = context.workbook.worksheets.getActiveWorksheet().load("name");
    const used = sheet.getUsedRangeOrNullObject(true).load(BOUNDS);
    await context.sync();
    const near = (await aroundSelection(context, sheet.name)).filter(({ area }) => !isOneCell(area));
    // A region ends at an empty row, though the records may go on below it.
    const whole = used.isNullObject ? [] : [{ label: "The whole sheet", sheet: sheet.name, area: boundsOf(used) }];
    const isNew = ({ area }: Offer): boolean =>
      !near.some((offer) => !offer.isExact && areaAddress(offer.area) === areaAddress(area));
    return [
      ...near,
      ...whole.filter(isNew),
      ...(await namedTables(context)),
      ...(await otherSheets(context, sheet.name)),
    ];
  });
}

export function offeredModels(): Promise<Offer[]> {
  return inExcel(async (context) => {
    const sheets = context.workbook.worksheets.load("items/name");
    await context.sync();
    const found = sheets.items.map((sheet) => ({
      sheet,
      mark: sheet.getRange("A1").load("values"),
      used: sheet.getRange("A:A").getUsedRangeOrNullObject(true).load(BOUNDS),
    }));
    await context.sync();
    return found
      .filter(({ mark }) => mark.values[0][0] === MODEL_MARK)
      .map(({ sheet: { name }, used }) => ({ label: name, sheet: name, area: boundsOf(used) }));
  });
}
