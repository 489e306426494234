import { anything, condition, type FormulaFunction, optional } from "./definition.ts";
import { fixed, missing, Mistake, type Operand } from "./operand.ts";
import { compared } from "./operators.ts";
import { chosen, combined, hasNoValue, isAbsent, not } from "./presence.ts";

const atEven = (args: readonly Operand[]): Operand[] => args.filter((_, at) => at % 2 === 0);
const atOdd = (args: readonly Operand[]): Operand[] => args.filter((_, at) => at % 2 === 1);

/** In the type of the outcomes, so that it does not change theirs. */
const noCase = (outcomes: readonly Operand[]): Operand =>
  missing((outcomes.find(({ value }) => value !== "") ?? outcomes[0]).type, "choice");

const buildSwitch: FormulaFunction["build"] = ([subject, ...rest], name) => {
  const outcomes = atOdd(rest);
  const tests = outcomes.map((_, at) => {
    try {
      return compared(subject, "=", rest[2 * at]);
    } catch (error) {
      throw error instanceof Mistake ? new Mistake(error.message, error.argument && 2 * at + 1) : error;
    }
  });
  return chosen(name, tests, [...outcomes, rest.length % 2 === 1 ? rest[rest.length - 1] : noCase(outcomes)]);
};

export const LOGIC: Readonly<Record<string, FormulaFunction>> = {
  IF: {
    parameters: [condition("condition"), anything("if_true"), optional(anything("if_false"), fixed("boolean", 0))],
    help: "One value where a condition is true, and another where it is false.",
    build: ([test, ...outcomes], name) => chosen(name, [test], outcomes),
  },
  IFS: {
    parameters: [condition("condition"), anything("value")],
    repeats: 2,
    help: "The value after the first condition that is true. A last condition of TRUE covers all other rows.",
    build(args, name) {
      if (args.length % 2 === 1) throw new Mistake("This condition has no value after it.", args.length - 1);
      return chosen(name, atEven(args), [...atOdd(args), noCase(atOdd(args))]);
    },
  },
  SWITCH: {
    parameters: [anything("subject"), anything("case"), anything("value")],
    repeats: 2,
    help: "The value after the first case that equals the subject. A last value by itself covers all other rows.",
    build: buildSwitch,
  },
  AND: {
    parameters: [condition("condition")],
    repeats: 1,
    help: "TRUE where all the conditions are true, and FALSE where any is false.",
    build: (args, name) => combined(name, args, 0),
  },
  OR: {
    parameters: [condition("condition")],
    repeats: 1,
    help: "TRUE where any condition is true, and FALSE where all are false.",
    build: (args, name) => combined(name, args, 1),
  },
  NOT: {
    parameters: [condition("condition")],
    help: "The opposite of a condition.",
    build: ([test]) => not(test),
  },
  IFERROR: {
    parameters: [anything("value"), anything("if_missing")],
    help: "The value, or another where it is missing or an error.",
    build: ([value, other], name) => chosen(name, [isAbsent(value)], [other, value]),
  },
  ISBLANK: {
    parameters: [anything("value")],
    help: "TRUE where a value is missing, an error or empty text.",
    build: ([value]) => hasNoValue(value),
  },
  ISERROR: {
    parameters: [anything("value")],
    help: "TRUE where a value is missing or an error.",
    build: ([value]) => isAbsent(value),
  },
  ISNUMBER: {
    parameters: [anything("value")],
    help: 'TRUE where there is a number or a date. ISNUMBER(SEARCH("oak", [Name])) tests for a part of a text.',
    build: ([value]) => (value.type === "number" || value.type === "date" ? not(isAbsent(value)) : fixed("boolean", 0)),
  },
};
