import type { SplitRule } from "../../algorithms/trees/tree.ts";
import { inRuns } from "../../expression/build.ts";
import {
  type Aggregate,
  type CellReading,
  type ColumnReference,
  type Condition,
  type ConstantsColumn,
  type Expression,
  isOperation,
  isReading,
  isText,
  type TextSearch,
  type TreeWalk,
  type Variable,
} from "../../expression/graph.ts";
import { type TextVariant, spellingsOf } from "../../expression/spellings.ts";
import type { Categories } from "../../table/categories.ts";
import type { ColumnType } from "../../table/column.ts";
import { callSql } from "./calls.ts";
import { boundedExp, daysFrom1970, type Dialect, type Entry } from "./dialect.ts";
import { checkBranches, checkCaseDepth } from "./limits.ts";

// Functions are spelled as ClickHouse needs them. The other engines ignore case.

/** Each operator in a run deepens the expression, and SQLite in WebAssembly has the stack for only a few hundred. */
const LONGEST_RUN = 32;
/** Oracle's limit. */
const LONGEST_LIST = 1000;

/** Joins any number of operands of an associative operator. */
export function chained(operands: readonly string[], joiner: string): string {
  if (operands.length <= LONGEST_RUN) return operands.join(joiner);
  return chained(
    inRuns(operands, LONGEST_RUN).map((run) => `(${run.join(joiner)})`),
    joiner,
  );
}

export function caseOf(branches: readonly (readonly [when: string, gives: string])[], otherwise = "NULL"): string {
  if (branches.length === 0) return otherwise;
  const tests = branches.map(([when, gives]) => `WHEN ${when} THEN ${gives}`);
  return `CASE ${tests.join(" ")}${otherwise === "NULL" ? "" : ` ELSE ${otherwise}`} END`;
}

function lookUpSql(dialect: Dialect, subject: string, entries: readonly Entry[], otherwise: string): string {
  checkBranches(dialect, entries.length);
  return entries.length === 0 ? otherwise : dialect.lookUp(subject, entries, otherwise);
}

function positionSql(reading: TextSearch, text: string, dialect: Dialect, trimmed = text): string {
  const { exact, lower } = spellingsOf(reading, dialect.lowersOnlyAscii !== undefined);
  const among = (subject: string, spellings: readonly TextVariant[], otherwise: string): string => {
    const entries = spellings.map(([one, at]): Entry => [dialect.exact(dialect.quoteText(one)), String(at)]);
    return lookUpSql(dialect, dialect.exact(subject), entries, otherwise);
  };
  const found = among(text, exact, among(dialect.lower(trimmed), lower, "0"));
  // To Oracle the empty text is NULL, so it cannot be compared with.
  return reading.otherwise === null ? `nullIf(${found}, 0)` : caseOf([[`${text} LIKE '_%'`, found]]);
}

/** `type` is that of the column, where it is known to hold nothing else. */
export function readingSql(
  reading: CellReading,
  column: string,
  type: ColumnType | undefined,
  dialect: Dialect,
): string {
  if (reading.op === "days") return daysFrom1970(dialect, column);
  if (reading.op === "cell") return dialect.cellText(column);
  const text = dialect.toText(column);
  if (reading.op === "text") return positionSql(reading, text, dialect);
  const bounded = (number: string): string => caseOf([[`abs(${number}) <= ${dialect.float(reading.largest)}`, number]]);
  if (type === "number") return bounded(dialect.toFloat(column));
  // Trimming is slow, and a number's text may have fewer digits, so the column is first tried as it is.
  const numbers = [column, text].map((cell) => dialect.parse(cell));
  return caseOf([
    ...numbers.map(([isNumber, number]) => [isNumber, bounded(number)] as const),
    [`${dialect.lower(text)} IN ('true', 'yes')`, dialect.float(1)],
    [`${dialect.lower(text)} IN ('false', 'no')`, dialect.float(0)],
  ]);
}

/** A class in its own type, or in the words that its column had for true and false. */
export function classSql({ type, levels, labels }: Categories, index: number, dialect: Dialect): string {
  const level = levels[index];
  if (typeof level === "number") return Number.isSafeInteger(level) ? String(level) : dialect.float(level);
  if (typeof level === "string") return type === "date" ? dialect.date(level) : dialect.quoteText(level);
  return labels ? dialect.quoteText(labels[Number(level)]) : dialect.truth(level);
}

