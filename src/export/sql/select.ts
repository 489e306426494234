import { nameGiver } from "../../base/names.ts";
import { either, named } from "../../expression/build.ts";
import { type Arithmetic, isReading, type ModelOutput, type Variable } from "../../expression/graph.ts";
import { layersOf, usedBy } from "../../expression/walk.ts";
import type { Model } from "../../models/model.ts";
import type { ColumnType } from "../../table/column.ts";
import { arithmeticOf } from "../arithmetic/describe.ts";
import type { Dialect } from "./dialect.ts";
import { type DialectName, DIALECTS } from "./dialects.ts";
import { caseOf, chained, classSql, readingSql, type SqlColumn, SqlWriter } from "./expressions.ts";
import { checkColumns, checkOperands, checkSubqueries, withinLineLimit } from "./limits.ts";

export interface SourceColumn {
  readonly name: string;
  /** "number" promises a numeric type in the engine, which is then read without checks for text. */
  readonly type?: ColumnType;
}

export interface ScoringQuery {
  readonly dialect: DialectName;
  /** SQL: a quoted table, or a query in brackets, without an alias. */
  readonly from: string;
  /** The columns that go before the results. Without this list, all do. */
  readonly keep?: readonly string[];
  /** The column for each of the inputs of the model's arithmetic. By default, the one of the same name. */
  readonly columns?: readonly SourceColumn[];
  /** The keys of the results to give. By default, all. */
  readonly results?: readonly string[];
}

export interface ScoringSelect {
  /** One SELECT without a semicolon, which can stand as a subquery. */
  readonly sql: string;
  /** Its columns after those that are kept. They are NULL in a row that cannot be scored. */
  readonly results: readonly {
    readonly key: string;
    readonly name: string;
    readonly label: string;
    readonly type: ColumnType;
  }[];
}

