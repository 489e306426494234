import type { Splits } from "../algorithms/trees/tree.ts";
import type { Categories } from "../table/categories.ts";
import type { ColumnType } from "../table/column.ts";

// Formulas, filters and a model's arithmetic, independent of any language. A value is a number or a text. A date is its
// days from 1970, true is 1, and positions count from 1.
//
// Languages disagree on missing values, so none is left to decide. A number that may be missing is a variable, and is
// used only after a "missing" test, in "coalesce", as the outcome of a choice, or under a variable that needs it. Text is
// never missing: it is empty then, and a number beside it says whether it was given.

/** Fitted numbers that belong together. A workbook shows them as a table, and other languages write them in place. */
export interface Constants {
  readonly title: string;
  readonly rowHeading: string;
  readonly rows: readonly string[];
  /** NaN stands for a missing value. */
  readonly columns: readonly { readonly label: string; readonly values: readonly number[] }[];
}

export interface ConstantsColumn {
  readonly table: Constants;
  readonly column: number;
}

export type Comparison = "<" | "<=" | "=" | "<>" | ">=" | ">";

export type Condition =
  /** Two numbers, or two texts by their code points. */
  | { readonly test: Comparison; readonly left: Expression; readonly right: Expression }
  | { readonly test: "missing"; readonly of: Variable };

export interface Case {
  readonly when: Condition;
  readonly gives: Expression;
}

/** A tree's output: the outcome of the leaf that a record reaches. */
export interface TreeWalk {
  readonly op: "tree";
  readonly splits: Splits;
  /** Nodes from this one on are leaves. */
  readonly size: number;
  /** One for each input of the splits: a number, or the position of a category. */
  readonly features: readonly Variable[];
  /** For each feature, whether a record still gets a result when it is missing. */
  readonly mayBeMissing: readonly boolean[];
  readonly outcome: (node: number) => number;
}

/** Why a value could not be computed, to follow "because of". */
export const ERRORS = {
  division: "a division by zero",
  domain: "a number that a function cannot take",
  overflow: "a number too large to hold",
  number: "text that is not a number",
  date: "an impossible date",
  search: "text that was not found",
  choice: "a value that no case covers",
  length: "text that is too long",
} as const;

export type ErrorReason = keyof typeof ERRORS;

/** The functions that cannot be built from others, with their arguments, and what they give. */
export const PRIMITIVES = {
  /** Base and exponent, for which there is a result. */
  power: "number",
  /** Unlike "exp", it has no bounds. */
  exponential: "number",
  log10: "number",
  /** Any number of texts. */
  concat: "text",
  /** In code points, as are all positions in text. */
  length: "number",
  /** A text, a whole position and a whole count. A position below 1 is 1, and a count below 0 is 0. */
  slice: "text",
  upper: "text",
  /** A text and, if it is only to be compared with a known text, that text. */
  lower: "text",
  proper: "text",
  /** As Excel's TRIM, it also merges inner spaces. */
  trim: "text",
  /** A text, a part that is not empty, and what every such part becomes. */
  replace: "text",
  /** A text and a part that is not empty. Gives the part's first position, or 0. */
  find: "number",
  /** As `find`, with a third argument for which occurrence. Below zero it counts from the end. */
  findNth: "number",
  /** As `find`, where ? and * are wildcards and ~ escapes them. */
  findPattern: "number",
  /** With up to 15 digits. */
  numberText: "text",
  /** Plain digits, with a sign, a point or an exponent. Missing for any other text. */
  readNumber: "number",
  /** An ISO date, with a time or without. Missing for any other text. */
  readDate: "number",
} as const;

export type Primitive = keyof typeof PRIMITIVES;

export interface PrimitiveCall {
  readonly op: "call";
  readonly name: Primitive;
  readonly args: readonly Expression[];
}

/** A column of the table at hand, which is known to be of this type. */
export interface ColumnReference {
  readonly op: "column";
  readonly name: string;
  readonly type: ColumnType;
}

/** One value for a group of rows. It skips missing numbers and empty texts, and a count or a sum of none is 0. */
export interface Aggregate {
  readonly op: "aggregate";
  readonly name: "count" | "distinct" | "sum" | "mean" | "min" | "max" | "stdev" | "percentile" | "first" | "last";
  readonly of: Expression;
  /** Of a percentile. */
  readonly share?: number;
}

