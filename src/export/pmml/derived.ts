import {
  type CellReading,
  type Condition,
  type Expression,
  isReading,
  isText,
  type RawInput,
  type TextSearch,
  type Variable,
} from "../../expression/graph.ts";
import { spaceRanges, spellingsOf } from "../../expression/spellings.ts";
import { layersOf } from "../../expression/walk.ts";
import { refuseInexpressible } from "../inexpressible.ts";
import { callElement, textOf } from "./calls.ts";
import { apply, constantOf, element, type Element, fieldRef, ifGiven } from "./xml.ts";

const MISSING = element("Constant", { dataType: "double", missing: true });
const TESTS = {
  "<": "lessThan",
  "<=": "lessOrEqual",
  "=": "equal",
  "<>": "notEqual",
  ">=": "greaterOrEqual",
  ">": "greaterThan",
};

export function derivedField(name: string, expression: Element, optype = "continuous", dataType = "double"): Element {
  return element("DerivedField", { name, optype, dataType }, [expression]);
}

export function daysOf(field: string): Element {
  return apply("dateDaysSinceYear", fieldRef(field), constantOf(1970, "integer"));
}

const ISO_DATE = String.raw`^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?$`;

/** Where each stands in an ISO date, from 1. */
const TIME_PARTS = [
  { part: "hour", start: 12, length: 2, seconds: 3600 },
  { part: "minute", start: 15, length: 2, seconds: 60 },
  { part: "second", start: 18, length: 6, seconds: 1 },
];

/** XML cannot hold all control characters, so the pattern escapes them. */
const SPACE = spaceRanges((code) =>
  code < 256 ? `\\x${code.toString(16).padStart(2, "0")}` : String.fromCodePoint(code),
);

/** Text of only spaces is missing. */
function trimmed(field: string): Element {
  const inner = apply("replace", fieldRef(field), textOf(`^[${SPACE}]*([\\s\\S]*?)[${SPACE}]*$`), textOf("$1"));
  return ifGiven([field], apply("if", apply("matches", fieldRef(field), textOf(`[^${SPACE}]`)), inner));
}

/** A missing value stays missing, and one that is not listed gives `otherwise`. */
function mapped(
  field: string,
  pairs: readonly (readonly (string | number)[])[],
  otherwise: 0 | null,
  dataType = "double",
): Element {
  const rows = pairs
    .filter((pair) => !pair.some(Number.isNaN))
    .map(([from, to]) => element("row", {}, [element("from", {}, String(from)), element("to", {}, String(to))]));
  return element("MapValues", { outputColumn: "to", dataType, defaultValue: otherwise ?? undefined }, [
    element("FieldColumnPair", { field, column: "from" }),
    element("InlineTable", {}, rows),
  ]);
}

/** Empty text where any of the fields is missing. */
function textIfGiven(fields: readonly string[], expression: Element): Element {
  const given = ifGiven(fields, expression);
  return given === expression || typeof given.content === "string" ? given : apply("if", ...given.content, textOf(""));
}

/** An "if" with no third part gives a missing value. More consumers know that than know a missing constant. */
function choice(test: Element, ifTrue: Element, ifFalse: Element): Element {
  if (ifFalse === MISSING) return apply("if", test, ifTrue);
  return ifTrue === MISSING ? apply("if", apply("not", test), ifFalse) : apply("if", test, ifTrue, ifFalse);
}

/** The values that lead up to a model's features, as DerivedField elements. */
export class DerivedFields {
  readonly elements: Element[] = [];
  private readonly names = new Map<Variable, string>();
  /** The text fields that several readings share, keyed by their requested names. */
  private readonly texts = new Map<string, string>();
  private readonly inputs: readonly RawInput[];
  private readonly freeName: (name: string) => string;

  /** `inputs` name the data fields. */
  constructor(features: readonly Variable[], inputs: readonly RawInput[], freeName: (name: string) => string) {
    this.inputs = inputs;
    this.freeName = freeName;
    for (const value of layersOf(features).flat()) {
      const { name, definition, needs } = value;
      const whole = isReading(definition) ? this.read(definition) : this.write(definition);
      const needed = needs.map((need) => this.nameOf(need));
      const label = isReading(definition) ? `${name}, as read` : name;
      const field = value.isText
        ? this.add(label, textIfGiven(needed, whole), "categorical", "string")
        : this.add(label, ifGiven(needed, whole));
      this.names.set(value, field);
    }
  }

  nameOf(value: Variable): string {
    return this.names.get(value) ?? value.name;
  }

  add(wanted: string, expression: Element, optype?: string, dataType?: string): string {
    const name = this.freeName(wanted);
    this.elements.push(derivedField(name, expression, optype, dataType));
    return name;
  }

  private addText(wanted: string, expression: Element): string {
    const name = this.texts.get(wanted) ?? this.add(wanted, expression, "categorical", "string");
    this.texts.set(wanted, name);
    return name;
  }

  private trimmed(name: string): string {
    return this.addText(`${name}, trimmed`, trimmed(name));
  }

  private inLowerCase(name: string): string {
    const text = this.trimmed(name);
    return this.addText(`${name}, in lower case`, ifGiven([text], apply("lowercase", fieldRef(text))));
  }

