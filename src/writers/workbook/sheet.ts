import { escapeXml } from "../../formats/xml/escape.ts";
import type { ChartSection } from "../../report/report.ts";
import { cellAddress } from "../../table/address.ts";
import { wrapped } from "../text-width.ts";
import { type CellContext, cellXml } from "./cells.ts";
import { type Namespaces, XML_START } from "./namespaces.ts";
import type { Style } from "./styles.ts";

/** A chart or a picture on a sheet. Its size is in pixels. */
export interface SheetDrawing {
  readonly section: ChartSection;
  readonly row: number;
  readonly width: number;
  readonly height: number;
  readonly content: { readonly chartXml: (names: Namespaces) => string } | { readonly png: Uint8Array };
}

export const [LINE_POINTS, ROW_PIXELS] = [15, 20];
const TALLEST_ROW = 409;

export function sheetReference(sheet: string, cells: string): string {
  return `'${sheet.replaceAll("'", "''")}'!${cells}`;
}

export function rowXml(row: number, cells: string, points?: number): string {
  return `<row r="${row + 1}"${points === undefined ? "" : ` ht="${Math.min(points, TALLEST_ROW)}" customHeight="1"`}>${cells}</row>`;
}

/** A worksheet that is filled from the top down. */
export class SheetBuilder {
  readonly name: string;
  readonly context: CellContext;
  /** In characters. A column of 0 is hidden. */
  readonly widths: readonly number[];
  readonly placed: SheetDrawing[] = [];
  /** The next row, from 0. */
  row = 0;
  /** Rows above this one stay in view. A sheet that has them shows its grid lines, and is not shrunk to a page's width. */
  frozenRows = 0;
  /** The range that gets buttons to sort and filter. */
  filter?: string;
  readonly breaks: number[] = [];
  /** Areas whose cells offer a list, each with the range that holds it. */
  readonly dropDowns: { readonly area: string; readonly range: string }[] = [];
  /** Elements of the sheet's list of extensions. */
  readonly extensions: string[] = [];
  private readonly rows: Iterable<string>[] = [];
  private readonly merges: string[] = [];
  private readonly links: string[] = [];

  constructor(name: string, context: CellContext, widths: readonly number[]) {
    this.name = name;
    this.context = context;
    this.widths = widths;
  }

  cell(column: number, value: string | number | null, style: Style): string {
    return cellXml(cellAddress(this.row, column), value, this.context.styles.indexOf(style));
  }

  link(column: number, text: string, target: string, style: Style = {}): string {
    this.links.push(`<hyperlink ref="${cellAddress(this.row, column)}" location="${escapeXml(target)}"/>`);
    return this.cell(column, text, { ...style, font: "link" });
  }

  addRow(cells: string, points?: number): void {
    this.rows.push([rowXml(this.row++, cells, points)]);
  }

  /** The rows are made only as the file is written. */
  addRows(count: number, rows: Iterable<string>): void {
    this.rows.push(rows);
    this.row += count;
  }

  heading(text: string, font: "title" | "heading" | "aside"): void {
    this.addRow(this.cell(0, text, { font }), { title: 28, heading: 20, aside: LINE_POINTS }[font]);
  }

  /** Text across the page. Excel fits no row to a merged cell, so the height is worked out here. */
  paragraph(text: string, style: Style = {}): void {
    let [columns, width] = [0, 0];
    while (width < 95) width += this.widths[columns++] ?? 9;
    if (columns > 1)
      this.merges.push(`<mergeCell ref="${cellAddress(this.row, 0)}:${cellAddress(this.row, columns - 1)}"/>`);
    this.addRow(this.cell(0, text, { ...style, wraps: true }), wrapped(text, width).length * LINE_POINTS + 2);
  }

  here(): string {
    return sheetReference(this.name, cellAddress(this.row, 0));
  }

  /** The elements stand in the order of ECMA-376's CT_Worksheet. */
  *pieces(names: Namespaces): Generator<string> {
    const { frozenRows, merges, links, breaks } = this;
    const pane = `<pane ySplit="${frozenRows}" topLeftCell="A${frozenRows + 1}" activePane="bottomLeft" state="frozen"/>`;
    const view =
      frozenRows > 0
        ? `<sheetView workbookViewId="0">${pane}</sheetView>`
        : '<sheetView showGridLines="0" workbookViewId="0"/>';
    const columns = this.widths.map(
      (width, at) =>
        `<col min="${at + 1}" max="${at + 1}" width="${width.toFixed(1)}" ${width === 0 ? 'hidden="1" ' : ""}customWidth="1"/>`,
    );
    const pageWidth = this.widths.reduce((a, b) => a + b, 0);
    yield `${XML_START}<worksheet xmlns="${names.sheet}" xmlns:r="${names.relationships}"><sheetPr><pageSetUpPr fitToPage="${Number(pageWidth < 260)}"/></sheetPr>`;
    yield `<sheetViews>${view}</sheetViews><sheetFormatPr defaultRowHeight="${LINE_POINTS}"${this.placed.length > 0 ? ' customHeight="1"' : ""}/><cols>${columns.join("")}</cols><sheetData>`;
    for (const rows of this.rows) yield* rows;
    yield `</sheetData>${this.filter === undefined ? "" : `<autoFilter ref="${this.filter}"/>`}`;
    if (merges.length > 0) yield `<mergeCells count="${merges.length}">${merges.join("")}</mergeCells>`;
    const lists = this.dropDowns.map(({ area, range }) => {
      return `<dataValidation type="list" allowBlank="1" sqref="${area}"><formula1>${escapeXml(range)}</formula1></dataValidation>`;
    });
    if (lists.length > 0) yield `<dataValidations>${lists.join("")}</dataValidations>`;
    if (links.length > 0) yield `<hyperlinks>${links.join("")}</hyperlinks>`;
    yield `<pageMargins left="0.6" right="0.6" top="0.6" bottom="0.6" header="0.3" footer="0.3"/><pageSetup fitToHeight="0" orientation="${pageWidth > 130 ? "landscape" : "portrait"}"/>`;
    if (breaks.length > 0) {
      yield `<rowBreaks count="${breaks.length}" manualBreakCount="${breaks.length}">${breaks.map((row) => `<brk id="${row}" max="16383" man="1"/>`).join("")}</rowBreaks>`;
    }
    if (this.placed.length > 0) yield '<drawing r:id="rId1"/>';
    yield `${this.extensions.length > 0 ? `<extLst>${this.extensions.join("")}</extLst>` : ""}</worksheet>`;
  }
}