/** Part of a tree: the tests of one CASE, how deep CASE stands within it, and its text when it is complete. */
interface Subtree {
  readonly tests: string;
  readonly last: string;
  readonly depth: number;
}

const subtreeSql = ({ tests, last }: Subtree): string => (tests === "" ? last : `CASE ${tests}ELSE ${last} END`);

/** What a query has as a column already: a double or NULL, or text that is not NULL. */
export type SqlColumn = Variable | ColumnReference | Aggregate;

/** Writes expressions over values that are columns already. */
export class SqlWriter {
  private readonly dialect: Dialect;
  private readonly nameOf: (value: SqlColumn) => string;

  constructor(dialect: Dialect, nameOf: (value: SqlColumn) => string) {
    this.dialect = dialect;
    this.nameOf = nameOf;
  }

  /** A variable's own value. */
  define({ definition, needs, isText: givesText }: Variable): string {
    if (isReading(definition)) throw new Error("A reading is written by readingSql.");
    const tests = needs.map((need) => `${this.nameOf(need)} IS NOT NULL`);
    const written = this.write(definition);
    // A bare NULL has no type.
    const sql = written === "NULL" ? `nullIf(${this.number(0)}, ${this.number(0)})` : written;
    return tests.length === 0 ? sql : caseOf([[chained(tests, " AND "), sql]], givesText ? this.write("") : "NULL");
  }

  private number(value: number | null): string {
    return value === null || Number.isNaN(value) ? "NULL" : this.dialect.float(value);
  }

  private condition(when: Condition): string {
    if (when.test === "missing") return `${this.nameOf(when.of)} IS NULL`;
    const { dialect } = this;
    const sides = [when.left, when.right].map((side) => {
      const sql = this.write(side);
      return isText(side) ? dialect.exact(dialect.comparable?.(sql) ?? sql) : sql;
    });
    return sides.join(` ${when.test} `);
  }

  /** Safe beside any operator. Two minus signs in a row would start a comment. */
  private operand(expression: Expression): string {
    const sql = this.write(expression);
    const isCompound = isOperation(expression) && ["sum", "times", "over"].includes(expression.op);
    return isCompound || sql.startsWith("-") ? `(${sql})` : sql;
  }

  private sum(terms: readonly Expression[]): string {
    const addend = (term: Expression): string =>
      typeof term === "object" && term?.op === "sum" ? this.operand(term) : this.write(term);
    const joiner = terms.length > 4 ? "\n      + " : " + ";
    return terms.length > LONGEST_RUN
      ? chained(terms.map(addend), joiner)
      : terms.map(addend).reduce((sql, term) => {
          return term.startsWith("-") ? sql + joiner.replace("+", "-") + term.slice(1) : sql + joiner + term;
        });
  }

  /** Each constant with its position. */
  private entries({ table, column }: ConstantsColumn): [position: number, value: number][] {
    return table.columns[column].values.flatMap((value, row) => (Number.isNaN(value) ? [] : [[row + 1, value]]));
  }

  private lookUp(of: Variable, pairs: readonly (readonly number[])[], otherwise: 0 | null): string {
    const keyOf = (key: number): string =>
      Number.isInteger(key) && Math.abs(key) < 2 ** 31 ? String(key) : this.number(key);
    const entries = pairs.map(([key, gives]): Entry => [keyOf(key), this.number(gives)]);
    return lookUpSql(this.dialect, this.nameOf(of), entries, this.number(otherwise));
  }

  private split({ splits, features, mayBeMissing }: TreeWalk, node: number, toLeft: boolean): string {
    const input = splits.input[node];
    const feature = this.nameOf(features[input]);
    const test = this.splitTest(feature, splits.cut[node], toLeft);
    const takesMissing = mayBeMissing[input] && toLeft === (splits.missingLeft?.[node] === 1);
    return takesMissing ? this.dialect.orNull(test, feature) : test;
  }

