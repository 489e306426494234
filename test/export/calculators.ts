import { read, utils } from "@e965/xlsx";
import { escapeCellText } from "../../src/formats/xml/escape.ts";
import { partsOf, zipOf } from "../support/workbooks.ts";

const SHEET = "xl/worksheets/sheet1.xml";

/** The calculator's header, its number as a row, and the rows below it. Formulas give their stored results. */
export function calculatorRows(bytes) {
  const { Sheets } = read(bytes);
  const top =
    utils.decode_cell(Object.keys(Sheets.Calculator).find((key) => Sheets.Calculator[key].v === "Note")).r + 1;
  const [header, ...rows] = utils.sheet_to_json(Sheets.Calculator, {
    header: 1,
    range: top - 1,
    defval: null,
    UTC: true,
  });
  return { top, header, rows };
}

/** A cell as a spreadsheet holds it once it is typed, or with `asText`, once it is pasted as text. */
function cellContent(cell, asText) {
  const serial = /^\d{4}-\d\d-\d\d/.test(cell) && Date.parse(cell.includes("T") ? `${cell}Z` : cell) / 864e5 + 25_569;
  if (typeof cell === "boolean") return ` t="b"><v>${Number(cell)}</v>`;
  if (!asText && (serial || typeof cell === "number")) return `><v>${serial || cell}</v>`;
  return ` t="inlineStr"><is><t xml:space="preserve">${escapeCellText(String(cell))}</t></is>`;
}

/** The calculator with records in its input cells. `asText` is for all cells, as `textColumns` is for some. */
export function filledIn(bytes, records, asText = false, textColumns = new Array<string>()) {
  const [parts, { top, header }] = [partsOf(bytes), calculatorRows(bytes)];
  const sheet = parts[SHEET].replace(/(<c r="(\w+)" s="\d+")\/>/g, (empty, start, address) => {
    const { r, c } = utils.decode_cell(address);
    const cell = records[r - top]?.[header[c]] ?? null;
    return cell === null ? empty : `${start}${cellContent(cell, asText || textColumns.includes(header[c]))}</c>`;
  });
  return zipOf({ ...parts, [SHEET]: sheet });
}
