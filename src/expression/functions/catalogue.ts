import { AGGREGATES } from "./aggregates.ts";
import { DATES } from "./dates.ts";
import type { FormulaFunction } from "./definition.ts";
import { LOGIC } from "./logic.ts";
import { MATH } from "./math.ts";
import { TEXT } from "./text.ts";

const FAMILIES = { Logic: LOGIC, Numbers: MATH, Text: TEXT, Dates: DATES, Groups: AGGREGATES };

export const ROW_FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map(
  [LOGIC, MATH, TEXT, DATES].flatMap((family) => Object.entries(family)),
);

export const GROUP_FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map(Object.entries(AGGREGATES));

/** A function as completion and the docs show it. */
export interface FunctionEntry {
  readonly name: string;
  readonly family: string;
  readonly parameters: readonly { readonly name: string; readonly isOptional: boolean }[];
  /** How many of the last parameters may be given again and again. */
  readonly repeats: number;
  /** As in `LEFT(text, [count])`. */
  readonly signature: string;
  readonly help: string;
  /** It summarises a group of rows. SUM, AVERAGE, MIN and MAX have an entry of each kind. */
  readonly isAggregate: boolean;
}

export function signatureOf(name: string, { parameters, repeats }: FormulaFunction): string {
  const names = parameters.map((one) => (one.isOptional ? `[${one.name}]` : one.name));
  return `${name}(${[...names, ...(repeats ? ["…"] : [])].join(", ")})`;
}

export const FUNCTIONS: readonly FunctionEntry[] = Object.entries(FAMILIES).flatMap(([family, functions]) =>
  Object.entries(functions).map(([name, definition]) => ({
    name,
    family,
    parameters: definition.parameters.map((one) => ({ name: one.name, isOptional: one.isOptional ?? false })),
    repeats: definition.repeats ?? 0,
    signature: signatureOf(name, definition),
    help: definition.help,
    isAggregate: functions === AGGREGATES,
  })),
);