  private splitTest(feature: string, cut: SplitRule, toLeft: boolean): string {
    if (typeof cut === "number") return `${feature} ${toLeft ? "<=" : ">"} ${this.number(cut)}`;
    const lists = inRuns(cut, LONGEST_LIST).map((run) => `${feature} IN (${run.map((level) => level + 1).join(", ")})`);
    const isListed = lists.length === 1 ? lists[0] : `(${lists.join(" OR ") || "1 = 0"})`;
    return toLeft ? isListed : `NOT (${isListed})`;
  }

  /**
   * The deeper side of a split goes on in the same CASE, and only the other is nested. So the nesting grows with the
   * logarithm of the leaves at most, however deep the tree.
   */
  private tree(walk: TreeWalk): string {
    const { splits, size, outcome } = walk;
    const parts = Array.from<Subtree>({ length: size });
    const partAt = (node: number): Subtree =>
      node < size ? parts[node] : { tests: "", last: this.number(outcome(node)), depth: 0 };
    for (let node = size - 1; node >= 0; node--) {
      const [left, right] = [partAt(splits.left[node]), partAt(splits.right[node])];
      const [nested, rest] = left.depth <= right.depth ? [left, right] : [right, left];
      parts[node] =
        rest.depth === 0 && left.last === right.last
          ? left
          : {
              tests: `WHEN ${this.split(walk, node, nested === left)} THEN ${subtreeSql(nested)} ${rest.tests}`,
              last: rest.last,
              depth: Math.max(nested.depth + 1, rest.depth),
            };
    }
    checkCaseDepth(this.dialect, partAt(0).depth);
    return subtreeSql(partAt(0));
  }

  write(expression: Expression): string {
    const { dialect } = this;
    if (expression === null || typeof expression === "number") return this.number(expression);
    if (typeof expression === "string") return dialect.quoteText(expression);
    switch (expression.op) {
      case "value":
      case "column":
      case "aggregate":
        return this.nameOf(expression);
      case "error":
        return "NULL";
      case "coalesce":
        return `coalesce(${this.nameOf(expression.of)}, ${this.write(expression.otherwise)})`;
      case "call":
        return callSql(expression, dialect, (argument) => this.operand(argument));
      case "label": {
        const entries = expression.texts.map((text, at): Entry => [String(at + 1), this.write(text)]);
        return lookUpSql(dialect, this.nameOf(expression.of), entries, this.write(""));
      }
      case "position": {
        const text = this.nameOf(expression.of);
        return positionSql(expression, text, dialect, dialect.toText(text));
      }
      case "constant":
        return this.number(expression.table.columns[expression.column].values[expression.row]);
      case "pick":
        return this.lookUp(expression.of, this.entries(expression), null);
      case "find": {
        const pairs = this.entries(expression).map((pair) => pair.toReversed());
        return this.lookUp(expression.of, pairs, expression.otherwise);
      }
      case "choose": {
        const { branches, otherwise } = expression;
        const outcomes = [...branches.map(({ gives }) => gives), otherwise].map((gives) => this.write(gives));
        if (outcomes.every((sql) => sql === "NULL")) return "NULL";
        return caseOf(
          branches.map(({ when }, at) => [this.condition(when), outcomes[at]]),
          outcomes[branches.length],
        );
      }
      case "tree":
        return this.tree(expression);
      case "sum":
        return this.sum(expression.terms);
      case "max":
      case "min": {
        const terms = expression.terms.map((term) => this.write(term));
        return terms.length === 1 ? terms[0] : dialect.extreme(expression.op, terms);
      }
      case "times":
      case "over": {
        const { op, left, right } = expression;
        const first = typeof left === "object" && left?.op === "sum" ? this.operand(left) : this.write(left);
        return `${first} ${op === "times" ? "*" : "/"} ${this.operand(right)}`;
      }
      case "negate":
        return `-${this.operand(expression.of)}`;
      case "square":
        return `power(${this.write(expression.of)}, 2)`;
      case "sqrt":
      case "abs":
      case "floor":
        return `${expression.op}(${this.write(expression.of)})`;
      case "exp":
        return boundedExp(dialect, this.write(expression.of));
      case "ln":
        return dialect.ln(this.write(expression.of));
    }
  }
}