/** Null is the missing value. `exp` is 0 far below zero, and stops rising before it could overflow. */
export type Expression =
  | number
  | string
  | null
  | Variable
  | TreeWalk
  | PrimitiveCall
  | ColumnReference
  | Aggregate
  /** A missing number, which the evaluator counts. */
  | { readonly op: "error"; readonly reason: ErrorReason }
  /** The number, unless it is missing. */
  | { readonly op: "coalesce"; readonly of: Variable; readonly otherwise: Expression }
  | ({ readonly op: "constant"; readonly row: number } & ConstantsColumn)
  /** The constant in the row at a position. */
  | ({ readonly op: "pick"; readonly of: Variable } & ConstantsColumn)
  /** The text at a position. */
  | { readonly op: "label"; readonly of: Variable; readonly texts: readonly string[] }
  | ({ readonly op: "position"; readonly of: Variable } & TextSearch)
  /** The position of the row that holds a number. */
  | ({ readonly op: "find"; readonly of: Variable; readonly otherwise: 0 | null } & ConstantsColumn)
  | { readonly op: "sum" | "max" | "min"; readonly terms: readonly Expression[] }
  | { readonly op: "times" | "over"; readonly left: Expression; readonly right: Expression }
  | { readonly op: "negate" | "square" | "sqrt" | "abs" | "exp" | "ln"; readonly of: Expression }
  /** `isWide` says that the result may not fit 32 bits, to which PMML's own floor is held. */
  | { readonly op: "floor"; readonly of: Expression; readonly isWide?: boolean }
  | { readonly op: "choose"; readonly branches: readonly Case[]; readonly otherwise: Expression };

/** An input's cell. An empty one gives a missing value, as does one of the wrong kind. */
export type CellReading =
  /** Yes and true are 1, and no and false are 0. A number above the largest in size is missing. */
  | { readonly op: "number"; readonly input: number; readonly largest: number }
  /** From 1970. */
  | { readonly op: "days"; readonly input: number }
  /** As text, without its outer spaces. */
  | { readonly op: "cell"; readonly input: number }
  | TextReading;

/** The position of a cell's text, after it is tidied as a reader would. */
export interface TextReading extends TextSearch {
  readonly op: "text";
  readonly input: number;
}

/** The position of a text among `texts`. It is missing for empty text. */
export interface TextSearch {
  readonly texts: readonly string[];
  /** "loose" also takes a text that differs from just one of them by case. "folded" ignores case altogether. */
  readonly matching: "exact" | "loose" | "folded";
  readonly otherwise: 0 | null;
}

/** A named intermediate value, identified by reference. */
export interface Variable {
  readonly op: "value";
  readonly name: string;
  readonly definition: Expression | CellReading;
  /** It is missing, or empty text, if any of these numbers is missing. */
  readonly needs: readonly Variable[];
  readonly isText: boolean;
}

export interface ModelOutput {
  /** As in the `records` section of `score`. */
  readonly key: string;
  /** For a column of a database. */
  readonly name: string;
  /** For people. */
  readonly label: string;
  readonly value: Variable;
  readonly kind: "measure" | "probability" | "whole" | "class";
  /** The value of a class is its position among these. */
  readonly classes?: Categories;
}

export interface RawInput {
  readonly name: string;
  readonly type: ColumnType;
  /** The model uses the hour of its dates. */
  readonly hasTime?: boolean;
}

/** How missing or unseen values are handled, in records that still get a result. */
export interface CellTreatment {
  /** The code of the warning that reports it. */
  readonly code: "gaps-in-records" | "cells-filled" | "unseen-category";
  /** The column's name. */
  readonly name: string;
  /** As in "is empty". */
  readonly fault: string;
  readonly outcome: string;
  readonly when: Condition;
}

export interface Arithmetic {
  /** The columns that the results depend on. */
  readonly inputs: readonly RawInput[];
  /** One for each input of the final model. That of an unused input is always missing. */
  readonly features: readonly Variable[];
  /** The features without which a record has no results. */
  readonly required: readonly Variable[];
  readonly treatments: readonly CellTreatment[];
  readonly results: readonly ModelOutput[];
}

/** Products of exp's results within this bound neither overflow nor underflow, which some databases refuse. */
export const LARGEST_EXPONENT = 500;

export function isReading(definition: Expression | CellReading): definition is CellReading {
  return typeof definition === "object" && definition !== null && "input" in definition;
}

/** An expression that is not a literal. */
export type Operation = Exclude<Expression, number | string | null>;

export const isOperation = (expression: Expression): expression is Operation =>
  typeof expression === "object" && expression !== null;

export function isText(expression: Expression | CellReading): boolean {
  if (isReading(expression)) return expression.op === "cell";
  if (!isOperation(expression)) return typeof expression === "string";
  switch (expression.op) {
    case "value":
      return expression.isText;
    case "label":
      return true;
    case "column":
      return expression.type === "text";
    case "call":
      return PRIMITIVES[expression.name] === "text";
    case "choose":
      return isText(expression.otherwise);
    case "aggregate":
      return (expression.name === "first" || expression.name === "last") && isText(expression.of);
    default:
      return false;
  }
}
