// The terms' values without a column for each dummy: a row marks at most one of a category's, so it is looked up.

import { gather, groupBy } from "../base/arrays.ts";
import type { ColumnMatrix, DesignColumn } from "../algorithms/glm/columns.ts";
import type { Pace } from "../base/task.ts";
import { sum } from "../numeric/statistics.ts";
import type { Features } from "./inputs.ts";
import { type Factor, factorsOf, type FittedTerm, type Term } from "./terms.ts";

/** The positions of the terms that differ only in their levels, for each such set. */
export function termGroups(terms: readonly Term[]): number[][] {
  const keyOf = (at: number): string => String(factorsOf(terms[at]).map(({ input }) => input));
  return [...groupBy(terms.keys(), keyOf).values()];
}

/** The product of the factors that are numbers. */
function productOf(factors: readonly Factor[], features: Features, rows: Uint32Array): Float64Array {
  const [first, ...rest] = factors.filter(({ level }) => level === undefined).map(({ input }) => features[input]);
  const product = first ? gather(first, rows) : new Float64Array(rows.length).fill(1);
  for (const feature of rest) for (let at = 0; at < rows.length; at++) product[at] *= feature[rows[at]];
  return product;
}

const dummiesOf = (term: Term): Factor[] => factorsOf(term).filter(({ level }) => level !== undefined);

/** Gives a function from rows to the position, among a group's terms, of the one that each marks, or else -1. */
export function memberFinder(group: readonly Term[], features: Features): (rows: Uint32Array) => Int32Array {
  const levels = group.map((term) => dummiesOf(term).map(({ level = 0 }) => level));
  const inputs = dummiesOf(group[0]).map(({ input }) => features[input]);
  const counts = inputs.map((_, at) => levels.reduce((most, own) => Math.max(most, own[at] + 1), 0));
  const members = new Map(levels.map((own, at) => [own.reduce((key, level, k) => key * counts[k] + level, 0), at]));
  return (rows) => {
    const found = new Int32Array(rows.length);
    for (let at = 0; at < rows.length; at++) {
      let key = 0;
      for (let k = 0; k < inputs.length; k++) {
        const level = inputs[k][rows[at]];
        key = level < counts[k] ? key * counts[k] + level : NaN;
      }
      found[at] = members.get(key) ?? -1;
    }
    return found;
  };
}

function sparseColumns(members: Int32Array, product: Float64Array, count: number): DesignColumn[] {
  const sizes = new Uint32Array(count);
  for (let at = 0; at < members.length; at++) if (members[at] >= 0) sizes[members[at]]++;
  const columns = Array.from(sizes, (size) => ({ rows: new Uint32Array(size), values: new Float64Array(size) }));
  for (let at = members.length - 1; at >= 0; at--) {
    if (members[at] < 0) continue;
    const { rows, values } = columns[members[at]];
    const place = --sizes[members[at]];
    rows[place] = at;
    values[place] = product[at];
  }
  return columns;
}

/** The design matrix, in arrays of its own. */
export async function columnsOfTerms(
  terms: readonly Term[],
  features: Features,
  rows: Uint32Array,
  pace: Pace,
): Promise<ColumnMatrix> {
  const columns = new Array<DesignColumn>();
  for (const positions of termGroups(terms)) {
    const group = positions.map((at) => terms[at]);
    const values = productOf(factorsOf(group[0]), features, rows);
    const made =
      dummiesOf(group[0]).length > 0
        ? sparseColumns(memberFinder(group, features)(rows), values, group.length)
        : group.map((_, at) => ({ values: at === 0 ? values : values.slice() }));
    positions.forEach((position, at) => (columns[position] = made[at]));
    await pace();
  }
  return { rows: rows.length, columns };
}

/** Few enough for the sums to stay in the processor's cache. */
const ROWS_AT_ONCE = 4096;

/** Gives a function that adds a group's part to the sums of some rows. */
function adderOf(group: readonly FittedTerm[], features: Features): (rows: Uint32Array, sums: Float64Array) => void {
  const [factors, coefficients] = [factorsOf(group[0]), Float64Array.from(group, ({ coefficient }) => coefficient)];
  if (dummiesOf(group[0]).length > 0) {
    const membersOf = memberFinder(group, features);
    return (rows, sums) => {
      const [members, values] = [membersOf(rows), productOf(factors, features, rows)];
      for (let at = 0; at < rows.length; at++) if (members[at] >= 0) sums[at] += coefficients[members[at]] * values[at];
    };
  }
  const coefficient = sum(coefficients);
  if (factors.length === 1) {
    const feature = features[factors[0].input];
    return (rows, sums) => {
      for (let at = 0; at < rows.length; at++) sums[at] += coefficient * feature[rows[at]];
    };
  }
  return (rows, sums) => {
    const values = productOf(factors, features, rows);
    for (let at = 0; at < rows.length; at++) sums[at] += coefficient * values[at];
  };
}

/** For each row, the sum of the terms times their coefficients. */
export async function linearPredictor(
  terms: readonly FittedTerm[],
  features: Features,
  rows: Uint32Array,
  pace: Pace,
): Promise<Float64Array> {
  const adders = termGroups(terms).map((group) =>
    adderOf(
      group.map((at) => terms[at]),
      features,
    ),
  );
  const sums = new Float64Array(rows.length);
  for (let start = 0; start < rows.length; start += ROWS_AT_ONCE) {
    for (const add of adders) add(rows.subarray(start, start + ROWS_AT_ONCE), sums.subarray(start));
    await pace(start / rows.length);
  }
  return sums;
}
