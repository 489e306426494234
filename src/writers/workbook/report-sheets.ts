import { range } from "../../base/arrays.ts";
import { nameGiver } from "../../base/names.ts";
import type { Pace } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import { piecesOfJson } from "../../formats/json-pieces.ts";
import { MODEL_MARK, REPORT_MARK } from "../../formats/sheets/book.ts";
import type { ChartSection, FactsSection, Heading, Report, Section, TableSection } from "../../report/report.ts";
import { areaAddress, SHEET_ROWS } from "../../table/address.ts";
import { chartPicture, type Rasterizer } from "../charts/svg.ts";
import { optionsSection, shownFacts } from "../shown.ts";
import { widthOf } from "../text-width.ts";
import { type CellContext, WIDEST_COLUMN } from "./cells.ts";
import { addChartData, withExcelDates } from "./chart-data.ts";
import { chartXml } from "./chart-xml.ts";
import { nativeFigure } from "./native-figure.ts";
import { addChartedTable, chartedWidths } from "./row-charts.ts";
import { type SheetDrawing, ROW_PIXELS, SheetBuilder, sheetReference } from "./sheet.ts";
import { addFacts, addTable, type LaidTable, layTable } from "./tables.ts";

export interface SheetOptions {
  readonly rasterize: Rasterizer;
  /** How many rows a sheet holds. */
  readonly sheetRows?: number;
  /** The sheets are put into a running Excel, which cannot be given sparklines, and takes long over each chart. */
  readonly isLive?: boolean;
}

const LONGEST_NAME = 31;
const [MOST_INLINE_ROWS, MOST_INLINE_COLUMNS] = [60, 16];
const [CHART_WIDTH, CHART_HEIGHT, PAGE_ROWS] = [680, 392, 50];
/** These hold a method's output table, so their sheets have no headings above it and can be read again. */
const DATA_SECTIONS = new Set(["data", "records", "scored"]);
/** Well under a cell's limit of 32,767 characters. */
const MODEL_PIECE = 30_000;
/** Excel is slow to open a workbook of more charts. */
const [MOST_ROW_CHARTS, MOST_LIVE_ROW_CHARTS] = [300, 20];

