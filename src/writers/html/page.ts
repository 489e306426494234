import { range } from "../../base/arrays.ts";
import { counted } from "../../base/words.ts";
import { escapeXml as escape } from "../../formats/xml/escape.ts";
import type { ChartSection, Report, Section, TableSection } from "../../report/report.ts";
import { SPARK_HEIGHT, SPARK_LABEL, SPARK_WIDTH, sparkPaths } from "../charts/sparkline.ts";
import { chartPicture } from "../charts/svg.ts";
import { isMarked, optionsSection, type ShownColumn, shownColumns, shownFacts } from "../shown.ts";
import { narrowestWidth, widthOf } from "../text-width.ts";
import { pagePolicy, SORT_SCRIPT } from "./script.ts";
import { PAGE_STYLE } from "./style.ts";

/** Browsers crawl on larger tables. */
const MOST_CELLS = 100_000;
/** About how many characters fit across a printed page. */
const PAGE_CHARACTERS = 110;
/** A tree shrinks this far to fit the window, and then scrolls. */
const LEAST_TREE_SCALE = 0.75;

function cell(column: ShownColumn, row: number): string {
  const text = column.textAt(row);
  return `<td${column.isNumeric ? ' class="number"' : text.length <= 26 ? ' class="short"' : ""}>${escape(text)}</td>`;
}

function sparkCell({ chart }: ChartSection): string {
  const paths = sparkPaths(chart).map(({ d, color }) => `<path d="${d}" stroke="${color}"/>`);
  return `<td><svg class="sparkline" width="${SPARK_WIDTH}" height="${SPARK_HEIGHT}" aria-hidden="true">${paths.join("")}</svg></td>`;
}

function printScale(columns: readonly ShownColumn[], rows: number): string {
  const widths = columns.map((column) => {
    const cells = range(Math.min(rows, 50, Math.ceil(MOST_CELLS / columns.length))).map((row) =>
      Math.min(widthOf(column.textAt(row)), 30),
    );
    return Math.max(narrowestWidth(column.label.slice(0, 100), 3), ...cells) + 2;
  });
  return Math.min(1, PAGE_CHARACTERS / widths.reduce((a, b) => a + b)).toFixed(2);
}

function* tablePieces(section: TableSection): Generator<string> {
  const columns = shownColumns(section);
  const rows = Math.min(section.rowCount, Math.max(100, Math.floor(MOST_CELLS / columns.length / 100) * 100));
  const marked = isMarked(section);
  const headings = columns.map(
    ({ label, isNumeric }) =>
      `<th scope="col"${isNumeric ? ' class="number"' : ""}>${section.sortable ? `<button>${escape(label)}</button>` : escape(label)}</th>`,
  );
  const { rowCharts } = section;
  if (rowCharts) headings.splice(1, 0, `<th scope="col">${SPARK_LABEL}</th>`);
  const cellsOf = (row: number): string[] =>
    columns.map((column) => cell(column, row)).toSpliced(1, 0, rowCharts ? sparkCell(rowCharts[row]) : "");
  yield `<div class="scroll" tabindex="0"><table style="--fit:${printScale(columns, rows)}"><thead><tr>${headings.join("")}</tr></thead><tbody>\n`;
  for (let row = 0; row < rows; row++)
    yield `<tr${marked(row) ? ' class="marked"' : ""}>${cellsOf(row).join("")}</tr>\n`;
  yield "</tbody></table></div>";
  if (rows < section.rowCount) {
    yield `<p class="aside">These are the first ${counted(rows, "row")} of ${counted(section.rowCount, "row")}. A workbook or JSON report holds them all.</p>`;
  }
}

async function bodyOf(section: Section, anchor: string): Promise<Iterable<string>> {
  if (section.kind === "table") return tablePieces(section);
  if (section.kind === "note") {
    const tag = section.id === "warnings" ? "li" : "p";
    const sentences = section.sentences.map((sentence) => `<${tag}>${escape(sentence)}</${tag}>`).join("");
    return [tag === "li" ? `<ul class="warnings">${sentences}</ul>` : sentences];
  }
  if (section.kind === "facts") {
    const rows = shownFacts(section).map(
      (fact) => `<tr><th scope="row">${escape(fact.label)}</th><td>${escape(fact.textAt(0))}</td></tr>`,
    );
    return [`<table><tbody>${rows.join("")}</tbody></table>`];
  }
  const { svg, width } = await chartPicture(section, anchor, false);
  if (section.chart.type !== "tree") return [svg];
  return [
    `<div class="scroll drawing" style="--least:${Math.round(LEAST_TREE_SCALE * width)}px" tabindex="0">${svg}</div>`,
  ];
}

function classOf(section: Section): string {
  if (section.kind === "chart" && ["xy", "bar"].includes(section.chart.type)) return "plot";
  return section.kind === "table" && section.rowCount > 25 ? "long" : "brief";
}

/** A self-contained page. */
export async function* htmlPieces(report: Report): AsyncGenerator<string> {
  const [summary, ...others] = report.sections;
  const warnings: Section = {
    id: "warnings",
    title: "Warnings",
    kind: "note",
    sentences: report.warnings.map(({ message }) => message),
  };
  const isAppendix = (section: Section): boolean => section.kind === "table" && section.appendix === true;
  const sections = [
    summary,
    ...(report.warnings.length > 0 ? [warnings] : []),
    ...others.filter((section) => !isAppendix(section)),
    ...others.filter(isAppendix),
    optionsSection(report),
  ];
  const links = sections.map(({ title }, at) => `<li><a href="#s${at}">${escape(title)}</a></li>`);
  yield `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${await pagePolicy()}"><title>${escape(report.title)}</title><style>${PAGE_STYLE}</style></head>
<body><nav aria-label="Sections"><ul>${links.join("")}</ul></nav>
<main><header><p class="aside">Sheetminer report</p><h1>${escape(report.title)}</h1></header>\n`;
  for (const [at, section] of sections.entries()) {
    yield `<section id="s${at}" class="${classOf(section)}"><h2>${escape(section.title)}</h2>`;
    const caption = section.caption === undefined ? "" : `<p class="aside">${escape(section.caption)}</p>`;
    // Charts stand side by side, and line up only if their captions come after them.
    if (classOf(section) !== "plot") yield caption;
    yield* await bodyOf(section, `s${at}`);
    yield `${classOf(section) === "plot" ? caption : ""}</section>\n`;
  }
  const hasSorting = sections.some((section) => section.kind === "table" && section.sortable);
  yield `</main>${hasSorting ? `<script>${SORT_SCRIPT}</script>` : ""}</body></html>\n`;
}
