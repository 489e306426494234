import { lowerOf, upperOf } from "../../expression/evaluate/texts.ts";
import { type Expression, type PrimitiveCall, PRIMITIVES } from "../../expression/graph.ts";
import { operationsIn } from "../../expression/walk.ts";
import { refuseInexpressible } from "../inexpressible.ts";
import { daysFrom1970, type Dialect } from "./dialect.ts";

/** Beyond any text, and within every engine's whole numbers. */
const FARTHEST_POSITION = 1e6;

/** The capitals beyond A to Z that would have to be put in lower case for a text to equal this one. */
const otherCapitals = (lower: string): string[] =>
  [...new Set(lower)].filter((letter) => letter > "~" && upperOf(letter) !== letter).map(upperOf);

/** Whether a result may depend on the case of letters beyond A to Z, which the engine may leave as they are. */
export function changesUnknownCase(roots: readonly Expression[], { lowersOnlyAscii }: Dialect): boolean {
  const changesAny = ({ name, args }: PrimitiveCall): boolean =>
    name === "upper" || (name === "lower" && args.length < 2);
  return lowersOnlyAscii !== undefined && operationsIn(roots).some((one) => one.op === "call" && changesAny(one));
}

/** `write` gives SQL that is safe beside any operator. */
export function callSql(
  { name, args }: PrimitiveCall,
  dialect: Dialect,
  write: (expression: Expression) => string,
): string {
  const spelled = (primitive: keyof Dialect["primitives"], ...parts: string[]): string =>
    dialect.primitives[primitive]?.(...parts) ?? refuseInexpressible(primitive, dialect.title);
  const within = (least: number, value: Expression): string =>
    typeof value === "number"
      ? String(Math.min(Math.max(value, least), FARTHEST_POSITION))
      : dialect.extreme("min", [
          dialect.extreme("max", [write(value), dialect.float(least)]),
          dialect.float(FARTHEST_POSITION),
        ]);
  switch (name) {
    case "exponential":
      return dialect.exp(write(args[0]));
    case "lower": {
      const capitals = dialect.lowersOnlyAscii && typeof args[1] === "string" ? otherCapitals(args[1]) : [];
      return capitals.reduce(
        (text, capital) => spelled("replace", text, write(capital), write(lowerOf(capital))),
        dialect.lower(write(args[0])),
      );
    }
    case "slice":
      return spelled(name, write(args[0]), within(1, args[1]), within(0, args[2]));
    case "readNumber": {
      const [isNumber, number] = dialect.parse(write(args[0]));
      return `CASE WHEN ${isNumber} THEN ${number} END`;
    }
    case "readDate":
      return `(${daysFrom1970(dialect, write(args[0]))})`;
    default: {
      const sql = spelled(name, ...args.map(write));
      // A count would be divided as a whole number.
      return PRIMITIVES[name] === "number" && name !== "power" && name !== "log10" ? dialect.toFloat(sql) : sql;
    }
  }
}
