// Excel on the web cannot insert a workbook that holds charts. So the sheets that the workbook writer lays out are
// read back here, as plans that Office.js can carry out on every platform.
import { Refusal } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import { unescapeCellText } from "../../formats/xml/escape.ts";
import { attribute, type XmlHandler } from "../../formats/xml/scanner.ts";
import { sum } from "../../numeric/statistics.ts";
import type { Report, Section } from "../../report/report.ts";
import { dataSection } from "../../report/sections.ts";
import { parseArea } from "../../table/address.ts";
import type { Cell } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import type { Rasterizer } from "../../writers/charts/svg.ts";
import { TRANSITIONAL } from "../../writers/workbook/namespaces.ts";
import { reportSheets, tableSheets } from "../../writers/workbook/report-sheets.ts";
import type { SheetDrawing, SheetBuilder } from "../../writers/workbook/sheet.ts";
import { Styles } from "../../writers/workbook/styles.ts";
import { type RangeBlock, BlockList } from "./blocks.ts";
import { type ChartPlan, planChart } from "./charts.ts";
import { type CellStyle, type Patch, PatchList, readStyles } from "./looks.ts";
import { scanMarkup } from "./markup.ts";

/** Its size is in points. */
export interface DrawingPlan {
  readonly title: string;
  readonly row: number;
  readonly width: number;
  readonly height: number;
  readonly content: { readonly chart: ChartPlan } | { readonly base64Png: string };
}

export interface SheetPlan {
  readonly name: string;
  /** In points. */
  readonly widths: readonly number[];
  readonly heights: readonly (readonly [row: number, points: number])[];
  readonly frozenRows: number;
  readonly filter?: string;
  readonly merges: readonly string[];
  readonly links: readonly (readonly [cell: string, target: string])[];
  readonly blocks: readonly RangeBlock[];
  readonly patches: readonly Patch[];
  readonly drawings: readonly DrawingPlan[];
}

/** What a report has to know of the workbook that it joins. */
export interface Destination {
  readonly taken: readonly string[];
  readonly from1904: boolean;
}

const [POINTS_PER_PIXEL, PIXELS_PER_CHARACTER] = [0.75, 7];
const MOST_CELLS = 5_000_000;

interface StyledRow {
  readonly row: number;
  readonly values: Cell[];
  readonly styles: number[];
}

/** Collects the cells and layout from a sheet's XML. */
class SheetContent implements XmlHandler {
  readonly rows: StyledRow[] = [];
  readonly heights: [number, number][] = [];
  readonly merges: string[] = [];
  readonly links: [string, string][] = [];
  private cell = "";
  private content = "";

  open(name: string, attributes: string): void {
    const get = (key: string): string => attribute(attributes, key) ?? "";
    if (name === "c") [this.cell, this.content] = [attributes, ""];
    else if (name === "mergeCell") this.merges.push(get("ref"));
    else if (name === "hyperlink") this.links.push([get("ref"), get("location")]);
    else if (name === "row") {
      const row = Number(get("r")) - 1;
      this.rows.push({ row, values: [], styles: [] });
      if (get("ht") !== "") this.heights.push([row, Number(get("ht"))]);
    }
  }

  text(text: string): void {
    this.content += text;
  }

  close(name: string): void {
    if (name !== "c") return;
    const { cell, content } = this;
    const { values, styles } = this.rows[this.rows.length - 1];
    const [column, type] = [parseArea(attribute(cell, "r") ?? "")?.left ?? 0, attribute(cell, "t")];
    styles[column] = Number(attribute(cell, "s"));
    if (content === "") values[column] = null;
    else
      values[column] =
        type === "inlineStr" ? unescapeCellText(content) : type === "b" ? content === "1" : Number(content);
  }
}

async function readContent(sheet: SheetBuilder, pace: Pace): Promise<SheetContent> {
  async function* pieces(): AsyncGenerator<string> {
    for (const piece of sheet.pieces(TRANSITIONAL)) {
      yield piece;
      await pace();
    }
  }
  const content = new SheetContent();
  await scanMarkup(pieces(), content);
  return content;
}

async function planDrawing({ section, row, width, height, content }: SheetDrawing): Promise<DrawingPlan> {
  return {
    title: section.title,
    row,
    width: width * POINTS_PER_PIXEL,
    height: height * POINTS_PER_PIXEL,
    content:
      "png" in content
        ? { base64Png: btoa(Array.from(content.png, (byte) => String.fromCharCode(byte)).join("")) }
        : { chart: await planChart(content.chartXml(TRANSITIONAL)) },
  };
}

async function planSheet(
  sheet: SheetBuilder,
  { rows, heights, merges, links }: SheetContent,
  known: readonly CellStyle[],
  pace: Pace,
): Promise<SheetPlan> {
  const [blocks, patches] = [new BlockList(), new PatchList()];
  for (const { row, values, styles } of rows.splice(0)) {
    blocks.add(
      row,
      values.map((value, at) => ({ value, format: known[styles[at]].format })),
    );
    patches.add(
      row,
      styles.map((style) => known[style].look),
    );
    await pace();
  }
  return {
    name: sheet.name,
    widths: sheet.widths.map((width) => width * PIXELS_PER_CHARACTER * POINTS_PER_PIXEL),
    heights,
    frozenRows: sheet.frozenRows,
    filter: sheet.filter,
    merges,
    links,
    blocks: blocks.finish(),
    patches: patches.patches,
    drawings: await Promise.all(sheet.placed.map(planDrawing)),
  };
}

function checkSize(what: string, sections: readonly Section[]): void {
  const cellCount = sum(sections.map((one) => (one.kind === "table" ? one.rowCount * one.columns.length : 0)));
  if (cellCount <= MOST_CELLS) return;
  const message = `The ${what} has ${counted(cellCount, "cell")}, and the add-in writes ${counted(MOST_CELLS, "cell")} at most. Download it as a workbook instead.`;
  throw new Refusal("too-large-to-write", message);
}

async function planAll(sheets: readonly SheetBuilder[], styles: Styles, pace: Pace): Promise<SheetPlan[]> {
  const contents = [];
  for (const sheet of sheets) contents.push(await readContent(sheet, pace));
  // Styles are known only once every sheet has been written.
  const known = await readStyles(styles.finish());
  const plans = [];
  for (const [at, sheet] of sheets.entries()) plans.push(await planSheet(sheet, contents[at], known, pace));
  return plans;
}

export async function planSheets(
  report: Report,
  { taken, from1904 }: Destination,
  rasterize: Rasterizer,
  pace: Pace,
): Promise<SheetPlan[]> {
  checkSize("report", report.sections);
  const styles = new Styles("<styleSheet/>");
  return planAll(
    await reportSheets(report, { styles, from1904 }, taken, { rasterize, isLive: true }, pace),
    styles,
    pace,
  );
}

/** The table's own columns from A1 on, with nothing around them. */
export function planTable(
  title: string,
  table: Table,
  { taken, from1904 }: Destination,
  rasterize: Rasterizer,
  pace: Pace,
): Promise<SheetPlan[]> {
  const data = dataSection(table);
  const section = { ...data, title, columns: data.columns.slice(-table.columns.length) };
  checkSize("table", [section]);
  const styles = new Styles("<styleSheet/>");
  return planAll(tableSheets(section, { styles, from1904 }, taken, { rasterize }), styles, pace);
}
