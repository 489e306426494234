import { msg, type Text } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { shortened } from "../../base/words.ts";
import type { Span } from "./tokens.ts";

/** A formula, and where it came from. */
export interface FormulaSource {
  readonly formula: string;
  /** The column that it is to make. */
  readonly name?: string;
  /** The key of the option that holds it. */
  readonly option?: string;
}

const [MOST_BEFORE, MOST_AFTER] = [40, 50];

/** The formula around the place, which a pointer marks. It needs no fixed-width font. */
function excerpt(formula: string, { from }: Span): string {
  const before = from > MOST_BEFORE ? `…${formula.slice(from - MOST_BEFORE + 1, from)}` : formula.slice(0, from);
  return `${before}▶${shortened(formula.slice(from), MOST_AFTER)}`.replace(/\s+/g, " ");
}

/** A wrong formula. */
export class FormulaRefusal extends Refusal implements Span {
  readonly formula: string;
  readonly from: number;
  readonly to: number;
  /** What is wrong, without the place. */
  readonly reason: Text;

  constructor({ formula, name, option }: FormulaSource, span: Span, reason: Text, code = "bad-formula") {
    const subject = name === undefined ? "the formula" : `the formula for ${shortened(name, 60)}`;
    super(code, msg`${reason} See character ${span.from + 1} of ${subject}: ${excerpt(formula, span)}`, option);
    this.formula = formula;
    this.from = span.from;
    this.to = span.to;
    this.reason = reason;
  }
}
