import { numbersFrom } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { unpaced } from "../../base/task.ts";
import { aggregated, type RowGroups } from "../../expression/evaluate/aggregates.ts";
import type { Vector } from "../../expression/evaluate/vectors.ts";
import { type Aggregate, isText } from "../../expression/graph.ts";
import { placeOf } from "../../table/table.ts";
import { textColumn } from "../../table/column.ts";
import type { DriverRow } from "../connection.ts";
import { alias } from "../pushdown/relation.ts";
import { countAll, countWhere } from "../pushdown/select.ts";
import type { GroupKeys } from "./keys.ts";
import { selectedName } from "./query.ts";
import { NotInEngine } from "./refusal.ts";
import { numbersIn, textIn } from "./results.ts";
import type { ShapedRows } from "./rows.ts";

/** Those of several spellings of a key can be put together afterwards, so all are found in one pass. */
export const isAdditive = ({ name }: Aggregate): boolean => ["count", "sum", "mean", "min", "max"].includes(name);

/** Adding and subtracting this rounds a value to a multiple of 2^-14. Such multiples add up exactly, to 5e11. */
const ROUNDER = 1.5 * 2 ** 38;

/** An aggregate as SQL, and the way from the results, a row for each spelling, to its value for each group. */
export interface AdditiveAggregate {
  readonly sql: readonly string[];
  readonly finish: (resultsOf: (sql: string) => Float64Array, groups: RowGroups) => Vector;
}

function merged(name: Aggregate["name"], values: Float64Array, groups: RowGroups): Float64Array {
  const vector = unpaced(aggregated({ op: "aggregate", name, of: null }, { values }, groups));
  return "values" in vector ? vector.values : values;
}

export function additive(rows: ShapedRows, { name, of }: Aggregate): AdditiveAggregate {
  const [{ relation, dialect }, argument] = [rows, rows.finite(of)];
  const count = typeof of === "number" ? countAll(relation) : countWhere(relation, rows.isFilled(argument));
  const counts = (resultsOf: (sql: string) => Float64Array, groups: RowGroups): Float64Array =>
    merged("sum", resultsOf(count), groups).map((size) => size || 0);
  if (name === "count") return { sql: [count], finish: (...found) => ({ values: counts(...found) }) };
  const value = rows.nameOf(argument);
  if (name === "min" || name === "max") {
    const extreme = `${name.toUpperCase()}(${value})`;
    return { sql: [extreme], finish: (resultsOf, groups) => ({ values: merged(name, resultsOf(extreme), groups) }) };
  }
  // An engine's own sum of a million prices is off in its last digits. The sums of these two parts are not.
  const rounded = `((${value} + ${dialect.float(ROUNDER)}) - ${dialect.float(ROUNDER)})`;
  const [coarse, fine] = [`SUM(${rounded})`, `SUM(${value} - ${rounded})`];
  return {
    sql: [coarse, fine, ...(name === "mean" ? [count] : [])],
    finish(resultsOf, groups) {
      const [coarseSums, fineSums] = [coarse, fine].map((sql) => merged("sum", resultsOf(sql), groups));
      const sizes = name === "mean" ? counts(resultsOf, groups) : undefined;
      return { values: coarseSums.map((total, group) => (total + fineSums[group]) / (sizes?.[group] ?? 1)) };
    },
  };
}

/** An aggregate that takes a pass of its own, over the rows in which its argument has a value. */
interface Pass {
  /** Window functions, by their names. `partition` starts what stands after OVER. */
  readonly windows?: (value: string, partition: string, order: readonly string[]) => Record<string, string>;
  readonly sql: (value: string, order: readonly string[]) => string[];
  /** It is given the results and then the number of values. By default, the first result. */
  readonly finish?: (results: readonly number[]) => number;
}

const [RANK, SIZE, MEAN] = ["rank", "size", "mean"].map((name) => alias(name));

const between =
  (share: number) =>
  ([below, above, size]: readonly number[]): number =>
    below + (((size - 1) * share) % 1) * (above - below);

function clickhousePass({ name, share = 0.5 }: Aggregate): Pass {
  if (name === "distinct") return { sql: (value) => [`uniqExact(${value})`] };
  if (name === "stdev")
    return {
      // Version 18 cannot pass this aggregate's own state between shards.
      sql: (value) => [`arrayReduce('stddevSampStable', groupArray(${value}))`],
      finish: ([deviation, size]) => (size > 1 ? deviation : NaN),
    };
  if (name !== "percentile")
    return {
      sql: (value, order) => [`${name === "first" ? "argMin" : "argMax"}(${value}, tuple(${order.join(", ")}))`],
    };
  const at = (value: string, round: string): string =>
    `arraySort(groupArray(${value}))[toUInt64(${round}((count() - 1) * toFloat64(${share}))) + 1]`;
  return { sql: (value) => [at(value, "floor"), at(value, "ceil")], finish: between(share) };
}