/** Leaves space for a numeric suffix within 63 bytes, where PostgreSQL silently truncates a name. */
function shortName(name: string): string {
  const { read } = new TextEncoder().encodeInto(name.replace(/["\p{Cc}]/gu, "_"), new Uint8Array(56));
  return name
    .replace(/["\p{Cc}]/gu, "_")
    .slice(0, read)
    .trimEnd();
}

/** The prefix keeps it apart from keywords, and from the table's own columns. */
function plainName(name: string): string {
  const words = name.toLowerCase().match(/[a-z\d]+/g) ?? ["value"];
  return `sm_${words.join("_").slice(0, 40)}`;
}

function typeOf({ classes }: ModelOutput): ColumnType {
  return classes?.labels ? "text" : (classes?.type ?? "number");
}

const list = (items: readonly string[]): string => items.map((item) => `\n    ${item}`).join(",");
const lines = (...parts: readonly string[]): string => parts.filter((part) => part !== "").join("\n");

/** The values of a model as layers of subqueries, each of which computes from the columns of the one inside it. */
class Layers {
  readonly layers: readonly (readonly Variable[])[];
  readonly names = new Map<SqlColumn, string>();
  private readonly lastUses = new Map<Variable, number>();
  private readonly dialectName: DialectName;
  private readonly dialect: Dialect;
  private readonly columns: readonly SourceColumn[];
  private readonly writer: SqlWriter;

  constructor(wanted: readonly Variable[], query: ScoringQuery, columns: readonly SourceColumn[]) {
    this.dialectName = query.dialect;
    this.dialect = DIALECTS[query.dialect];
    this.columns = columns;
    this.layers = layersOf(wanted);
    this.writer = new SqlWriter(this.dialect, (value) => this.nameOf(value));
    const freeName = nameGiver([...(query.keep ?? []), ...columns.map(({ name }) => name)]);
    this.layers.forEach((layer, depth) => {
      for (const value of layer) {
        this.names.set(value, freeName(plainName(value.name)));
        for (const used of usedBy(value)) this.lastUses.set(used, depth);
      }
    });
    for (const value of wanted) this.lastUses.set(value, Infinity);
  }

  nameOf(value: SqlColumn): string {
    return this.names.get(value) ?? "NULL";
  }

  /** SQLite takes an unknown name in quotes for text, unless it is qualified. ClickHouse 18 loses a subquery's alias. */
  column(name: string): string {
    return (this.dialectName === "clickhouse" ? "" : "t.") + this.dialect.quoteName(name);
  }

  define(value: Variable): string {
    const { definition } = value;
    if (!isReading(definition)) return this.writer.define(value);
    const { name, type } = this.columns[definition.input];
    return readingSql(definition, this.column(name), type, this.dialect);
  }

  private select(depth: number, passed: readonly string[], from: string, start: string): string {
    // ClickHouse's fence costs it its threads, so the layer that reads the table goes without.
    const fence = this.dialectName === "clickhouse" && depth === 0 ? ["", ""] : this.dialect.fence;
    const earlier = passed[0] === "*" ? [] : this.layers.slice(0, depth).flat();
    const carried = earlier.filter((value) => (this.lastUses.get(value) ?? 0) > depth).map((one) => this.nameOf(one));
    const own = this.layers[depth].map((value) => `${this.define(value)} AS ${this.nameOf(value)}`);
    checkColumns(this.dialect, passed.length + carried.length + own.length);
    const items = [[...passed, ...carried].join(", "), ...own].filter((item) => item !== "");
    checkOperands(this.dialect, items);
    return lines(`${[start, fence[0]].join(" ").trim()}${list(items)}`, from, fence[1]);
  }

  /** All layers as one subquery, without its brackets. `first` and `later` are what each layer passes on as it is. */
  query(from: string, first: readonly string[], later: readonly string[], start = "SELECT"): string {
    checkSubqueries(this.dialect, this.layers.length);
    const innermost = this.select(0, first, from, start);
    const depths = [...this.layers.keys()].slice(1);
    if (this.dialectName !== "sqlite")
      return depths.reduce(
        (inner, depth) => this.select(depth, later, `FROM (${inner}) sm${depth}`, "SELECT"),
        innermost,
      );
    // The parser of SQLite has a stack of 100 entries, which nested subqueries would fill.
    const selects = [innermost, ...depths.map((depth) => this.select(depth, later, `FROM sm${depth}`, "SELECT"))];
    return `WITH ${selects.map((sql, at) => `sm${at + 1} AS (${sql})`).join(",\n")}\nSELECT * FROM sm${selects.length}`;
  }
}

/** The results beside all columns of a table, whose names are not known, and without the values that lead to them. */
function besideAll(layers: Layers, results: readonly string[], query: ScoringQuery): string {
  const { from, dialect } = query;
  const { lateral, noTable } = DIALECTS[dialect];
  if (dialect === "clickhouse") {
    const all = `* EXCEPT (${[...layers.names.values()].join(", ")})`;
    return lines(`SELECT${list([all, ...results])}`, `FROM (${layers.query(`FROM ${from}`, ["*"], ["*"])}) scored`);
  }
  const start = lines(`SELECT${list(["t.*", ...results])}`, `FROM ${from} t`);
  if (lateral !== undefined) return lines(start, `${lateral} (${layers.query(noTable, [], [])}) scored`);
  // Without lateral joins, each distinct record is scored, and joined to the rows that read the same.
  const keys = layers.layers[0].filter(({ definition }) => isReading(definition));
  const names = keys.map((value) => layers.nameOf(value));
  const matches = keys.map((value, at) => {
    return `scored.${names[at]} ${dialect === "sqlite" ? "IS" : "<=>"} (${layers.define(value)})`;
  });
  const distinct = layers.query(`FROM ${from} t`, [], [], "SELECT DISTINCT");
  // SQLite 3.40 expects ever fewer rows from each layer, and then builds no index. It expects many from this one row.
  const padding = dialect === "sqlite" ? ` CROSS JOIN (SELECT DISTINCT 1 FROM ${from}) LIMIT -1 OFFSET 0` : "";
  return lines(start, `LEFT JOIN (${distinct}${padding}) scored`, `ON ${chained(matches, "\n    AND ") || "1 = 1"}`);
}

/** The SELECT that scores a table inside its database, as `score` would. */
export function scoringSelect(model: Model, query: ScoringQuery): ScoringSelect {
  const { sql, results } = selectOf(arithmeticOf(model), query);
  return { sql: withinLineLimit(DIALECTS[query.dialect], sql), results };
}

/** A SELECT with a result for each of the model's treatments: 1 where a record that was scored had it, and otherwise 0. */
export function treatmentSelect(arithmetic: Arithmetic, query: ScoringQuery): ScoringSelect {
  const results = arithmetic.treatments.map(({ when }, at): ModelOutput => {
    const name = `sm__treated${at}`;
    return { key: name, name, label: name, value: named("Treated", either(when, 1, 0)), kind: "whole" };
  });
  return selectOf({ ...arithmetic, results }, query);
}

/** A SELECT of any arithmetic's results. */
export function selectOf(arithmetic: Arithmetic, query: ScoringQuery): ScoringSelect {
  const { from, keep, results: keys } = query;
  const dialect = DIALECTS[query.dialect];
  const columns = query.columns ?? arithmetic.inputs.map(({ name }) => ({ name }));
  const results = arithmetic.results.filter(({ key }) => keys?.includes(key) ?? true);
  const usable = named("Usable", 1, arithmetic.required);
  const wanted = [usable, ...results.map(({ value }) => value)];
  const isRejoined = !keep && (query.dialect === "sqlite" || query.dialect === "mysql");
  const layers = new Layers([...(isRejoined ? layersOf(wanted)[0] : []), ...wanted], query, columns);

  const freeName = nameGiver([...(keep ?? []), ...columns.map(({ name }) => name)]);
  const described = results.map((result) => {
    return { key: result.key, name: freeName(shortName(result.name)), label: result.label, type: typeOf(result) };
  });
  const items = results.map(({ value, classes }, at) => {
    const name = layers.nameOf(value);
    const sql = classes
      ? caseOf(classes.levels.map((_, index) => [`${name} = ${index + 1}`, classSql(classes, index, dialect)]))
      : name;
    return `${caseOf([[`${layers.nameOf(usable)} IS NOT NULL`, sql]])} AS ${dialect.quoteName(described[at].name)}`;
  });
  if (!keep) return { sql: besideAll(layers, items, query), results: described };

  const [first, later] = [keep.map((name) => layers.column(name)), keep.map((name) => dialect.quoteName(name))];
  const inner = layers.query(`FROM ${from}${query.dialect === "clickhouse" ? "" : " t"}`, first, later);
  return { sql: lines(`SELECT${list([...later, ...items])}`, `FROM (${inner}) scored`), results: described };
}
