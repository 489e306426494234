// A filter that is chosen from lists, to and from its formula. A formula is read by guessing its condition and writing
// that again, so the lists never show anything but what it means.

import { listed } from "../../base/words.ts";
import type { Syntax } from "../../expression/formula/parse.ts";
import { columnReference, textLiteral } from "../../expression/formula/tokens.ts";
import type { ColumnType } from "../../table/column.ts";
import { formatDate, parseIsoDate } from "../../table/dates.ts";
import { childrenOf, firstColumnIn, isWrittenAs, syntaxOf } from "./syntax.ts";

/** A text, a number or an ISO date, as its control holds it. Null stands for the blanks. */
export type FilterValue = string | null;

export interface Comparison {
  readonly label: string;
  readonly type: ColumnType;
  /** How many values it takes. */
  readonly takes: 0 | 1 | 2 | "list";
  readonly write: (column: string, values: readonly FilterValue[]) => string;
}

export interface Condition {
  readonly column: string;
  readonly comparison?: Comparison;
  readonly values: readonly FilterValue[];
}

export interface Filter {
  readonly needsAll: boolean;
  readonly conditions: readonly Condition[];
}

const combined = (name: "AND" | "OR", parts: readonly string[]): string =>
  parts.length === 1 ? parts[0] : `${name}(${parts.join(", ")})`;

const isBlank = (column: string): string => `ISBLANK(${column})`;
const asText = (value: FilterValue): string => textLiteral(value ?? "");
const asNumber = (value: FilterValue): string => String(Number(value));
const asDate = (value: FilterValue): string => `DATE(${value?.split("-").map(Number).join(", ")})`;
const contains = (column: string, [part]: readonly FilterValue[]): string =>
  `ISNUMBER(SEARCH(${asText(part?.replace(/[~*?]/g, "~$&") ?? "")}, ${column}))`;

type Row = readonly [label: string, takes: Comparison["takes"], write: Comparison["write"]];

const signed = (label: string, sign: string, literal: typeof asText, of = (column: string) => column): Row => [
  label,
  1,
  (column, [value]) => `${of(column)} ${sign} ${literal(value)}`,
];

/** As in Excel's filter, the blanks pass "is none of" unless they are ticked. */
const among = (literal: typeof asText): Row[] => [
  [
    "is one of",
    "list",
    (column, values) =>
      combined(
        "OR",
        values
          .toSorted(blanksLast)
          .map((value) => (value === null ? isBlank(column) : `${column} = ${literal(value)}`)),
      ),
  ],
  [
    "is none of",
    "list",
    (column, values) => {
      const others = values.flatMap((value) => (value === null ? [] : `${column} <> ${literal(value)}`));
      if (others.length === 0) return `NOT(${isBlank(column)})`;
      return combined("OR", [combined("AND", others), ...(values.includes(null) ? [] : [isBlank(column)])]);
    },
  ],
];

const blanksLast = (a: FilterValue, b: FilterValue): number => Number(a === null) - Number(b === null);
/** So that a day includes its times. */
const dayOf = (column: string): string => `INT(${column})`;

const BLANKS: Row[] = [
  ["is blank", 0, isBlank],
  ["is not blank", 0, (column) => `NOT(${isBlank(column)})`],
];

const ofType = (type: ColumnType, rows: readonly Row[]): Comparison[] =>
  [...rows, ...BLANKS].map(([label, takes, write]) => ({ label, type, takes, write }));

/** The first of each is the one that a new condition starts with. */
export const COMPARISONS: Readonly<Record<ColumnType, readonly Comparison[]>> = {
  text: ofType("text", [
    ...among(asText),
    ["contains", 1, contains],
    ["does not contain", 1, (column, values) => `NOT(${contains(column, values)})`],
    ["starts with", 1, (column, [start]) => `LEFT(${column}, LEN(${asText(start)})) = ${asText(start)}`],
    ["ends with", 1, (column, [end]) => `RIGHT(${column}, LEN(${asText(end)})) = ${asText(end)}`],
  ]),
  number: ofType("number", [
    signed("is at least", ">=", asNumber),
    signed("is at most", "<=", asNumber),
    signed("is more than", ">", asNumber),
    signed("is less than", "<", asNumber),
    ["is between", 2, (column, [low, high]) => `AND(${column} >= ${asNumber(low)}, ${column} <= ${asNumber(high)})`],
    signed("equals", "=", asNumber),
    ["does not equal", 1, (column, [value]) => `OR(${column} <> ${asNumber(value)}, ${isBlank(column)})`],
    ...among(asNumber),
  ]),
  date: ofType("date", [
    signed("is on or after", ">=", asDate),
    signed("is on or before", "<=", asDate, dayOf),
    signed("is after", ">", asDate, dayOf),
    signed("is before", "<", asDate),
    [
      "is between",
      2,
      (column, [first, last]) => `AND(${column} >= ${asDate(first)}, ${dayOf(column)} <= ${asDate(last)})`,
    ],
    signed("is on", "=", asDate, dayOf),
  ]),
  boolean: ofType("boolean", [
    ["is yes or true", 0, (column) => `${column} = TRUE`],
    ["is no or false", 0, (column) => `${column} = FALSE`],
  ]),
};

