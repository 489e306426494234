import { Refusal } from "../base/problems.ts";
import type { Primitive } from "../expression/graph.ts";

/** What in a formula leads to each primitive that some target lacks. */
const IN_FORMULAS: Readonly<Partial<Record<Primitive | "textOrder", string>>> = {
  proper: "PROPER",
  replace: "SUBSTITUTE with a column for the old or the new text",
  find: "FIND, TEXTBEFORE or TEXTAFTER with a column for the text to find",
  findNth: "TEXTBEFORE, TEXTAFTER or SUBSTITUTE with an occurrence other than a fixed 1 to 5",
  findPattern: "SEARCH with wildcards, or with a column for the text to find",
  numberText: "TEXT, or & with a number",
  readNumber: "VALUE, or arithmetic on text",
  readDate: "VALUE, or a function of dates on text",
  textOrder: "< or > between texts",
};

export class Inexpressible extends Refusal {
  /** The functions of a formula that are at fault. */
  readonly what: string;

  constructor(what: string, target: string) {
    super(
      "cannot-export",
      `${target} cannot express ${what}. Write the formula without it, or apply the model with "score".`,
    );
    this.what = what;
  }
}

export function refuseInexpressible(what: Primitive | "textOrder", target: string): never {
  throw new Inexpressible(IN_FORMULAS[what] ?? what, target);
}
