import * as z from "zod";
import { groupThousands, listed } from "../base/words.ts";
import type { ColumnType } from "../table/column.ts";
import type { Table } from "../table/table.ts";

/** Decides how a value is asked for: which control a form shows, and what a flag takes. */
export type OptionKind = "switch" | "single" | "list" | "column" | "columns" | "table" | "model";

/** One type of option value. */
export interface OptionType<T> {
  readonly kind: OptionKind;
  readonly schema: z.ZodType<T>;
  /** Completes "It must be …". */
  readonly expects: string;
  /** Stands for the value in help, as in `--cutoff SHARE`. */
  readonly placeholder: string;
  readonly choices?: readonly string[];
  /** Texts that a form offers, though others may be typed. */
  readonly suggestions?: readonly string[];
  /** The key of the option that names the column whose classes are the choices. */
  readonly classesOf?: string;
  /** Its entries are `NAME=VALUE`, and a form offers these names: the table's columns, or the model's inputs. */
  readonly keyedBy?: "column" | "input";
  /** It holds formulas: one that is true or false, or entries of `NAME=FORMULA` for each row or for each group. */
  readonly formula?: "condition" | "row" | "group";
  /** It takes a list of tables. */
  readonly isRepeated?: boolean;
  /** Its entries are products of columns, which a form has the user choose. */
  readonly areProducts?: boolean;
  /** The types of column that it may name. Any, if absent. */
  readonly accepts?: readonly ColumnType[];
  /** What a flag that is given again means. Without this, a single value is replaced. */
  readonly combine?: (earlier: string, typed: string) => string;
  /** Parses typed text for the schema to check. Text that does not parse passes through, to fail there. */
  readonly fromText?: (text: string) => unknown;
}

export function numberFromText(typed: string): unknown {
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(typed) ? Number(typed) : typed;
}

export function shareFromText(typed: string): unknown {
  const percent = /^\s*(\d+\.?\d*|\.\d+)\s*%\s*$/.exec(typed);
  return percent ? Number(`${percent[1]}e-2`) : numberFromText(typed);
}

export const onOff: OptionType<boolean> = {
  kind: "switch",
  schema: z.boolean(),
  expects: "true or false",
  placeholder: "",
};

export function wholeNumber(least: number, most?: number): OptionType<number> {
  const schema = z
    .int()
    .min(least)
    .max(most ?? Number.MAX_SAFE_INTEGER);
  const limits = most === undefined ? `of ${least} or more` : `from ${least} to ${groupThousands(String(most))}`;
  return { kind: "single", schema, expects: `a whole number ${limits}`, placeholder: "N", fromText: numberFromText };
}

export function numberFrom(least: number): OptionType<number> {
  const expects = `a number of ${least} or more`;
  return { kind: "single", schema: z.number().min(least), expects, placeholder: "X", fromText: numberFromText };
}

export const positiveNumber: OptionType<number> = {
  ...numberFrom(0),
  schema: z.number().gt(0),
  expects: "a number above 0",
};

export const share: OptionType<number> = {
  kind: "single",
  schema: z.number().min(0).max(1),
  expects: "a share from 0 to 1, such as 0.25 or 25%",
  placeholder: "SHARE",
  fromText: shareFromText,
};

export const innerShare: OptionType<number> = {
  ...share,
  schema: z.number().gt(0).lt(1),
  expects: "a share above 0 and below 1, such as 0.9 or 90%",
};

/** A percentage stays text, or 100% could not be told from a count of 1. */
export type CountOrShare = number | `${number}%`;

export function countOrShare(expects: string, mostPercent = Infinity): OptionType<CountOrShare> {
  const isAllowed = (typed: string): boolean => Number.parseFloat(typed) > 0 && Number.parseFloat(typed) <= mostPercent;
  return {
    kind: "single",
    schema: z.union([z.int().min(1), innerShare.schema, z.templateLiteral([z.number(), "%"]).refine(isAllowed)]),
    expects,
    placeholder: "N|SHARE",
    fromText: (typed) => numberFromText(typed.replace(/\s/g, "").replace(/^\./, "0.")),
  };
}

