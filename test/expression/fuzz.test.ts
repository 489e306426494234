import * as fc from "fast-check";
import { expect, test } from "vitest";
import { FormulaRefusal } from "../../src/expression/formula/refusal.ts";
import { tokensOf } from "../../src/expression/formula/tokens.ts";
import { FUNCTIONS } from "../../src/expression/functions/catalogue.ts";
import { cellsOf, computed } from "./formulas.ts";
import { COLUMNS, generatedFormulas, TABLE } from "./generated.ts";

/** A formula gives cells of its type, or is refused at a place within it. Gives whether it was taken. */
function check(formula) {
  const typed = tokensOf(formula).map(({ from, to }) => formula.slice(from, to));
  expect(typed.join("").replace(/\s/g, "")).toBe(formula.replace(/\s/g, ""));
  let column;
  try {
    ({ column } = computed(formula, TABLE));
  } catch (error) {
    if (!(error instanceof FormulaRefusal)) throw error;
    expect(0 <= error.from && error.from <= error.to && error.to <= formula.length).toBe(true);
    expect(error.message).not.toMatch(/undefined|NaN|\[object/);
    return false;
  }
  const kind = { number: "number", text: "string", date: "string", boolean: "boolean" }[column.type];
  expect(cellsOf(column).filter((cell) => cell !== null && (typeof cell !== kind || cell === ""))).toEqual([]);
  if (column.type === "text") expect(column.levels.join()).not.toMatch(/undefined|NaN|Infinity/i);
  else expect(column.values.some((value) => Math.abs(value) === Infinity)).toBe(false);
  if (column.type === "boolean") expect(column.values.filter((value) => value * (value - 1) > 0)).toHaveLength(0);
  return true;
}

const SIGNS = [
  "+",
  "-",
  "*",
  "/",
  "^",
  "&",
  "=",
  "<>",
  "<",
  ">=",
  "%",
  "(",
  ")",
  ",",
  ";",
  "[",
  "]",
  '"',
  "'",
  "@",
  " ",
  ".",
];
const VALUES = [
  ...Object.keys(COLUMNS).map((name) => `[${name}]`),
  ..."0 1 -1 2.5 1e308 -1e308 1e-320 1e15 TRUE FALSE 1/0 [a]/0".split(" "),
  ...["", " ", "a", "12", "😀", "*", "~", "2024-02-30", "0.00", "yyyy", ";;", "M"].map((text) => `"${text}"`),
];
const piece = fc.oneof(
  fc.constantFrom(...SIGNS),
  fc.constantFrom(...VALUES),
  fc.string({ unit: "binary", maxLength: 2 }),
);
const names = fc.constantFrom(...FUNCTIONS.map(({ name }) => name));

function expectSomeTaken(formulas, numRuns, leastShare) {
  const taken = fc.sample(formulas, { seed: 1, numRuns }).filter((formula) => {
    try {
      return check(formula);
    } catch (error) {
      throw new Error(`${formula}: ${error.message}`, { cause: error });
    }
  });
  expect(taken.length / numRuns).toBeGreaterThan(leastShare);
}

test("any sequence of signs, names and values", () => {
  const pieces = fc.array(
    fc.oneof(
      piece,
      names.map((name) => `${name}(`),
    ),
    { maxLength: 7 },
  );
  expectSomeTaken(
    pieces.map((some) => some.join("")),
    3000,
    0.01,
  );
});

test("sound formulas with a piece changed", () => {
  const changes = fc.tuple(fc.constantFrom(...generatedFormulas(200)), fc.nat(), fc.nat(3), piece);
  const changed = ([formula, at, length, other]) =>
    formula.slice(0, at % formula.length) + other + formula.slice((at % formula.length) + length);
  expectSomeTaken(changes.map(changed), 2000, 0.02);
});

test("every function and operator, with arguments of any type and size", () => {
  const { formula } = fc.letrec((tie) => {
    const argument = fc.oneof({ maxDepth: 2 }, { arbitrary: fc.constantFrom(...VALUES), weight: 4 }, tie("formula"));
    const call = fc
      .constantFrom(...FUNCTIONS.filter(({ isAggregate }) => !isAggregate))
      .chain(({ name, parameters, repeats }) => {
        const minLength = parameters.filter(({ isOptional }) => !isOptional).length;
        return fc
          .array(argument, { minLength, maxLength: parameters.length + repeats })
          .map((args) => `${name}(${args.join()})`);
      });
    const operation = fc
      .tuple(argument, fc.constantFrom(...SIGNS.slice(0, 10)), argument)
      .map((parts) => parts.join(""));
    return { formula: fc.oneof({ arbitrary: call, weight: 4 }, operation) };
  });
  expectSomeTaken(formula, 2000, 0.3);
});
