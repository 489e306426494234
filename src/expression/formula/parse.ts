import { commandName, msg, type Text } from "../../base/message.ts";
import { counted, quoted } from "../../base/words.ts";
import type { BinaryOperator } from "../functions/operators.ts";
import { FormulaRefusal, type FormulaSource } from "./refusal.ts";
import { columnReference, type Span, type Token, tokensOf } from "./tokens.ts";

/** Excel's own limits. */
export const [LONGEST_FORMULA, DEEPEST_NESTING, MOST_ARGUMENTS] = [8192, 64, 255];

/** A formula as it was written. */
export type Syntax = Span &
  (
    | { readonly kind: "literal"; readonly value: number | string | boolean }
    | { readonly kind: "column"; readonly name: string }
    | { readonly kind: "unary"; readonly operator: "+" | "-" | "%"; readonly of: Syntax }
    /** Operators of one precedence, which apply from left to right. There is one operand more than operators. */
    | { readonly kind: "chain"; readonly operands: readonly Syntax[]; readonly operators: readonly BinaryOperator[] }
    /** The name is in capitals. An argument that was left out, as in `IF(a,,b)`, is undefined. */
    | { readonly kind: "call"; readonly name: string; readonly args: readonly (Syntax | undefined)[] }
  );

/** From the loosest to the tightest. A sign binds tighter still, so -2^2 is 4. */
const PRECEDENCE: readonly (readonly BinaryOperator[])[] = [
  ["=", "<>", "<", "<=", ">", ">="],
  ["&"],
  ["+", "-"],
  ["*", "/"],
  ["^"],
];

const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^!=/, 'Write <> for "is not".'],
  [/^['‘“„]/, 'Put text between straight double quotation marks, as in "North".'],
  [/^(and\b|or\b|&|\|)/i, "Combine conditions as in AND([Age] > 30, [Age] < 40), or with OR."],
  [/^,\d/, "Write a number with a decimal point, and without thousands marks."],
  [/^=/, "Write the sign as =, <= or >=."],
  [/^\*/, "Write a power with ^."],
  [/^]/, "Within a column's name, write '[ and '] for its own brackets."],
  [/^[:$!]/, "A formula works on one row at a time, and names columns as in [Price]."],
];

/** Excel takes these for divisions and subtractions, which nobody means. */
const BARE_DATE = /^(?:(?:19|20)\d\d([-/])\d\d?\1\d\d?|\d\d?([-/])\d\d?\2(?:19|20)\d\d)(?![\d.])/;

const isOrdering = (operator: BinaryOperator | undefined): boolean => /^[<>]=?$/.test(operator ?? "");

class Parser {
  private readonly source: FormulaSource;
  private readonly tokens: readonly Token[];
  private at = 0;
  private depth = 0;

  constructor(source: FormulaSource) {
    this.source = source;
    this.tokens = tokensOf(source.formula);
  }

  private refuse(span: Span, reason: Text): never {
    throw new FormulaRefusal(this.source, span, reason);
  }

  private get next(): Token | undefined {
    return this.tokens.at(this.at);
  }

  private isAt(kind: Token["kind"]): boolean {
    return this.next?.kind === kind;
  }

  private take(kind: Token["kind"], ...values: readonly string[]): Token | undefined {
    const { next } = this;
    if (next?.kind !== kind || (values.length > 0 && !values.includes(next.value))) return undefined;
    this.at++;
    return next;
  }

  private unexpected(wanted: string): never {
    const [{ next }, { formula }] = [this, this.source];
    if (!next) this.refuse({ from: formula.length, to: formula.length }, `The formula ends where ${wanted} is needed.`);
    const hint = HINTS.find(([pattern]) => pattern.test(formula.slice(next.from)))?.[1];
    const found = next.kind === "text" ? "a text" : quoted(formula.slice(next.from, next.to));
    this.refuse(next, `There is ${found} where ${wanted} is needed.${hint ? ` ${hint}` : ""}`);
  }

  private deeper(span: Span): void {
    if (++this.depth > DEEPEST_NESTING)
      this.refuse(
        span,
        `A formula may be nested ${DEEPEST_NESTING} levels deep. Compute a part of it as a column first.`,
      );
  }

  whole(): Syntax {
    this.take("operator", "=");
    const syntax = this.chain(0);
    if (this.next?.kind === ")") this.refuse(this.next, "This bracket closes nothing.");
    return this.next ? this.unexpected("an operator") : syntax;
  }