/** A date is typed digit by digit, and DATE takes a year before 1900 for a later one. */
function isUsable(value: FilterValue | undefined, type: ColumnType): boolean {
  if (!value) return false;
  if (type !== "date") return true;
  const date = /^(19|[2-9]\d)\d\d-\d\d-\d\d$/.test(value) ? parseIsoDate(value) : NaN;
  return !Number.isNaN(date) && formatDate(date) === value;
}

/** Undefined while it lacks a column or a value. */
export function conditionFormula({ column, comparison, values }: Condition): string | undefined {
  if (!comparison) return undefined;
  const { takes, type, write } = comparison;
  const isWhole =
    takes === "list"
      ? values.length > 0
      : [values[0], values[1]].slice(0, takes).every((value) => isUsable(value, type));
  return isWhole ? write(columnReference(column), values) : undefined;
}

export function filterFormula({ needsAll, conditions }: Filter): string | undefined {
  const parts = conditions.flatMap((condition) => conditionFormula(condition) ?? []);
  return parts.length > 0 ? combined(needsAll ? "AND" : "OR", parts) : undefined;
}

function valuesIn(syntax: Syntax): string[] {
  if (syntax.kind === "literal") return [String(syntax.value)];
  const inner = childrenOf(syntax).flatMap(valuesIn);
  if (syntax.kind === "call" && syntax.name === "DATE") return [inner.map((part) => part.padStart(2, "0")).join("-")];
  return syntax.kind === "unary" && syntax.operator === "-" ? inner.map((value) => `-${value}`) : inner;
}

/** The types that a column may have: none if it is unknown. */
type TypesOf = (column: string) => readonly ColumnType[];

function readCondition(syntax: Syntax, typesOf: TypesOf): Condition | undefined {
  const [column, found] = [firstColumnIn(syntax), valuesIn(syntax)];
  if (column === undefined) return undefined;
  const guesses = ({ takes }: Comparison): FilterValue[][] =>
    takes === "list"
      ? found.length > 0
        ? [found, [...found, null]]
        : []
      : [found.slice(0, takes), found.slice(0, takes).map((value) => value.replace(/~([~*?])/g, "$1"))];
  return typesOf(column)
    .flatMap((type) => COMPARISONS[type])
    .flatMap((comparison) => guesses(comparison).map((values) => ({ column, comparison, values })))
    .find((guess) => isWrittenAs(syntax, conditionFormula(guess)));
}

/** Undefined for a formula that the lists cannot express. */
export function readFilter(formula: string, typesOf: TypesOf): Filter | undefined {
  if (formula.trim() === "") return { needsAll: true, conditions: [] };
  const syntax = syntaxOf(formula);
  const single = syntax && readCondition(syntax, typesOf);
  if (single) return { needsAll: true, conditions: [single] };
  if (syntax?.kind !== "call" || !["AND", "OR"].includes(syntax.name) || syntax.args.length === 0) return undefined;
  const conditions = syntax.args.map((argument) => argument && readCondition(argument, typesOf));
  return conditions.every((one) => one !== undefined) ? { needsAll: syntax.name === "AND", conditions } : undefined;
}

/** "Units is at least 3", "Region is East or West". */
export function conditionInWords({ column, comparison, values }: Condition): string {
  const [label, shown] = [comparison?.label ?? "", values.map((value) => value ?? "blank")];
  if (comparison?.takes !== "list") return [column, label, shown.join(" and ")].join(" ").trim();
  return `${column} ${label === "is one of" ? "is" : "is not"} ${listed(shown, { joiner: "or", most: 3 })}`;
}
