import type { Slices } from "../../base/task.ts";
import type { Aggregate } from "../graph.ts";
import type { Vector } from "./vectors.ts";

/** Each row's group, from 0 to below `count`. */
export interface RowGroups {
  readonly codes: Int32Array | Uint32Array;
  readonly count: number;
}

function counts(values: Float64Array, { codes, count }: RowGroups): Float64Array {
  const sizes = new Float64Array(count);
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) sizes[codes[row]]++;
  return sizes;
}

/** With Neumaier's compensation, so that a million prices add up to the cent. */
function sums(values: Float64Array, { codes, count }: RowGroups): Float64Array {
  const [totals, lost] = [new Float64Array(count), new Float64Array(count)];
  for (let row = 0; row < values.length; row++) {
    const [value, group] = [values[row], codes[row]];
    if (Number.isNaN(value)) continue;
    const before = totals[group];
    const total = (totals[group] = before + value);
    lost[group] += Math.abs(before) >= Math.abs(value) ? before - total + value : value - total + before;
  }
  return totals.map((total, group) => (Number.isFinite(total) ? total + lost[group] : total));
}

function means(values: Float64Array, groups: RowGroups): Float64Array {
  const sizes = counts(values, groups);
  return sums(values, groups).map((total, group) => total / sizes[group]);
}

function deviations(values: Float64Array, groups: RowGroups): Float64Array {
  const [centres, sizes] = [means(values, groups), counts(values, groups)];
  const squares = values.map((value, row) => (value - centres[groups.codes[row]]) ** 2);
  return sums(squares, groups).map((total, group) => (sizes[group] > 1 ? Math.sqrt(total / (sizes[group] - 1)) : NaN));
}

function picked(values: Float64Array, { codes, count }: RowGroups, which: Aggregate["name"]): Float64Array {
  const kept = new Float64Array(count).fill(NaN);
  const [sign, takesLater] = [which === "max" ? 1 : which === "min" ? -1 : 0, which === "last"];
  for (let row = 0; row < values.length; row++) {
    const [value, held] = [values[row], kept[codes[row]]];
    if (!Number.isNaN(value) && (takesLater || Number.isNaN(held) || sign * value > sign * held))
      kept[codes[row]] = value;
  }
  return kept;
}

/** `summary` is given each group's values in rising order. */
function* ofSorted(
  values: Float64Array,
  groups: RowGroups,
  summary: (sorted: Float64Array) => number,
): Slices<Float64Array> {
  const { codes, count } = groups;
  const ends = new Uint32Array(count);
  counts(values, groups).reduce((start, size, group) => (ends[group] = start) + size, 0);
  const byGroup = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++)
    if (!Number.isNaN(values[row])) byGroup[ends[codes[row]]++] = values[row];
  const results = new Float64Array(count);
  for (let group = 0, start = 0, reported = 0; group < count; start = ends[group++]) {
    // oxlint-disable-next-line unicorn/no-array-sort -- a copy of our own
    results[group] = summary(byGroup.subarray(start, ends[group]).sort());
    if (ends[group] - reported > 100_000) yield (reported = ends[group]) / values.length;
  }
  return results;
}

/** As Excel's PERCENTILE, and R's default. */
function percentile(sorted: Float64Array, share: number): number {
  const place = (sorted.length - 1) * share;
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return sorted.length === 0 ? NaN : below + (place - Math.floor(place)) * (above - below);
}

const distinctCount = (sorted: Float64Array): number =>
  sorted.reduce((count, value, at) => count + Number(at === 0 || value !== sorted[at - 1]), 0);

function* summarized({ name, share = 0.5 }: Aggregate, values: Float64Array, groups: RowGroups): Slices<Float64Array> {
  switch (name) {
    case "count":
      return counts(values, groups);
    case "sum":
      return sums(values, groups);
    case "mean":
      return means(values, groups);
    case "stdev":
      return deviations(values, groups);
    case "distinct":
      return yield* ofSorted(values, groups, distinctCount);
    case "percentile":
      return yield* ofSorted(values, groups, (sorted) => percentile(sorted, share));
    default:
      return picked(values, groups, name);
  }
}

/** One value for each group, from the values of the aggregate's argument in each row. */
export function* aggregated(aggregate: Aggregate, of: Vector, groups: RowGroups): Slices<Vector> {
  if ("values" in of) return { values: yield* summarized(aggregate, of.values, groups) };
  const codes = new Float64Array(of.codes).map((code) => (code < 0 ? NaN : code));
  const values = yield* summarized(aggregate, codes, groups);
  if (aggregate.name !== "first" && aggregate.name !== "last") return { values };
  return { codes: new Int32Array(values.map((code) => (Number.isNaN(code) ? -1 : code))), levels: of.levels };
}
