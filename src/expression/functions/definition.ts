import type { ColumnType } from "../../table/column.ts";
import type { Expression } from "../graph.ts";
import { asBoolean, asDate, asDay, asNumber, asText, asWhole, TYPE_WORDS } from "./conversions.ts";
import { type Failures, fixed, isFixed, Mistake, type Operand, resultOf, settled } from "./operand.ts";

export interface Parameter {
  readonly name: string;
  /** Converts an argument, or throws a `Mistake`. */
  readonly accept: (argument: Operand) => Operand;
  readonly isOptional?: boolean;
  /** What stands for it when it is left out. */
  readonly otherwise?: Operand;
  /** What stands for it where there is nothing between its commas. By default, 0. */
  readonly blank?: Operand;
}

export interface FormulaFunction {
  readonly parameters: readonly Parameter[];
  /** How many of the last parameters may be given again and again. */
  readonly repeats?: number;
  /** One line. */
  readonly help: string;
  readonly build: (args: readonly Operand[], name: string) => Operand;
}

const parameter =
  (convert: (argument: Operand) => Operand) =>
  (name: string): Parameter => ({ name, accept: (argument) => settled(convert(argument)) });

export const number = parameter(asNumber);
export const whole = parameter(asWhole);
export const text = (name: string): Parameter => ({ ...parameter(asText)(name), blank: fixed("text", "") });
export const date = parameter(asDate);
export const day = parameter(asDay);
export const anything = parameter((argument) => argument);
/** A number, or a date that stays one. */
export const amount = parameter((argument) => (argument.type === "date" ? argument : asNumber(argument)));
export const condition = (name: string): Parameter => ({ name, accept: asBoolean });

export function optional(given: Parameter, otherwise?: Operand): Parameter {
  return { ...given, isOptional: true, otherwise };
}

/** A setting, which is the same in all rows. */
export function setting(given: Parameter): Parameter {
  const accept = (argument: Operand): Operand => {
    const accepted = given.accept(argument);
    if (isFixed(accepted)) return accepted;
    throw new Mistake(`Write ${TYPE_WORDS[accepted.type]} here: ${given.name} must be the same in every row.`);
  };
  return { ...given, accept };
}

/** A value, and the cases in which there is none. */
export interface Fallible {
  readonly value: Expression;
  readonly failures: Failures;
}

/** A function whose result is missing where any argument is. `compute` is given literals and variables. */
export function strict(
  gives: ColumnType,
  parameters: readonly Parameter[],
  help: string,
  compute: (...args: Expression[]) => Expression | Fallible,
): FormulaFunction {
  const build: FormulaFunction["build"] = (args, name) => {
    const computed = compute(...args.map(({ value }) => value));
    const isFallible = typeof computed === "object" && computed !== null && "failures" in computed;
    return isFallible
      ? resultOf(name, gives, computed.value, args, computed.failures)
      : resultOf(name, gives, computed, args);
  };
  return { parameters, help, build };
}