export function choice<const Choice extends string>(...choices: Choice[]): OptionType<Choice> {
  const expects = listed(choices, { joiner: "or", most: choices.length });
  const fromText = (typed: string): string => typed.trim().toLowerCase();
  return { kind: "single", schema: z.enum(choices), expects, placeholder: "NAME", choices, fromText };
}

export function either<A, B>(first: OptionType<A>, second: OptionType<B>): OptionType<A | B> {
  return {
    kind: "single",
    schema: z.union([first.schema, second.schema]),
    expects: `${first.expects}, or ${second.expects}`,
    placeholder: `${first.placeholder}|${second.choices?.join("|") ?? second.placeholder}`,
    suggestions: [first, second].flatMap(({ choices }) => choices ?? []),
    fromText: (typed) => {
      const value = first.fromText?.(typed) ?? typed;
      return first.schema.safeParse(value).success ? value : (second.fromText?.(typed) ?? typed);
    },
  };
}

export function text(placeholder: string): OptionType<string> {
  return { kind: "single", schema: z.string().min(1), expects: "text that is not empty", placeholder };
}

export function texts(placeholder: string): OptionType<readonly string[]> {
  return { kind: "list", schema: z.array(z.string()), expects: "a list of texts", placeholder };
}

const bracketed = (formula: string): string => `(${formula.replace(/^\s*=/, "")})`;

export const condition: OptionType<string> = {
  ...text("FORMULA"),
  formula: "condition",
  combine: (earlier, typed) => `AND(${bracketed(earlier)}, ${bracketed(typed)})`,
};

/** Each entry is one formula, whatever commas it holds. */
export function namedFormulas(formula: "row" | "group"): OptionType<readonly string[]> {
  const schema = z.array(z.string()).min(1);
  return { kind: "list", schema, expects: "a list of NAME=FORMULA", placeholder: "NAME=FORMULA", formula };
}

/** Products of columns, such as "Age*Fuel" and "KM^2". */
export const products: OptionType<readonly string[]> = { ...texts("A*B,A^2"), areProducts: true };

/** A class or a category, as its cells show it. */
export const cellValue: OptionType<string | number | boolean> = {
  kind: "single",
  schema: z.union([z.string(), z.number(), z.boolean()]),
  expects: "a value from the column",
  placeholder: "VALUE",
};

export function column(...accepts: ColumnType[]): OptionType<string> {
  const value = { kind: "column", schema: z.string(), expects: "a column's name", placeholder: "COLUMN" } as const;
  return accepts.length > 0 ? { ...value, accepts } : value;
}

export const columns: OptionType<readonly string[]> = {
  kind: "columns",
  schema: z.array(z.string()).min(1),
  expects: "a list of column names",
  placeholder: "COLUMNS",
};

/** Two or three parts, as percentages or as fractions. */
export const split: OptionType<readonly number[]> = {
  kind: "single",
  schema: z
    .array(z.number().min(0))
    .min(2)
    .max(3)
    .refine((parts) => {
      const total = parts.reduce((sum, part) => sum + part, 0);
      return parts[0] > 0 && [1, 100].some((whole) => Math.abs(total / whole - 1) < 1e-6);
    }),
  expects: "two or three percentages that add up to 100, with the first above 0, such as 60,40 or 50,30,20",
  placeholder: "A,B[,C]",
  fromText: (typed) => typed.split(",").map((part) => numberFromText(part.replace(/%\s*$/, ""))),
};

export const table: OptionType<Table> = {
  kind: "table",
  schema: z.custom<Table>((value) => typeof value === "object" && value !== null && "rowIds" in value),
  expects: "a table, as readTable and tableFromRecords give",
  placeholder: "INPUT",
};

export const tables: OptionType<readonly Table[]> = {
  ...table,
  isRepeated: true,
  schema: z.union([table.schema.transform((one) => [one]), z.array(table.schema).min(1)]),
  expects: "a list of tables, as readTable and tableFromRecords give",
};
