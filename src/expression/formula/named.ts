import { msg, optionName } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { quoted } from "../../base/words.ts";
import type { FormulaSource } from "./refusal.ts";
import { columnReference, tokensOf } from "./tokens.ts";

/** Splits `NAME=FORMULA`. A name that holds = itself, or starts with a bracket, is written as `[NAME]`. */
export function splitNamedFormula(entry: string): { name: string; formula: string } | undefined {
  const [first, second] = tokensOf(entry);
  if (first?.kind === "column" && second?.kind === "operator" && second.value === "=")
    return { name: first.value.trim(), formula: entry.slice(second.to) };
  const cut = entry.indexOf("=");
  return cut < 0 ? undefined : { name: entry.slice(0, cut).trim(), formula: entry.slice(cut + 1) };
}

/** The inverse of `splitNamedFormula`. */
export function joinNamedFormula(name: string, formula: string): string {
  return `${/[=[\]]|[<>!]$/.test(name) ? columnReference(name) : name}=${formula}`;
}

/** The entries of an option whose values are `NAME=FORMULA`. */
export function readNamedFormulas(entries: readonly string[], option: string): FormulaSource[] {
  return entries.map((entry) => {
    const pair = splitNamedFormula(entry);
    // In IF([a]=1, 2, 3), the first = is the formula's own.
    const isCutFormula = /^[A-Z.\d]*\(.*\[|^\[.*\]|[<>]$/is.test(entry.slice(0, entry.indexOf("=")).trim());
    if (pair && pair.name !== "" && (!isCutFormula || entry.trimStart().startsWith(columnReference(pair.name))))
      return { ...pair, option };
    const message = msg`${optionName(option)} needs a name for the new column, then = and its formula, as in Total=[Units]*[Price]. ${quoted(entry)} has no name.`;
    throw new Refusal("bad-option", message, option);
  });
}
