import type { Dialect } from "../../export/sql/dialect.ts";
import { type SqlColumn, SqlWriter } from "../../export/sql/expressions.ts";
import { abs, call, either, holds, named } from "../../expression/build.ts";
import type { Formula } from "../../expression/formula/compile.ts";
import { type Expression, isOperation, isText, type Variable } from "../../expression/graph.ts";
import { operationsIn } from "../../expression/walk.ts";
import { DAY } from "../../table/dates.ts";
import { typeOfField } from "../cells.ts";
import { type Attribute, keyOf, type Relation } from "../pushdown/relation.ts";
import { valueOf } from "../pushdown/values.ts";
import { withOwnFunctions } from "./own-functions.ts";
import { Query } from "./query.ts";

/** Just under the largest double, which not every engine reads back from its digits. */
const LARGEST_NUMBER = 1.797e308;
/** SQL up to this length stands in place of its name, which saves a layer of subqueries. */
const LONGEST_INLINE = 160;

/** A column is the relation's own, or has been computed, and then has a name in the query. */
export type ColumnSource = Attribute | string;

/** The rows of a relation after some filters and formulas, as SQL that has not been run. */
export class ShapedRows {
  readonly query: Query;
  readonly relation: Relation;
  readonly dialect: Dialect;
  /** In the table's order. */
  readonly sources: ReadonlyMap<string, ColumnSource>;
  readonly where: readonly string[];
  private readonly writer: SqlWriter;
  private readonly written = new Map<SqlColumn, string>();

  private constructor(query: Query, sources: ReadonlyMap<string, ColumnSource>, where: readonly string[]) {
    this.query = query;
    this.relation = query.relation;
    this.dialect = withOwnFunctions(query.relation);
    this.sources = sources;
    this.where = where;
    this.writer = new SqlWriter(this.dialect, (value) =>
      value.op === "column" ? this.valueOf(value.name) : (this.written.get(value) ?? "NULL"),
    );
  }

  static of(relation: Relation): ShapedRows {
    return new ShapedRows(new Query(relation), new Map(relation.attributes.map((one) => [one.name, one])), []);
  }

  /** The name of a column's values as formulas take them: a double or NULL, or text that is not NULL. */
  valueOf(column: string): string {
    const [source = "NULL", { relation, dialect }] = [this.sources.get(column), this];
    if (typeof source === "string") return source;
    const type = typeOfField(source.field);
    if (type === "text") {
      const text = relation.dialect === "clickhouse" ? source.sql : relation.syntax.asText(source.sql, source.field);
      return this.query.define(dialect.cellText(text));
    }
    const { isFilled, sql } = valueOf(relation, source, LARGEST_NUMBER);
    return this.query.define(
      `CASE WHEN ${isFilled} THEN ${sql}${type === "date" ? ` / ${dialect.float(DAY)}` : ""} END`,
    );
  }

  /** The name of an expression's values. */
  nameOf(expression: Expression): string {
    for (const operation of operationsIn([expression])) {
      if (operation.op !== "value" || this.written.has(operation)) continue;
      const sql = this.writer.define(operation);
      const isName = /^\w+$/.test(sql);
      this.written.set(operation, isName ? sql : sql.length > LONGEST_INLINE ? this.query.define(sql) : `(${sql})`);
    }
    return this.query.define(this.writer.define(named("", expression)).replace(/^\((\w+)\)$/, "$1"));
  }

  /** The condition that an expression has a value. */
  isFilled(expression: Expression): string {
    return isText(expression)
      ? `${this.nameOf(call("length", expression))} > 0`
      : `${this.nameOf(expression)} IS NOT NULL`;
  }

  /** Text in the form in which it equals only itself. */
  exact(text: string): string {
    return this.dialect.exact(this.dialect.comparable?.(text) ?? text);
  }

  /** With an overflow as an error, in the engines that would go on with infinity. The others refuse the statement. */
  finite(value: Expression): Expression {
    const isLenient = ["sqlite", "clickhouse", "oracle"].includes(this.relation.dialect);
    const mayOverflow = operationsIn([value]).some(({ op }) => op === "sum" || op === "times" || op === "over");
    if (!isLenient || !mayOverflow || isText(value)) return value;
    const own: Variable = isOperation(value) && value.op === "value" ? value : named("", value);
    return named(own.name, either(holds(abs(own), "<=", LARGEST_NUMBER), own, { op: "error", reason: "overflow" }), [
      own,
    ]);
  }

  computed(formulas: readonly Formula[]): ShapedRows {
    const made = formulas.map(({ name, value }) => [name, this.nameOf(this.finite(value))] as const);
    return new ShapedRows(this.query, new Map([...this.sources, ...made]), this.where);
  }

  filtered({ value }: Formula): ShapedRows {
    return new ShapedRows(this.query, this.sources, [...this.where, `${this.nameOf(value)} = 1`]);
  }
}

/** SQL for the columns by which the relation's rows are in order: those of `key`, or those by which they are read. */
export function orderOf(relation: Relation, key: readonly string[] | undefined): string[] {
  const [columns, { dialect, table }] = [keyOf(relation, key).map(({ sql }) => sql), relation];
  return columns.length === 0 && dialect === "sqlite" && table && !table.isView ? ["t._rowid_"] : columns;
}

/** The name of each row's number in the relation, from 1. Undefined in ClickHouse, whose shards cannot count together. */
export function rowNumberOf({ query, relation }: ShapedRows, order: readonly string[]): string | undefined {
  if (relation.dialect === "clickhouse") return undefined;
  const needed = {
    sqlserver: "ORDER BY (SELECT NULL)",
    oracle: "ORDER BY NULL",
    sqlite: "",
    postgresql: "",
    mysql: "",
  };
  return query.define(
    `ROW_NUMBER() OVER (${order.length > 0 ? `ORDER BY ${order.join(", ")}` : needed[relation.dialect]})`,
  );
}