/** Excel's rules: 31 characters, none of `\ / ? * [ ] :`, no apostrophe at either end, and not "History". */
function sheetNamer(taken: readonly string[]): (title: string) => string {
  const cut = (name: string, length: number): string => name.slice(0, length).replace(/[\s'\ud800-\udbff]+$/, "");
  const freeName = nameGiver(
    [...taken, "History"],
    (name, copy) => `${cut(name, LONGEST_NAME - 3 - String(copy).length)} (${copy})`,
  );
  return (title) =>
    freeName(
      cut(title.replace(/[\\/?*[\]:\p{Cc}]|_(?=x[\da-f]{4}_)/giu, " ").replace(/^[\s']+/, ""), LONGEST_NAME) || "Table",
    );
}

/** Lays a report out on sheets, and notes where each section went. */
class ReportSheets {
  readonly contents: { title: string; sheet: string; target: string }[] = [];
  private readonly context: CellContext;
  private readonly options: SheetOptions;
  private readonly nameSheet: (title: string) => string;
  private readonly summary: SheetBuilder;

  constructor(context: CellContext, taken: readonly string[], options: SheetOptions) {
    this.context = context;
    this.options = options;
    this.nameSheet = sheetNamer(taken);
    this.summary = new SheetBuilder(this.nameSheet("Summary"), context, [44, 66]);
  }

  private start(title: string, widths: readonly number[], mark = REPORT_MARK, link = "Summary"): SheetBuilder {
    const sheet = new SheetBuilder(this.nameSheet(title), this.context, widths);
    sheet.heading(mark, "aside");
    sheet.addRow(sheet.link(0, link, this.summary.here()));
    sheet.row++;
    return sheet;
  }

  private list(sheet: SheetBuilder, title: string): void {
    this.contents.push({ title, sheet: sheet.name, target: sheet.here() });
  }

  private introduce(sheet: SheetBuilder, { title, caption }: Heading): void {
    this.list(sheet, title);
    sheet.heading(title, "heading");
    if (caption !== undefined) sheet.paragraph(caption, { font: "aside" });
  }

  results(sections: readonly (Section | LaidTable)[]): SheetBuilder[] {
    if (sections.length === 0) return [];
    const widthsOf = (one: Section | LaidTable): readonly number[] => {
      if ("widths" in one) return one.widths;
      const facts = one.kind === "facts" ? shownFacts(one) : [];
      return [facts.map(({ label }) => label), facts.map((fact) => fact.textAt(0))].map((texts) =>
        Math.min(WIDEST_COLUMN, Math.max(7, ...texts.map(widthOf)) + 3),
      );
    };
    const all = sections.map(widthsOf);
    const sheet = this.start(
      "Results",
      range(Math.max(...all.map(({ length }) => length))).map((at) =>
        Math.max(...all.map((widths) => widths[at] ?? 0)),
      ),
    );
    for (const one of sections) {
      this.introduce(sheet, "widths" in one ? one.section : one);
      if ("widths" in one) addTable(sheet, one);
      else if (one.kind === "facts") addFacts(sheet, one, "right");
      else if (one.kind === "note") one.sentences.forEach((sentence) => sheet.paragraph(sentence));
      sheet.row++;
    }
    return [sheet];
  }

  /** Rows past the end of a sheet go on in another. */
  longTable(table: LaidTable): SheetBuilder[] {
    const { id, title, rowCount } = table.section;
    const sheets: SheetBuilder[] = [];
    for (let start = 0; start < rowCount || sheets.length === 0;) {
      const sheet = DATA_SECTIONS.has(id)
        ? new SheetBuilder(this.nameSheet(title), this.context, table.widths)
        : this.start(title, table.widths);
      const heading = { ...table.section, title: start === 0 ? title : `${title}, continued` };
      if (DATA_SECTIONS.has(id)) this.list(sheet, heading.title);
      else this.introduce(sheet, heading);
      sheet.frozenRows = sheet.row + 1;
      const end = Math.min(rowCount, start + (this.options.sheetRows ?? SHEET_ROWS) - sheet.frozenRows);
      addTable(sheet, table, start, end);
      sheets.push(sheet);
      start = end;
    }
    return sheets;
  }

  private async place(section: ChartSection, data: SheetBuilder): Promise<Omit<SheetDrawing, "row">> {
    const native = section.chart.type === "figure" ? nativeFigure(section.chart) : undefined;
    const given = native?.chart ?? section.chart;
    if (given.type !== "xy" && given.type !== "bar") {
      const picture = await chartPicture(section, "chart", true);
      return {
        section,
        width: picture.width,
        height: picture.height,
        content: { png: await this.options.rasterize(picture) },
      };
    }
    const chart = withExcelDates(given);
    const { title = section.title, width = CHART_WIDTH, height } = native?.styling.look ?? {};
    data.heading(section.title, "heading");
    const series = addChartData(data, chart);
    const bars =
      chart.type === "bar" && chart.horizontal ? chart.categories.length * (8 + 14 * chart.series.length) + 120 : 0;
    return {
      section,
      width,
      height: height ?? Math.max(CHART_HEIGHT, bars),
      content: { chartXml: (names) => chartXml(title, chart, series, names, { styling: native?.styling, width }) },
    };
  }

  /** The charts, and the numbers that they are bound to. */
  async charts(sections: readonly ChartSection[]): Promise<[charts: SheetBuilder[], data: SheetBuilder[]]> {
    if (sections.length === 0) return [[], []];
    const [sheet, data] = [
      this.start("Charts", [100]),
      this.start(
        "Chart data",
        range(24).map(() => 19),
      ),
    ];
    for (const section of sections) {
      const placed = await this.place(section, data);
      const rows = Math.ceil((placed.height + 8) / ROW_PIXELS);
      if (sheet.placed.length > 0 && sheet.row + rows + 2 - (sheet.breaks.at(-1) ?? 0) > PAGE_ROWS)
        sheet.breaks.push(sheet.row);
      this.list(sheet, section.title);
      sheet.placed.push({ ...placed, row: sheet.row });
      sheet.row += rows;
      if (section.chart.type === "figure" && "chartXml" in placed.content) {
        // Excel's charts have no footer, so it stands in the cell below.
        const { look, note } = section.chart;
        if (look.footer !== undefined) sheet.paragraph(look.footer, { align: look.footerAlign });
        if (note !== undefined) sheet.paragraph(note, { font: "aside" });
      }
      if (section.caption !== undefined) sheet.paragraph(section.caption, { font: "aside" });
      sheet.row++;
    }
    return [[sheet], sheet.placed.some(({ content }) => "chartXml" in content) ? [data] : []];
  }

  /** A table whose rows have charts, and then the sheets that its rows link to. */
  async chartedTable(table: LaidTable, { title, warnings }: Report, pace: Pace): Promise<SheetBuilder[]> {
    const { section } = table;
    const { isLive = false } = this.options;
    const link = warnings.length > 0 ? `Summary, with ${counted(warnings.length, "warning")}` : "Summary";
    const sheet = this.start(section.title, chartedWidths(table, !isLive), REPORT_MARK, link);
    const back = sheet.here();
    sheet.heading(title, "title");
    const drawn = section.rowCharts?.slice(0, isLive ? MOST_LIVE_ROW_CHARTS : MOST_ROW_CHARTS) ?? [];
    const which = drawn.length < section.rowCount ? `one of the first ${counted(drawn.length, "name")}` : "a name";
    this.introduce(sheet, { ...section, caption: `${section.caption ?? ""} Click ${which} for its chart.`.trim() });
    const charts = this.start(`${section.title} charts`, [100]);
    const data = this.start(
      `${section.title} chart data`,
      range(8).map(() => 19),
    );
    const targets = [];
    for (const chart of drawn) {
      const placed = await this.place(chart, data);
      const top = charts.row;
      if (targets.length > 0 && targets.length % 2 === 0) charts.breaks.push(top);
      charts.addRow(charts.link(0, `Back to ${section.title}`, back));
      charts.placed.push({ ...placed, row: charts.row });
      charts.row += Math.ceil((placed.height + 8) / ROW_PIXELS);
      // A link to the whole area scrolls all of it into view.
      targets.push(sheetReference(charts.name, areaAddress({ top, left: 0, bottom: charts.row, right: 0 })));
      charts.paragraph(chart.caption ?? "", { font: "aside" });
      charts.row++;
      await pace();
    }
    sheet.frozenRows = sheet.row + 1;
    addChartedTable(sheet, table, targets, !isLive);
    return [sheet, charts, data];
  }

  async model(model: object, pace: Pace): Promise<SheetBuilder> {
    const sheet = this.start("Model", [100], MODEL_MARK);
    this.introduce(sheet, {
      id: "model",
      title: "Stored model",
      caption: "To score new records, give this workbook to sheetminer score. The cells below must not be edited.",
    });
    const addCell = (text: string): void => sheet.addRow(sheet.cell(0, text, { font: "aside", wraps: true }), 40);
    let rest = "";
    for (const piece of piecesOfJson(model)) {
      // In ASCII, and with no spaces, no cut can fall inside a character or where a spreadsheet would trim.
      rest += piece.replace(/[^!-~]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);
      for (; rest.length > MODEL_PIECE; rest = rest.slice(MODEL_PIECE)) {
        addCell(rest.slice(0, MODEL_PIECE));
        await pace();
      }
    }
    addCell(rest);
    return sheet;
  }

  /** Last of all, since it links to the others. */
  finishSummary(report: Report, facts: readonly FactsSection[]): SheetBuilder {
    const sheet = this.summary;
    const open = (title: string): void => {
      sheet.row++;
      sheet.heading(title, "heading");
    };
    sheet.heading(REPORT_MARK, "aside");
    sheet.heading(report.title, "title");
    const [summary] = report.sections;
    if (summary.kind === "note") summary.sentences.forEach((sentence) => sheet.paragraph(sentence));
    if (report.warnings.length > 0) open("Warnings");
    for (const { message } of report.warnings) sheet.paragraph(message, { fill: "warning", isRuled: true });
    open("Contents");
    for (const { title, target, sheet: name } of this.contents)
      sheet.addRow(
        sheet.link(0, title, target, { isRuled: true, wraps: true }) +
          sheet.cell(1, name, { font: "aside", isRuled: true }),
      );
    for (const section of facts) {
      open(section.title);
      addFacts(sheet, section, "left");
    }
    return sheet;
  }
}

/** A table of records alone, on as many sheets as it needs. */
export function tableSheets(
  section: TableSection,
  context: CellContext,
  taken: readonly string[],
  options: SheetOptions,
): SheetBuilder[] {
  return new ReportSheets(context, taken, options).longTable(layTable(section));
}

export async function reportSheets(
  report: Report,
  context: CellContext,
  taken: readonly string[],
  options: SheetOptions,
  pace: Pace,
): Promise<SheetBuilder[]> {
  const builder = new ReportSheets(context, taken, options);
  const sections = report.sections.slice(1);
  const sources = sections
    .filter((section) => section.kind === "facts")
    .filter(({ id }) => id === "source" || id === "scoredSource");
  const laid = sections
    .filter((section) => section.kind !== "chart" && !sources.some(({ id }) => id === section.id))
    .map((section) => (section.kind === "table" ? layTable(section) : section));
  const long = laid
    .filter((one) => "widths" in one)
    .filter(({ section, columns }) => {
      return (
        section.perRecord === true ||
        section.appendix === true ||
        section.sortable === true ||
        section.rowCount > MOST_INLINE_ROWS ||
        columns.length > MOST_INLINE_COLUMNS
      );
    });
  const charted = long.find(({ section }) => section.rowCharts);
  const [overview, ...behindOverview] = charted ? await builder.chartedTable(charted, report, pace) : [];
  const results = builder.results(laid.filter((one) => !long.some((table) => table === one)));
  const [charts, chartData] = await builder.charts(sections.filter((section) => section.kind === "chart"));
  const tables = long.flatMap((table) => (table === charted ? [] : builder.longTable(table)));
  const model = report.model ? [await builder.model(report.model, pace)] : [];
  return [
    ...(charted ? [overview] : []),
    builder.finishSummary(report, [...sources, optionsSection(report)]),
    ...results,
    ...charts,
    ...tables,
    ...behindOverview,
    ...chartData,
    ...model,
  ];
}
