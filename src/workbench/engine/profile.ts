import { roughly } from "../../base/words.ts";
import { extent } from "../../numeric/statistics.ts";
import { BOOLEAN_LABELS, type Column, columnKeys, type ColumnType } from "../../table/column.ts";
import { formatDate } from "../../table/dates.ts";

/** What forms and grid headers know of a column. */
export interface ColumnProfile {
  readonly name: string;
  readonly type: ColumnType;
  /** How its source spelled false and true. */
  readonly labels?: readonly [string, string];
  readonly missing: number;
  /** Counts in bins of equal width, or of the commonest categories. */
  readonly bars: readonly number[];
  /** Its range, or its number of categories, in words. */
  readonly spread: string;
  /** The least and the greatest of its numbers or dates. */
  readonly range?: readonly [number, number];
  /** Its commonest values. None, for numbers or dates that are mostly different. */
  readonly levels: readonly string[];
  /** Some of its texts are not among the levels. */
  readonly hasMoreLevels?: boolean;
}

const BARS = 14;
const MOST_LEVELS = 50;

/** Undefined once there are more than `most` different ones. */
function countKeys(keys: Float64Array, most: number): [key: number, count: number][] | undefined {
  const counts = new Map<number, number>();
  for (const key of keys) {
    if (!Number.isNaN(key)) counts.set(key, (counts.get(key) ?? 0) + 1);
    if (counts.size > most) return undefined;
  }
  return [...counts];
}

function profile(column: Column): ColumnProfile {
  const { name, type } = column;
  const keys = columnKeys(column);
  const labels = column.type === "boolean" ? column.labels : undefined;
  const base = { name, type, labels, missing: keys.reduce((count, key) => count + Number(Number.isNaN(key)), 0) };
  if (base.missing === keys.length) return { ...base, bars: [], spread: "empty", levels: [] };
  if (type === "text" || type === "boolean") {
    const words = column.type === "text" ? column.levels : (column.labels ?? BOOLEAN_LABELS);
    const counts = (countKeys(keys, Infinity) ?? []).toSorted((a, b) => b[1] - a[1]);
    const levels = counts.slice(0, MOST_LEVELS).map(([key]) => words[key]);
    const bars = counts.slice(0, BARS).map(([, count]) => count);
    return {
      ...base,
      bars,
      levels,
      hasMoreLevels: counts.length > levels.length,
      spread: `${roughly(counts.length)} distinct`,
    };
  }
  const range = extent(keys);
  const [least, greatest] = range;
  const bars = Array.from({ length: BARS }, () => 0);
  for (const key of keys)
    if (!Number.isNaN(key)) bars[Math.min(BARS - 1, Math.floor((BARS * (key - least)) / (greatest - least)) || 0)]++;
  const levels = (countKeys(keys, MOST_LEVELS) ?? [])
    .toSorted((a, b) => a[0] - b[0])
    .map(([key]) => (type === "date" ? formatDate(key) : String(key)));
  const spread = range.map((end) => (type === "date" ? formatDate(end).slice(0, 7) : roughly(end))).join(" to ");
  return { ...base, bars, levels, spread, range };
}

/** Tables share their columns, so most steps find theirs already profiled. */
const known = new WeakMap<Column, ColumnProfile>();

export function profileOf(column: Column): ColumnProfile {
  const found = known.get(column) ?? profile(column);
  known.set(column, found);
  return found;
}
