import { parseFormula, type Syntax } from "../../expression/formula/parse.ts";
import { FormulaRefusal } from "../../expression/formula/refusal.ts";

/** Undefined for a formula that cannot be parsed. */
export function syntaxOf(formula: string): Syntax | undefined {
  try {
    return parseFormula({ formula });
  } catch (error) {
    if (error instanceof FormulaRefusal) return undefined;
    throw error;
  }
}

export function childrenOf(syntax: Syntax): readonly Syntax[] {
  if (syntax.kind === "call") return syntax.args.filter((argument) => argument !== undefined);
  return syntax.kind === "chain" ? syntax.operands : syntax.kind === "unary" ? [syntax.of] : [];
}

export function firstColumnIn(syntax: Syntax): string | undefined {
  return syntax.kind === "column"
    ? syntax.name
    : childrenOf(syntax)
        .map(firstColumnIn)
        .find((name) => name !== undefined);
}

const withoutPlaces = (syntax: Syntax | undefined): string | undefined =>
  JSON.stringify(syntax, (key, value: unknown) => (key === "from" || key === "to" ? undefined : value));

/** Whether a formula says just that, however it is spaced and spelt. */
export const isWrittenAs = (syntax: Syntax, formula: string | undefined): boolean =>
  formula !== undefined && withoutPlaces(syntax) === withoutPlaces(syntaxOf(formula));

/** The mistake that compiling finds, if any. */
export function mistakeIn(compile: () => unknown): FormulaRefusal | undefined {
  try {
    compile();
    return undefined;
  } catch (error) {
    if (error instanceof FormulaRefusal) return error;
    throw error;
  }
}