  private chain(level: number): Syntax {
    if (level === PRECEDENCE.length) return this.signed();
    const [operands, operators] = [[this.chain(level + 1)], new Array<BinaryOperator>()];
    for (;;) {
      const operator = PRECEDENCE[level].find((sign) => this.take("operator", sign));
      if (!operator) break;
      if (isOrdering(operator) && isOrdering(operators.at(-1)))
        this.refuse(this.tokens[this.at - 1], "Compare two values at a time, as in AND([Age] > 30, [Age] < 40).");
      operators.push(operator);
      operands.push(this.chain(level + 1));
    }
    const [{ from }, { to }] = [operands[0], operands[operators.length]];
    return operators.length === 0 ? operands[0] : { kind: "chain", operands, operators, from, to };
  }

  private signed(): Syntax {
    const { depth } = this;
    const sign = this.take("operator", "+", "-");
    if (sign) this.deeper(sign);
    let syntax = sign ? this.signed() : this.value();
    if (sign)
      syntax = { kind: "unary", operator: sign.value === "-" ? "-" : "+", of: syntax, from: sign.from, to: syntax.to };
    for (let percent = this.take("operator", "%"); percent; percent = this.take("operator", "%")) {
      this.deeper(percent);
      syntax = { kind: "unary", operator: "%", of: syntax, from: syntax.from, to: percent.to };
    }
    this.depth = depth;
    return syntax;
  }

  private close(open: Token, wanted: string): number {
    if (!this.next) this.refuse(open, "This bracket is never closed.");
    return (this.take(")") ?? this.unexpected(wanted)).to;
  }

  private value(): Syntax {
    const token = this.next;
    if (!token || !["number", "text", "column", "word", "("].includes(token.kind)) this.unexpected("a value");
    const { kind, value, from, to, isUnclosed } = token;
    this.at++;
    if (isUnclosed)
      this.refuse(token, kind === "text" ? "This text has no closing quotation mark." : "This name has no closing ].");
    if (kind === "word") return this.word(token);
    if (kind === "column") return { kind, name: value, from, to };
    if (kind === "number" && !Number.isFinite(Number(value))) this.refuse(token, "This number is too large.");
    const date = kind === "number" ? BARE_DATE.exec(this.source.formula.slice(from))?.[0] : undefined;
    if (date !== undefined)
      this.refuse(
        { from, to: from + date.length },
        'Write a date as DATE(2024, 12, 31) or "2024-12-31". If this is arithmetic, put spaces around its signs.',
      );
    if (kind !== "(") return { kind: "literal", value: kind === "number" ? Number(value) : value, from, to };
    this.deeper(token);
    const inner = this.chain(0);
    const end = this.close(token, "an operator or a closing bracket");
    // A call's name is found at its start.
    return inner.kind === "call" ? inner : { ...inner, from, to: end };
  }

  private word(token: Token): Syntax {
    const [{ from, value }, open] = [token, this.take("(")];
    const name = value.toUpperCase().replace(/^_XLFN\./, "");
    if (name === "TRUE" || name === "FALSE")
      return {
        kind: "literal",
        value: name === "TRUE",
        from,
        to: open ? this.close(open, "a closing bracket") : token.to,
      };
    if (!open) {
      if (this.next?.kind === "column" && this.next.from === token.to)
        this.refuse(token, `Leave out the table's name, and write ${columnReference(this.next.value)}.`);
      if (/^[:!$]/.test(this.source.formula.slice(token.to)))
        this.refuse(
          token,
          msg`A formula names columns, as in [Price], and no ranges or sheets. To look values up in another table, use ${commandName("shape join")}.`,
        );
      const reason = `${quoted(value)} needs marks around it: ${columnReference(value)} is a column, and "${value}" is a text.`;
      const ifCell = /^[A-Z]{1,2}\d+$/.test(name) ? " In place of a cell, write its column's name, as in [Price]." : "";
      this.refuse(token, reason + ifCell);
    }
    this.deeper(token);
    const args: (Syntax | undefined)[] = [];
    if (!this.isAt(")")) {
      do args.push(this.isAt("separator") || this.isAt(")") ? undefined : this.chain(0));
      while (this.take("separator"));
    }
    if (args.length > MOST_ARGUMENTS) this.refuse(token, `A function takes at most ${MOST_ARGUMENTS} arguments.`);
    return { kind: "call", name, args, from, to: this.close(open, "an operator, a comma or a closing bracket") };
  }
}

/** Throws a `FormulaRefusal`. Names are not looked up. */
export function parseFormula(source: FormulaSource): Syntax {
  const { length } = source.formula;
  if (length <= LONGEST_FORMULA) return new Parser(source).whole();
  const reason = `A formula may have ${counted(LONGEST_FORMULA, "character")}. Compute a part of it as a column first.`;
  throw new FormulaRefusal(source, { from: LONGEST_FORMULA, to: length }, reason);
}
