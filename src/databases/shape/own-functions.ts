// SQLite runs in this process, so where it lacks a function, or knows only A to Z, it calls the evaluator's own.

import * as texts from "../../expression/evaluate/texts.ts";
import type { Dialect } from "../../export/sql/dialect.ts";
import { tidyText } from "../../formats/values/reading.ts";
import type { Relation } from "../pushdown/relation.ts";

const textOf = (value: unknown): string => (typeof value === "string" ? value : "");

/** The driver takes the number of arguments from each function's declaration. */
export const SQLITE_FUNCTIONS = {
  sheetminer_tidy: (text: unknown) => tidyText(textOf(text)),
  sheetminer_lower: (text: unknown) => texts.lowerOf(textOf(text)),
  sheetminer_upper: (text: unknown) => texts.upperOf(textOf(text)),
  sheetminer_proper: (text: unknown) => texts.properOf(textOf(text)),
  sheetminer_find_nth: (text: unknown, part: unknown, nth: unknown) =>
    texts.nthPosition(textOf(text), textOf(part), Number(nth)),
  sheetminer_find_pattern: (text: unknown, pattern: unknown) => texts.patternPosition(textOf(text), textOf(pattern)),
  sheetminer_number_text: (value: unknown) => texts.numberText(Number(value)),
};

const calling =
  (name: keyof typeof SQLITE_FUNCTIONS) =>
  (...args: string[]): string =>
    `${name}(${args.join(", ")})`;

export function withOwnFunctions({ dialect, syntax }: Relation): Dialect {
  if (dialect !== "sqlite") return syntax;
  return {
    ...syntax,
    // Most cells are plain ASCII, and need no call.
    cellText: (text) =>
      `CASE WHEN ${text} GLOB '*[^ -~]*' THEN sheetminer_tidy(${text}) ELSE COALESCE(TRIM(${text}), '') END`,
    lower: calling("sheetminer_lower"),
    lowersOnlyAscii: undefined,
    primitives: {
      ...syntax.primitives,
      upper: calling("sheetminer_upper"),
      proper: calling("sheetminer_proper"),
      findNth: calling("sheetminer_find_nth"),
      findPattern: calling("sheetminer_find_pattern"),
      numberText: calling("sheetminer_number_text"),
    },
  };
}
