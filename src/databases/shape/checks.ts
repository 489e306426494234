// What a step counts in a pass of its own, for the warnings that it would give in memory.

import { range } from "../../base/arrays.ts";
import type { Warning } from "../../base/problems.ts";
import { counted } from "../../base/words.ts";
import { errorCode } from "../../expression/evaluate/registers.ts";
import { lowerOf, upperOf } from "../../expression/evaluate/texts.ts";
import type { ErrorCount } from "../../expression/formula/warnings.ts";
import type { Expression } from "../../expression/graph.ts";
import { operationsIn } from "../../expression/walk.ts";
import type { Column } from "../../table/column.ts";
import { typeOfField } from "../cells.ts";
import { holdsCell, strayWarning } from "../pushdown/inspect.ts";
import { countAll, countWhere, flag } from "../pushdown/select.ts";
import { errorsOf } from "./errors.ts";
import { NotInEngine } from "./refusal.ts";
import type { ShapedRows } from "./rows.ts";

/** A pattern for the letters beyond ASCII that a change of case would not leave. */
function changedLetters(change: (text: string) => string): string {
  const codes = range(0xd800).filter(
    (code) => code > 127 && change(String.fromCharCode(code)) !== String.fromCharCode(code),
  );
  return `[${codes.map((code) => `\\u${code.toString(16).padStart(4, "0")}`).join("")}]`;
}

/** Gathers the counts that are wanted. Each method gives a function that has its answer after `run`. */
export class Counts {
  private readonly rows: ShapedRows;
  private readonly wanted: string[] = [];
  private readonly unchanged: (() => number)[] = [];
  private resultOf: (aggregate: string) => number = () => NaN;

  constructor(rows: ShapedRows) {
    this.rows = rows;
  }

  /** Of the rows that meet a condition, or of all. */
  count(condition?: string): () => number {
    const { relation } = this.rows;
    const aggregate = condition === undefined ? countAll(relation) : countWhere(relation, condition);
    this.wanted.push(aggregate);
    return () => this.resultOf(aggregate);
  }

  /** Of the rows in which a column has no value, and that meet the condition if there is one. */
  missing({ name, type }: Pick<Column, "name" | "type">, condition?: string): () => number {
    const isFilled = this.rows.isFilled({ op: "column", name, type });
    return this.count([`NOT (${isFilled})`, ...(condition ? [condition] : [])].join(" AND "));
  }

  errors(value: Expression): () => ErrorCount[] {
    const { rows } = this;
    const { reasons, code } = errorsOf(rows.finite(value));
    const counts = reasons.map((reason) => this.count(`${rows.nameOf(code)} = ${errorCode(reason)}`));
    this.watchCase(value);
    return () => reasons.map((reason, at) => ({ reason, count: counts[at]() })).filter(({ count }) => count > 0);
  }

  /** Warnings on the cells of these columns that hold something, yet count as missing. */
  strays(columns: readonly string[]): () => Warning[] {
    const { rows } = this;
    const found = [...new Set(columns)].flatMap((name) => {
      const source = rows.sources.get(name);
      if (typeof source !== "object" || typeOfField(source.field) === "text") return [];
      const holds = rows.query.define(flag(holdsCell(rows.relation, source)));
      return { source, count: this.count(`${holds} = 1 AND ${rows.valueOf(name)} IS NULL`) };
    });
    return () => found.flatMap(({ source, count }) => (count() > 0 ? strayWarning(source, count()) : []));
  }

  /** Under the locale C, PostgreSQL changes the case of only A to Z. */
  private watchCase(value: Expression): void {
    const { rows } = this;
    for (const operation of rows.relation.dialect === "postgresql" ? operationsIn([value]) : []) {
      if (operation.op !== "call" || operation.args.length > 1) continue;
      if (operation.name !== "lower" && operation.name !== "upper") continue;
      const pattern = rows.dialect.quoteText(changedLetters(operation.name === "lower" ? lowerOf : upperOf));
      this.unchanged.push(this.count(`${rows.nameOf(operation)} ~ ${pattern}`));
    }
  }

  async run(): Promise<void> {
    this.resultOf = await this.rows.query.totals(this.wanted, this.rows.where);
    const count = Math.max(0, ...this.unchanged.map((one) => one()));
    if (count === 0) return;
    throw new NotInEngine(
      `The formula changes or ignores the case of letters, and under its locale this database leaves some beyond A to Z as they are, in ${counted(count, "row")}.`,
    );
  }
}