function passOf(rows: ShapedRows, aggregate: Aggregate): Pass {
  const [{ name, of, share = 0.5 }, { relation, dialect }] = [aggregate, rows];
  if (relation.dialect === "clickhouse") return clickhousePass(aggregate);
  if (name === "distinct")
    return { sql: (value) => [`${relation.syntax.count}(DISTINCT ${isText(of) ? rows.exact(value) : value})`] };
  if (name === "stdev") {
    // Summing about the mean loses no digits to cancellation.
    return {
      windows: (value, partition) => ({ [MEAN]: `AVG(${value}) OVER (${partition})` }),
      sql: (value) => [`SUM(${value} - ${MEAN})`, `SUM((${value} - ${MEAN}) * (${value} - ${MEAN}))`],
      finish: ([excess, squares, size]) => Math.sqrt(Math.max(0, squares - excess ** 2 / size) / (size - 1)),
    };
  }
  if (name !== "percentile") {
    const direction = name === "last" ? " DESC" : "";
    return {
      windows: (_, partition, order) => ({
        [RANK]: `ROW_NUMBER() OVER (${partition} ORDER BY ${order.map((column) => column + direction).join(", ")})`,
      }),
      sql: (value) => [`MAX(CASE WHEN ${RANK} = 1 THEN ${value} END)`],
    };
  }
  const place = `(${SIZE} - 1) * ${dialect.float(share)}`;
  return {
    windows: (value, partition) => ({
      [RANK]: `ROW_NUMBER() OVER (${partition} ORDER BY ${value})`,
      [SIZE]: `${countAll(relation)} OVER (${partition})`,
    }),
    sql: (value) => [
      `MAX(CASE WHEN ${RANK} - 1 <= ${place} THEN ${value} END)`,
      `MIN(CASE WHEN ${RANK} - 1 >= ${place} THEN ${value} END)`,
    ],
    finish: between(share),
  };
}

const needsOrder = ({ name }: Aggregate): boolean => name === "first" || name === "last";

export function checkOrdered(
  { relation }: ShapedRows,
  aggregates: readonly Aggregate[],
  order: readonly string[],
): void {
  if (order.length > 0 || !aggregates.some(needsOrder)) return;
  throw new NotInEngine(
    msg`FIRST and LAST need an order of the rows, and ${placeOf(relation.source)} has no primary key to give one.`,
    msg`Name the columns to order by with --key.`,
  );
}

export interface Grouped {
  readonly keys: GroupKeys;
  /** The names of the keys' parts, with one spelling for each key. */
  readonly names: readonly string[];
  readonly order: readonly string[];
  readonly count: number;
  /** The group of each row of a result. */
  readonly groupsOf: (found: readonly DriverRow[]) => Int32Array;
}

function statementOf(rows: ShapedRows, aggregate: Aggregate, pass: Pass, grouped: Grouped): string {
  const [{ query }, { keys, names }, argument] = [rows, grouped, rows.finite(aggregate.of)];
  const [value, where] = [rows.nameOf(argument), [...rows.where, rows.isFilled(argument)]];
  const order = needsOrder(aggregate) ? grouped.order.map((sql) => query.define(sql)) : [];
  if (!pass.windows) {
    const { groupBy, shown } = keys.clauses(names);
    return query.select([...shown, ...pass.sql(value, order), countAll(rows.relation)], { where, groupBy });
  }
  const inner = [value, ...names, ...order];
  const [own, ...others] = inner.map((_, at) => selectedName(at));
  const { groupBy, shown } = keys.clauses(others.slice(0, names.length));
  const by = (word: string): string => (groupBy.length > 0 ? `${word} BY ${groupBy.join(", ")}` : "");
  const windows = Object.entries(pass.windows(own, by("PARTITION"), others.slice(names.length)));
  const ranked = `SELECT s.*, ${windows.map(([name, sql]) => `${sql} AS ${name}`).join(", ")} FROM (${query.select(inner, { where })}) s`;
  const results = [...shown, ...pass.sql(own, []), countAll(rows.relation)].map(
    (sql, at) => `${sql} AS ${alias("result", at)}`,
  );
  return `SELECT ${results.join(", ")} FROM (${ranked}) s ${by("GROUP")}`;
}

/** The value of an aggregate that is not additive, for each group. */
export async function inOwnPass(rows: ShapedRows, aggregate: Aggregate, grouped: Grouped): Promise<Vector> {
  const [pass, start] = [passOf(rows, aggregate), grouped.names.length];
  const result = await rows.relation.connection.query(statementOf(rows, aggregate, pass, grouped));
  // Without keys there is a row even where there are no values.
  const found = result.rows.filter((row) => Number(row.at(-1)) > 0);
  const rowOf = new Int32Array(grouped.count).fill(-1);
  grouped.groupsOf(found).forEach((group, row) => (rowOf[group] = row));
  if (isText(aggregate))
    return textColumn("", grouped.count, (group) => (rowOf[group] >= 0 && textIn(found[rowOf[group]][start])) || null);
  const results = (found.at(0) ?? []).slice(start).map((_, at) => numbersIn(found, start + at));
  const { finish = ([first]) => first } = pass;
  const ofNothing = aggregate.name === "distinct" ? 0 : NaN;
  return {
    values: numbersFrom(grouped.count, (group) =>
      rowOf[group] < 0 ? ofNothing : finish(results.map((values) => values[rowOf[group]])),
    ),
  };
}
