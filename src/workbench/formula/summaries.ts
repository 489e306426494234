// A group's summary that is chosen from lists, such as "Sum of Amount", to and from its formula.

import { columnReference } from "../../expression/formula/tokens.ts";
import { COLUMN_TYPES, type ColumnType } from "../../table/column.ts";
import { firstColumnIn, isWrittenAs, syntaxOf } from "./syntax.ts";

export interface Statistic {
  readonly label: string;
  readonly aggregate: string;
  /** The types of column that it summarises. None, if it takes no column. */
  readonly accepts: readonly ColumnType[];
}

export interface ChosenSummary {
  readonly statistic: Statistic;
  readonly column: string;
}

export const STATISTICS: readonly Statistic[] = [
  { label: "Sum", aggregate: "SUM", accepts: ["number", "boolean"] },
  { label: "Row count", aggregate: "ROWS", accepts: [] },
  { label: "Average", aggregate: "AVERAGE", accepts: ["number", "boolean", "date"] },
  { label: "Median", aggregate: "MEDIAN", accepts: ["number", "date"] },
  { label: "Min", aggregate: "MIN", accepts: ["number", "date"] },
  { label: "Max", aggregate: "MAX", accepts: ["number", "date"] },
  { label: "Count", aggregate: "COUNTA", accepts: COLUMN_TYPES },
  { label: "Distinct count", aggregate: "DISTINCTCOUNT", accepts: COLUMN_TYPES },
  { label: "Std. deviation", aggregate: "STDEV", accepts: ["number"] },
  { label: "First", aggregate: "FIRST", accepts: COLUMN_TYPES },
  { label: "Last", aggregate: "LAST", accepts: COLUMN_TYPES },
];

/** Empty while it lacks a column. */
export function summaryFormula({ statistic: { aggregate, accepts }, column }: ChosenSummary): string {
  if (accepts.length === 0) return `${aggregate}()`;
  return column === "" ? "" : `${aggregate}(${columnReference(column)})`;
}

export function summaryName({ statistic: { label, accepts }, column }: ChosenSummary): string {
  return accepts.length === 0 ? "Rows" : `${label} of ${column || "…"}`;
}

/** Undefined for a formula that the lists cannot express. */
export function readSummary(formula: string): ChosenSummary | undefined {
  const syntax = syntaxOf(formula);
  if (!syntax) return undefined;
  const guesses = STATISTICS.map((statistic) => ({ statistic, column: firstColumnIn(syntax) ?? "" }));
  return guesses.find((guess) => isWrittenAs(syntax, summaryFormula(guess)));
}