  /** The exact spelling of a computed text includes its outer spaces. */
  private position(reading: TextSearch, { name, type }: RawInput, isComputed = false): Element {
    const [{ exact, lower }, { otherwise }] = [spellingsOf(reading), reading];
    if (reading.texts.length === 0)
      return ifGiven([type === "text" || type === "boolean" ? this.trimmed(name) : name], constantOf(0));
    const text = isComputed ? name : this.trimmed(name);
    if (lower.length === 0) return mapped(text, exact, otherwise);
    const loose = mapped(this.inLowerCase(name), lower, otherwise);
    if (exact.length === 0) return loose;
    const asSpelled = fieldRef(this.add(`${name}, as spelled`, mapped(text, exact, null)));
    return apply("if", apply("isMissing", asSpelled), loose, asSpelled);
  }

  /** No type of PMML takes dates both with a time and without. Text does, and may also be no date. */
  private daysOfText(name: string): Element {
    const text = this.trimmed(name);
    const isDate = apply("matches", fieldRef(text), textOf(ISO_DATE));
    const iso = this.addText(`${name}, if a date`, ifGiven([text], apply("if", isDate, fieldRef(text))));
    const cut = (start: number, length: number): Element =>
      apply("substring", fieldRef(iso), constantOf(start, "integer"), constantOf(length, "integer"));
    const date = this.add(`${name}, as a date`, ifGiven([iso], cut(1, 10)), "ordinal", "date");
    const times = TIME_PARTS.map(({ part, start, length, seconds }) => {
      const digits = apply(
        "if",
        apply("matches", fieldRef(iso), textOf(`^.{${start}}`)),
        cut(start, length),
        textOf("0"),
      );
      return apply("*", fieldRef(this.add(`${name}, ${part}`, ifGiven([iso], digits))), constantOf(seconds));
    });
    const day = constantOf(86_400);
    return ifGiven([iso], apply("/", apply("sum", apply("*", daysOf(date), day), ...times), day));
  }

  private read(reading: CellReading): Element {
    const input = this.inputs[reading.input];
    const { name, type } = input;
    if (reading.op === "days") return type === "text" ? this.daysOfText(name) : ifGiven([name], daysOf(name));
    if (reading.op === "text") return this.position(reading, input);
    if (reading.op === "cell") return textIfGiven([this.trimmed(name)], fieldRef(this.trimmed(name)));
    if (type === "boolean") {
      const pairs = ["0", "1", "no", "yes", "false", "true"].map((word, at) => [word, at % 2] as const);
      return mapped(this.inLowerCase(name), pairs, null);
    }
    const isUsable = apply("lessOrEqual", apply("abs", fieldRef(name)), constantOf(reading.largest));
    return ifGiven([name], apply("if", isUsable, fieldRef(name)));
  }

  private condition(when: Condition): Element {
    if (when.test === "missing") return apply("isMissing", this.write(when.of));
    if (isText(when.left) && when.test !== "=" && when.test !== "<>") refuseInexpressible("textOrder", "PMML");
    return apply(TESTS[when.test], this.write(when.left), this.write(when.right));
  }

  private write(expression: Expression): Element {
    if (expression === null) return MISSING;
    if (typeof expression === "number") return constantOf(expression);
    if (typeof expression === "string") return textOf(expression);
    switch (expression.op) {
      case "value":
        return fieldRef(this.nameOf(expression));
      case "constant":
        return constantOf(expression.table.columns[expression.column].values[expression.row]);
      case "error":
        return MISSING;
      case "coalesce": {
        const of = this.write(expression.of);
        return choice(apply("isNotMissing", of), of, this.write(expression.otherwise));
      }
      case "call":
        return callElement(expression, (argument) => this.write(argument));
      case "label": {
        const pairs = expression.texts.map((text, at) => [at + 1, text]);
        return mapped(this.nameOf(expression.of), pairs, null, "string");
      }
      case "position":
        return this.position(expression, { name: this.nameOf(expression.of), type: "text" }, true);
      case "pick":
      case "find": {
        const [field, { values }] = [this.nameOf(expression.of), expression.table.columns[expression.column]];
        if (expression.op === "pick")
          return mapped(
            field,
            values.map((value, row) => [row + 1, value]),
            null,
          );
        const found = mapped(
          field,
          values.map((value, row) => [value, row + 1]),
          expression.otherwise,
        );
        return expression.otherwise === null
          ? found
          : { ...found, attributes: { ...found.attributes, mapMissingTo: 0 } };
      }
      case "choose":
        return expression.branches.reduceRight(
          (rest, { when, gives }) => choice(this.condition(when), this.write(gives), rest),
          this.write(expression.otherwise),
        );
      case "sum": {
        const [first, second, ...others] = expression.terms;
        if (others.length === 0 && typeof second === "object" && second?.op === "negate")
          return apply("-", this.write(first), this.write(second.of));
        return apply("sum", ...expression.terms.map((term) => this.write(term)));
      }
      case "times":
      case "over":
        return apply(expression.op === "times" ? "*" : "/", this.write(expression.left), this.write(expression.right));
      case "min":
      case "max":
        return apply(expression.op, ...expression.terms.map((term) => this.write(term)));
      case "negate":
        return apply("*", constantOf(-1), this.write(expression.of));
      case "floor": {
        const of = this.write(expression.of);
        return expression.isWide ? apply("-", of, apply("modulo", of, constantOf(1))) : apply("floor", of);
      }
      case "abs":
      case "sqrt":
      case "ln":
        return apply(expression.op, this.write(expression.of));
      default:
        throw new Error(`No transform needs ${expression.op}: PMML has elements of its own for the models that do.`);
    }
  }
}
