import { LARGEST_EXPONENT } from "../../expression/graph.ts";
import { DAY } from "../../table/dates.ts";
import type { SqlPrimitives } from "./primitives.ts";

export type Entry = readonly [key: string, gives: string];

/** How one engine spells things. Arguments and results are SQL, but for the `name`, `text` and `value` to be quoted. */
export interface Dialect {
  readonly title: string;
  /** One identifier, whatever it holds. */
  quoteName(name: string): string;
  /** A literal that means the same under any setting of the session. */
  quoteText(text: string): string;
  /** A literal in double precision, so that no division by it or of it is a whole-number one. */
  float(value: number): string;
  truth(value: boolean): string;
  /** A literal, from a date's ISO text. */
  date(text: string): string;
  /** A column of numbers or booleans in double precision. */
  toFloat(column: string): string;
  /** A column of any type as text, without outer spaces of any kind. */
  toText(column: string): string;
  /** As `toText`, but empty where the column is NULL, and distinct from text in another case. */
  cellText(column: string): string;
  lower(text: string): string;
  /** Whether `lower` leaves the capitals beyond A to Z as they are: in every database, or in some. */
  readonly lowersOnlyAscii?: "always" | "sometimes";
  /** Text in a form that equals only the same characters, whatever the collation. It goes on both sides. */
  exact(text: string): string;
  /** What computed text needs on both sides before `exact`, where empty text is NULL or spaces at the end are ignored. */
  readonly comparable?: (text: string) => string;
  readonly primitives: SqlPrimitives;
  /**
   * Whether a column of any type holds a number, with at most plain spaces around it, and that number. The second is safe
   * only where the first holds.
   */
  parse(column: string): readonly [isNumber: string, number: string];
  /** A date, a time stamp or ISO text, as the whole milliseconds from 1970 on the wall clock. */
  milliseconds(column: string): string;
  /** The value of the first key that equals the subject. Keys and values are literals. */
  lookUp(subject: string, entries: readonly Entry[], otherwise: string): string;
  /** A test of a value that also holds where the value is NULL. */
  orNull(test: string, value: string): string;
  ln(value: string): string;
  /** It may overflow: see `boundedExp`. */
  exp(value: string): string;
  /** Of two or more values. */
  extreme(which: "max" | "min", values: readonly string[]): string;
  /** What follows SELECT and what ends a subquery, so that the planner does not copy its expressions into their uses. */
  readonly fence: readonly [afterSelect: string, atEnd: string];
  /** The keyword for a lateral join, where the engine has one. */
  readonly lateral?: string;
  /** The FROM clause of a SELECT that reads no table. */
  readonly noTable: string;
  readonly mostColumns: number;
  /** How deep CASE may stand within CASE. */
  readonly deepestCase: number;
  readonly deepestSubquery: number;
  /** How many names and constants the list of one SELECT may hold. */
  readonly mostOperands: number;
  /** How many times WHEN may stand in one CASE. */
  readonly mostBranches: number;
  /** In characters, where the engine's own client has a limit. */
  readonly longestLine?: number;
  /** In bytes, under the server's default settings, with the settings that raise it. */
  readonly longestQuery?: readonly [bytes: number, settings: string];
}

/** A date column as days from 1970: the very number that a model is given for that date. */
export function daysFrom1970(dialect: Dialect, column: string): string {
  return `${dialect.milliseconds(column)} / ${dialect.float(DAY)}`;
}

/** exp that is 0 far below zero, and stops rising before it could overflow. The argument is repeated. */
export function boundedExp(dialect: Dialect, value: string): string {
  const [least, greatest] = [dialect.float(-LARGEST_EXPONENT), dialect.float(LARGEST_EXPONENT)];
  return `CASE WHEN ${value} < ${least} THEN ${dialect.float(0)} WHEN ${value} > ${greatest} THEN ${dialect.exp(greatest)} ELSE ${dialect.exp(value)} END`;
}
