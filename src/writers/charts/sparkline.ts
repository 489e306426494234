import { spreadIndexes } from "../../base/arrays.ts";
import { extent } from "../../numeric/statistics.ts";
import type { Chart } from "../../report/chart.ts";
import { seriesColor } from "./look.ts";

/** In pixels. */
export const [SPARK_WIDTH, SPARK_HEIGHT] = [132, 22];
export const MOST_SPARK_POINTS = 54;
const MARGIN = 2;

interface SparkPoint {
  readonly x: number;
  readonly y: number;
  readonly color: string;
}

/** The end of a chart's first line, and the others from there on. */
export function sparkPoints(chart: Chart): SparkPoint[] {
  if (chart.type !== "xy") return [];
  const [first = [], ...others] = chart.series.map((series, at) =>
    series.y.flatMap((y, place) => (y === null ? [] : { x: series.x[place], y, color: seriesColor(series, at) })),
  );
  const later = others.flat().filter(({ x }) => x > (first.at(-1)?.x ?? -Infinity));
  const points = [...first.slice(-Math.max(36, 2 * later.length)), ...later];
  return spreadIndexes(points.length, MOST_SPARK_POINTS).map((at) => points[at]);
}

export interface SparkPath {
  /** SVG path data, inside the sparkline's box. */
  readonly d: string;
  readonly color: string;
}

/** A path for each colour, each joined to the one before. */
export function sparkPaths(chart: Chart): SparkPath[] {
  const points = sparkPoints(chart);
  const [least, greatest] = extent(points.map(({ y }) => y));
  const places = points.map(({ y }, at) => {
    const across = MARGIN + ((SPARK_WIDTH - 2 * MARGIN) * at) / Math.max(1, points.length - 1);
    const down = MARGIN + (SPARK_HEIGHT - 2 * MARGIN) * (greatest > least ? (greatest - y) / (greatest - least) : 0.5);
    return `${across.toFixed(1)} ${down.toFixed(1)}`;
  });
  return [...new Set(points.map(({ color }) => color))].map((color) => {
    const [from, to] = [
      points.findIndex((one) => one.color === color),
      points.findLastIndex((one) => one.color === color),
    ];
    return { d: `M${places.slice(Math.max(0, from - 1), to + 1).join("L")}`, color };
  });
}

export const SPARK_LABEL = "Chart";
