import { named } from "../build.ts";
import type { Aggregate, Expression } from "../graph.ts";
import { amount, anything, type FormulaFunction, number, type Parameter, setting } from "./definition.ts";
import { Mistake, type Operand, operandOf } from "./operand.ts";
import { caseless } from "./operators.ts";

/** Excel's aggregates skip text, and so would give 0 for a whole column of it. */
function noText(given: Parameter, advice = "Make numbers of it with VALUE."): Parameter {
  const accept = (argument: Operand): Operand => {
    if (argument.type === "text") throw new Mistake(`This is text, and numbers are needed. ${advice}`);
    return given.accept(argument);
  };
  return { ...given, accept };
}

function summary(name: string, aggregate: Omit<Aggregate, "op">, like?: Operand): Operand {
  const operand = operandOf(like?.type ?? "number", named(name, { op: "aggregate", ...aggregate }));
  return { ...operand, labels: like?.labels };
}

function counting(name: Aggregate["name"], parameter: Parameter, help: string): FormulaFunction {
  const compared = ({ type, value }: Operand): Expression =>
    name === "distinct" && type === "text" ? caseless(value) : value;
  return { parameters: [parameter], help, build: ([of], label) => summary(label, { name, of: compared(of) }) };
}

/** Its result has the type of its argument. */
function typical(name: Aggregate["name"], parameter: Parameter, help: string, share?: number): FormulaFunction {
  return { parameters: [parameter], help, build: ([of], label) => summary(label, { name, of: of.value, share }, of) };
}

const [NUMBER, AMOUNT] = [noText(number("number")), noText(amount("number"))];

/** The functions of a group of rows. Four of them also take several values of one row. */
export const AGGREGATES: Readonly<Record<string, FormulaFunction>> = {
  SUM: counting("sum", NUMBER, "The total. A condition counts 1 where it is true."),
  AVERAGE: typical("mean", AMOUNT, "The mean."),
  MEDIAN: typical("percentile", AMOUNT, "The middle value.", 0.5),
  MIN: typical("min", AMOUNT, "The least number, or the earliest date."),
  MAX: typical("max", AMOUNT, "The greatest number, or the latest date."),
  STDEV: counting("stdev", AMOUNT, "The standard deviation of a sample."),
  PERCENTILE: {
    parameters: [AMOUNT, setting(number("share"))],
    help: "The value that a share of the values lie below, such as 0.9.",
    build([of, { value }], name) {
      const share = Number(value);
      if (share < 0 || share > 1) throw new Mistake("The share must be from 0 to 1, such as 0.9 or 90%.", 1);
      return summary(name, { name: "percentile", of: of.value, share }, of);
    },
  },
  COUNT: counting("count", noText(anything("number"), "To count texts, use COUNTA."), "How many numbers there are."),
  COUNTA: counting("count", anything("value"), "How many values are not missing."),
  DISTINCTCOUNT: counting("distinct", anything("value"), "How many different values there are, whatever their case."),
  FIRST: typical("first", anything("value"), "The first value that is not missing."),
  LAST: typical("last", anything("value"), "The last value that is not missing."),
  ROWS: {
    parameters: [],
    help: "How many rows there are.",
    build: (_, name) => summary(name, { name: "count", of: 1 }),
  },
};
