import type { Expression, PrimitiveCall } from "../../expression/graph.ts";
import { refuseInexpressible } from "../inexpressible.ts";
import { apply, constantOf, type Element } from "./xml.ts";

export const textOf = (value: string): Element => constantOf(value, "string");

const patternOf = (text: string): string => text.replace(/[$(-+.?[-^{-}]/g, "\\$&");

const NAMES = {
  power: "pow",
  exponential: "exp",
  log10: "log10",
  concat: "concat",
  length: "stringLength",
  upper: "uppercase",
} as const;

/** PMML has no function that finds a text, but it has regular expressions, which a fixed text can be made into. */
export function callElement({ name, args }: PrimitiveCall, write: (expression: Expression) => Element): Element {
  const [subject, second, third] = args;
  const fixedText = (text: Expression): string => (typeof text === "string" ? text : refuseInexpressible(name, "PMML"));
  const replaced = (of: Element, pattern: string, by: string): Element =>
    apply("replace", of, textOf(pattern), textOf(by));
  const whole = (value: Expression, least: number): Element =>
    apply("floor", apply("min", apply("max", write(value), constantOf(least)), constantOf(1e6)));
  switch (name) {
    case "power":
    case "exponential":
    case "log10":
    case "concat":
    case "upper":
      return apply(NAMES[name], ...args.map(write));
    case "length":
      // A count would be divided as a whole number.
      return apply("*", apply(NAMES[name], write(subject)), constantOf(1));
    case "lower":
      return apply("lowercase", write(subject));
    case "slice":
      return apply("substring", write(subject), whole(second, 1), whole(third, 0));
    case "trim":
      return replaced(replaced(write(subject), " +", " "), "^ | $", "");
    case "replace":
      return replaced(write(subject), patternOf(fixedText(second)), fixedText(third).replace(/[$\\]/g, "\\$&"));
    case "find": {
      const pattern = patternOf(fixedText(second));
      const before = apply("stringLength", replaced(write(subject), `${pattern}[\\s\\S]*`, ""));
      const isFound = apply("matches", write(subject), textOf(pattern));
      return apply("if", isFound, apply("+", before, constantOf(1)), constantOf(0));
    }
    default:
      return refuseInexpressible(name, "PMML");
  }
}
