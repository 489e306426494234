/** Offsets into a formula. `to` is just past the end. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Token extends Span {
  readonly kind: "number" | "text" | "column" | "word" | "operator" | "(" | ")" | "separator" | "unknown";
  /** A text or a column's name without its marks and escapes. Otherwise as typed, but with a decimal point. */
  readonly value: string;
  /** A text or a column that lacks its closing mark. */
  readonly isUnclosed?: boolean;
}

/** Within brackets, an apostrophe escapes [ ] # @ and itself. */
const NAME = String.raw`(?:'[[\]#@']|[^\]])*`;

const patternWith = (decimal: string): RegExp =>
  new RegExp(
    [
      String.raw`(?<number>(?:\d+(?:${decimal}\d*)?|\.\d+)(?:[eE][-+]?\d+)?)`,
      String.raw`"(?<text>(?:""|[^"])*)(?<textEnd>")?`,
      String.raw`\[@\[(?<inner>${NAME})(?<innerEnd>\]\])?`,
      String.raw`\[@?(?<name>${NAME})(?<nameEnd>\])?`,
      String.raw`(?<word>[\p{L}_][\p{L}\p{M}\p{N}_.]*)`,
      String.raw`(?<operator><>|<=|>=|[-+*/^&%=<>])`,
      String.raw`\S`,
    ].join("|"),
    "gu",
  );

const [WITH_POINTS, WITH_COMMAS] = [patternWith(String.raw`\.`), patternWith(String.raw`(?:\.|,(?=\d))`)];

function tokenOf({ 0: typed, index: from, groups = {} }: RegExpExecArray): Token {
  const { number, text, textEnd, inner, innerEnd, name, nameEnd, word, operator }: Partial<typeof groups> = groups;
  const [span, column] = [{ from, to: from + typed.length }, inner ?? name];
  if (number !== undefined) return { ...span, kind: "number", value: number.replace(",", ".") };
  if (text !== undefined) return { ...span, kind: "text", value: text.replaceAll('""', '"'), isUnclosed: !textEnd };
  if (column !== undefined)
    return { ...span, kind: "column", value: column.replace(/'([[\]#@'])/g, "$1"), isUnclosed: !(innerEnd ?? nameEnd) };
  if (word !== undefined || operator !== undefined) return { ...span, kind: word ? "word" : "operator", value: typed };
  const kind = typed === "(" || typed === ")" ? typed : typed === "," || typed === ";" ? "separator" : "unknown";
  return { ...span, kind, value: typed };
}

/** It never throws, so it also serves half-typed formulas. Where semicolons separate, 1,5 is a number. */
export function tokensOf(formula: string): Token[] {
  const tokens = Array.from(formula.matchAll(WITH_POINTS), tokenOf);
  const hasSemicolons = tokens.some(({ kind, value }) => kind === "separator" && value === ";");
  return hasSemicolons ? Array.from(formula.matchAll(WITH_COMMAS), tokenOf) : tokens;
}

/** A column as a formula refers to it. */
export const columnReference = (name: string): string => `[${name.replace(/[[\]#@']/g, "'$&")}]`;

export const textLiteral = (text: string): string => `"${text.replaceAll('"', '""')}"`;
