import { inRuns } from "../../expression/build.ts";
import { chained } from "../../export/sql/expressions.ts";
import { numbersOf } from "../connection.ts";
import { alias, type Relation } from "../pushdown/relation.ts";

interface Definition {
  readonly name: string;
  readonly sql: string;
  readonly uses: readonly Definition[];
  /** 0 if it is computed from the relation's own columns. */
  readonly depth: number;
  /** Its length with every name written out. */
  readonly size: number;
}

export interface Selection {
  readonly where?: readonly string[];
  readonly groupBy?: readonly string[];
  /** ORDER BY and a limit. */
  readonly ending?: string;
}

/** ClickHouse and MySQL write out a name at every use, which gets slow beyond this many characters. */
const MOST_EXPANDED = 100_000;
/** Under every engine's limit on the columns of a result. */
const MOST_TOTALS = 250;

const NAMES = new RegExp(`${alias("v")}\\d+`, "g");

/** The name of a selected column, by its position. ClickHouse's have none. */
export const selectedName = (at: number): string => alias("c", at);

/** Named values over a relation's rows. A SELECT computes only those that it needs, and each of them once. */
export class Query {
  readonly relation: Relation;
  private readonly byName = new Map<string, Definition>();
  private readonly bySql = new Map<string, Definition>();

  constructor(relation: Relation) {
    this.relation = relation;
  }

  /** Names SQL that uses either the relation's columns or earlier names. */
  define(sql: string): string {
    const known = this.byName.get(sql) ?? this.bySql.get(sql);
    if (known) return known.name;
    const [name, uses] = [alias("v", this.byName.size), this.usedBy([sql])];
    const depth = uses.reduce((deepest, used) => Math.max(deepest, used.depth + 1), 0);
    const definition = { name, sql, uses, depth, size: this.sizeOf([sql]) };
    this.byName.set(name, definition);
    this.bySql.set(sql, definition);
    return name;
  }

  /** A user's text that looks like a name only makes a needless value be computed. */
  private usedBy(texts: readonly string[]): Definition[] {
    return texts.flatMap((sql) => (sql.match(NAMES) ?? []).flatMap((name) => this.byName.get(name) ?? []));
  }

  private sizeOf(texts: readonly string[]): number {
    return this.usedBy(texts).reduce((size, used) => size + used.size, texts.join().length);
  }

  /** In the order in which they were defined. */
  private neededBy(texts: readonly string[]): Definition[] {
    const needed = new Set(this.usedBy(texts));
    for (const { uses } of needed) for (const used of uses) needed.add(used);
    return [...this.byName.values()].filter((definition) => needed.has(definition));
  }

  /** `columns` and `selection` use only names. */
  select(columns: readonly string[], { where = [], groupBy = [], ending = "" }: Selection = {}): string {
    const { dialect, from, syntax } = this.relation;
    const outer = [...columns, ...groupBy, ending];
    const [needed, isClickhouse] = [this.neededBy([...outer, ...where]), dialect === "clickhouse"];
    const isShort = this.sizeOf([...outer, ...where]) <= MOST_EXPANDED;
    const defined = (some: readonly Definition[]): string[] => some.map(({ name, sql }) => `${sql} AS ${name}`);
    const whereOf = (some: readonly string[]): string => (some.length > 0 ? ` WHERE ${chained(some, " AND ")}` : "");
    const list = (isClickhouse ? columns : columns.map((sql, at) => `${sql} AS ${selectedName(at)}`)).join(", ");
    const end = `${groupBy.length > 0 ? ` GROUP BY ${groupBy.join(", ")}` : ""} ${ending}`;
    // Without a subquery, each of ClickHouse's shards does the work on its own rows.
    if (needed.length === 0 || (isClickhouse && isShort)) {
      const start = needed.length > 0 ? `WITH ${defined(needed).join(", ")} ` : "";
      return `${start}SELECT ${list} FROM ${from} t${whereOf(where)}${end}`;
    }

    // MySQL stores every fenced layer as a table.
    const [opening, closing] = dialect === "mysql" && isShort ? ["", ""] : syntax.fence;
    // A condition is tested as soon as its values are there.
    const depthOf = (test: string): number => Math.max(0, ...this.usedBy([test]).map(({ depth }) => depth)) + 1;
    const depths = needed.reduce((deepest, { depth }) => Math.max(deepest, depth), 0) + 1;
    let rows = `${from} t`;
    for (let depth = 0; depth < depths; depth++) {
      const later = new Set([
        ...this.usedBy([...outer, ...where.filter((test) => depthOf(test) > depth)]),
        ...needed.flatMap((one) => (one.depth > depth ? one.uses : [])),
      ]);
      const items = [
        ...needed.filter((one) => one.depth < depth && later.has(one)).map(({ name }) => name),
        ...defined(needed.filter((one) => one.depth === depth)),
      ];
      const tests = whereOf(where.filter((test) => depthOf(test) === depth));
      // ClickHouse's fence costs it its threads, so the layer that reads the table goes without.
      rows = `(SELECT ${opening} ${items.join(", ")} FROM ${rows}${tests} ${isClickhouse && depth === 0 ? "" : closing}) s`;
    }
    return `SELECT ${list} FROM ${rows}${whereOf(where.filter((test) => depthOf(test) === depths))}${end}`;
  }

  /** Runs counts or sums over the rows that meet the conditions, and gives a way to look up each one's result. */
  async totals(aggregates: readonly string[], where: readonly string[]): Promise<(aggregate: string) => number> {
    const results = new Map<string, number>();
    for (const some of inRuns([...new Set(aggregates)], MOST_TOTALS)) {
      const [row = []] = (await this.relation.connection.query(this.select(some, { where }))).rows;
      numbersOf(row).forEach((value, at) => results.set(some[at], value));
    }
    return (aggregate) => results.get(aggregate) || 0;
  }
}
