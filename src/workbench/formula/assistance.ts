// What the formula field offers at the cursor, apart from any editor.

import { foldName } from "../../base/names.ts";
import { type Span, tokensOf, columnReference } from "../../expression/formula/tokens.ts";
import { type FunctionEntry, FUNCTIONS } from "../../expression/functions/catalogue.ts";

export interface Vocabulary {
  readonly columns: readonly { readonly name: string; readonly type?: string }[];
  /** The formula summarises groups of rows. */
  readonly isForGroups: boolean;
}

export interface Suggestion {
  readonly kind: "column" | "function";
  readonly label: string;
  readonly detail: string;
  readonly insert: string;
}

/** Where a name is both, as SUM is, the one that suits the formula. */
function functionsFor({ isForGroups }: Vocabulary): FunctionEntry[] {
  const aggregates = isForGroups ? FUNCTIONS.filter(({ isAggregate }) => isAggregate) : [];
  const others = FUNCTIONS.filter(
    ({ name, isAggregate }) => !isAggregate && !aggregates.some((one) => one.name === name),
  );
  return [...aggregates, ...others];
}

/** The names that may stand at the cursor, best first, and the text that they would replace. */
export function suggestionsAt(
  formula: string,
  cursor: number,
  vocabulary: Vocabulary,
  isAsked: boolean,
): (Span & { readonly suggestions: Suggestion[] }) | undefined {
  const token = tokensOf(formula.slice(0, cursor)).find(({ to }) => to === cursor);
  const isInColumn = token?.kind === "column" && token.isUnclosed === true;
  const typed = isInColumn || token?.kind === "word" ? token : undefined;
  if (!typed && (!isAsked || (token && ["text", "number", "column", ")"].includes(token.kind)))) return undefined;

  // The rest of a name that is being changed goes too, but not what follows a bracket that was just opened.
  const rest = typed && (isInColumn ? /^[^[\]]*\]+/ : /^[\p{L}\p{N}_.]*\(?/u).exec(formula.slice(cursor))?.[0];
  const columns = vocabulary.columns.map(({ name, type = "new" }): Suggestion => ({
    kind: "column",
    label: name,
    detail: type,
    insert: columnReference(name),
  }));
  const functions = functionsFor(vocabulary).map(({ name, help, parameters }): Suggestion => ({
    kind: "function",
    label: name,
    detail: help,
    insert: parameters.length > 0 ? `${name}(` : `${name}()`,
  }));
  const wanted = foldName(typed?.value ?? "");
  const rankOf = ({ label }: Suggestion): number => {
    const name = foldName(label);
    return [
      name === wanted,
      name.startsWith(wanted),
      name.includes(wanted) && (isInColumn || wanted.length > 1),
    ].indexOf(true);
  };
  const suggestions = [...columns, ...(isInColumn ? [] : functions)]
    .filter((one) => rankOf(one) >= 0)
    .toSorted((a, b) => rankOf(a) - rankOf(b));
  return { from: typed?.from ?? cursor, to: cursor + (rest?.length ?? 0), suggestions };
}

export interface OpenCall {
  readonly entry: FunctionEntry;
  /** The position of the parameter that the cursor is in. -1 past the last. */
  readonly parameter: number;
}

/** The innermost function whose brackets hold the cursor. */
export function callAt(formula: string, cursor: number, vocabulary: Vocabulary): OpenCall | undefined {
  const open: { name?: string; argument: number }[] = [];
  const tokens = tokensOf(formula).filter(({ to }) => to <= cursor);
  for (const [at, { kind }] of tokens.entries()) {
    const [before, innermost] = [tokens[at - 1], open.at(-1)];
    if (kind === "(")
      open.push({ name: before?.kind === "word" ? before.value.toUpperCase() : undefined, argument: 0 });
    else if (kind === ")") open.pop();
    else if (kind === "separator" && innermost) innermost.argument++;
  }
  const { name, argument = 0 } = open.findLast((call) => call.name !== undefined) ?? {};
  const suiting = functionsFor(vocabulary).find((one) => one.name === name);
  // With several arguments, SUM and its like work within a row.
  const entry = (argument > 0 && FUNCTIONS.find((one) => one.name === name && !one.isAggregate)) || suiting;
  if (!entry) return undefined;
  const [{ length }, { repeats }] = [entry.parameters, entry];
  const parameter =
    argument < length ? argument : repeats > 0 ? length - repeats + ((argument - length) % repeats) : -1;
  return { entry, parameter };
}

/** It stops in the middle, as a formula does while it is typed. */
export function isUnfinished(formula: string): boolean {
  const tokens = tokensOf(formula);
  const [last, count] = [
    tokens.at(-1),
    (wanted: string): number => tokens.filter(({ kind }) => kind === wanted).length,
  ];
  return count("(") > count(")") || last?.isUnclosed === true || last?.kind === "word" || last?.kind === "operator";
}
