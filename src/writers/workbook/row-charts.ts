import { range } from "../../base/arrays.ts";
import { escapeXml } from "../../formats/xml/escape.ts";
import { extent } from "../../numeric/statistics.ts";
import { areaAddress, cellAddress } from "../../table/address.ts";
import { MOST_SPARK_POINTS, SPARK_LABEL, sparkPoints } from "../charts/sparkline.ts";
import { cellWriter } from "./cells.ts";
import { LINE_POINTS, type SheetBuilder, sheetReference } from "./sheet.ts";
import type { Style } from "./styles.ts";
import type { LaidTable } from "./tables.ts";

const [SPARK_CHARACTERS, SPARK_ROW_POINTS] = [26, 22];
const BARS = "▁▂▃▄▅▆▇█";

/** The sparkline follows the first column. Its numbers stand hidden in the same row, so that they are sorted with it. */
export function chartedWidths({ widths: [first, ...others] }: LaidTable, isNative: boolean): number[] {
  return [first + 2, SPARK_CHARACTERS, ...others, ...range(isNative ? MOST_SPARK_POINTS : 0).map(() => 0)];
}

function asBars(values: readonly number[]): string {
  const shown = values.slice(-SPARK_CHARACTERS * 0.6);
  const [least, greatest] = extent(shown);
  return shown
    .map((value) => BARS[Math.round(((BARS.length - 1) * (value - least)) / (greatest - least || 1))])
    .join("");
}

function sparklinesXml(sparklines: readonly string[], color: string): string {
  const group = `<x14:sparklineGroup displayEmptyCellsAs="gap" displayHidden="1" last="1" lineWeight="1"><x14:colorSeries rgb="FF${color.slice(1)}"/><x14:colorLast rgb="FFE69F00"/><x14:sparklines>${sparklines.join("")}</x14:sparklines></x14:sparklineGroup>`;
  return `<ext uri="{05C60535-1F16-4fd2-B633-F4F36F0B64E0}" xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"><x14:sparklineGroups xmlns:xm="http://schemas.microsoft.com/office/excel/2006/main">${group}</x14:sparklineGroups></ext>`;
}

/** A table with a small chart in each row. A row's first cell links to its target, if it has one. */
export function addChartedTable(
  sheet: SheetBuilder,
  { section: { rowCharts = [], rowCount }, columns: [first, ...others] }: LaidTable,
  targets: readonly string[],
  isNative: boolean,
): void {
  const alignOf = ({ isNumeric }: { isNumeric: boolean }): Style =>
    isNumeric ? { align: "right" } : { align: "left", isIndented: true };
  const headings = [first, { label: SPARK_LABEL, isNumeric: false }, ...others].map((column, at) =>
    sheet.cell(at, column.label, { ...(at > 0 && alignOf(column)), font: "header", fill: "header", wraps: true }),
  );
  const hiddenFrom = headings.length;
  sheet.filter = areaAddress({ top: sheet.row, left: 0, bottom: sheet.row + rowCount, right: sheet.widths.length - 1 });
  sheet.addRow(headings.join(""), 2 * LINE_POINTS + 3);
  const writers = others.map((column) => cellWriter(column, sheet.context, { ...alignOf(column), isRuled: true }));
  const sparklines: string[] = [];
  let color = "";
  rowCharts.forEach(({ chart }, row) => {
    const points = sparkPoints(chart);
    const [name, values] = [first.textAt(row), points.map(({ y }) => y)];
    if (isNative && points.length > 0) {
      color ||= points[0].color;
      const area = areaAddress({
        top: sheet.row,
        bottom: sheet.row,
        left: hiddenFrom,
        right: hiddenFrom + MOST_SPARK_POINTS - 1,
      });
      sparklines.push(
        `<x14:sparkline><xm:f>${escapeXml(sheetReference(sheet.name, area))}</xm:f><xm:sqref>${cellAddress(sheet.row, 1)}</xm:sqref></x14:sparkline>`,
      );
    }
    // Rows end together, so that a short history is seen to be short.
    const skipped = MOST_SPARK_POINTS - values.length;
    const cells = [
      row < targets.length
        ? sheet.link(0, name, targets[row], { isRuled: true })
        : sheet.cell(0, name, { isRuled: true }),
      sheet.cell(1, isNative ? null : asBars(values), { isRuled: true }),
      ...writers.map((write, at) => write(cellAddress(sheet.row, at + 2), row)),
      ...(isNative
        ? values.map((value, at) => sheet.cell(hiddenFrom + skipped + at, Number(value.toPrecision(5)), {}))
        : []),
    ];
    sheet.addRow(cells.join(""), SPARK_ROW_POINTS);
  });
  if (sparklines.length > 0) sheet.extensions.push(sparklinesXml(sparklines, color));
}
