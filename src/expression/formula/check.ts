import { commandName, msg, type Text } from "../../base/message.ts";
import { nearestNames } from "../../base/names.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { GROUP_FUNCTIONS, ROW_FUNCTIONS, signatureOf } from "../functions/catalogue.ts";
import type { FormulaFunction } from "../functions/definition.ts";
import { fixed, folded, Mistake, type Operand, settled } from "../functions/operand.ts";
import { binary, unary } from "../functions/operators.ts";
import { isOperation } from "../graph.ts";
import { operationsIn, partsOf } from "../walk.ts";
import type { Syntax } from "./parse.ts";
import { FormulaRefusal, type FormulaSource } from "./refusal.ts";
import type { Span } from "./tokens.ts";

type Call = Syntax & { readonly kind: "call" };

/** What the names in a formula stand for. */
export interface Names {
  readonly allowsAggregates: boolean;
  /** Throws a `Mistake` if there is no such column, or it cannot be used there. */
  readonly columnOf: (name: string, isInAggregate: boolean) => Operand;
}

const INSTEAD: readonly (readonly [RegExp, Text])[] = [
  [/^(TODAY|NOW)$/, "Its result would change from day to day. Write the date, as in DATE(2025, 1, 31)."],
  [/^([VHX]?LOOKUP|INDEX|MATCH)$/, msg`To look values up in another table, use ${commandName("shape join")}.`],
  [/^IFNA$/, "Use IFERROR."],
  [/^(COUNT|SUM|AVERAGE|MIN|MAX)IFS?$/, 'Put the condition inside, as in SUM(IF([Paid], [Total], "")).'],
];

/** An operand with more operations in it gets a variable, so that no printer recurses or nests without bound. */
const MOST_OPERATIONS = 24;

function bounded(operand: Operand): Operand {
  const inner = operationsIn([operand.value], (operation) => (operation.op === "value" ? [] : partsOf(operation)));
  const width = isOperation(operand.value) && operand.value.op !== "value" ? partsOf(operand.value).length : 0;
  return Math.max(inner.length, width, operand.needs.length) > MOST_OPERATIONS ? settled(operand) : operand;
}

/** Gives a formula's syntax its types and its meaning. */
export class Checker {
  private readonly source: FormulaSource;
  private readonly names: Names;
  private aggregate: string | undefined = undefined;

  constructor(source: FormulaSource, names: Names) {
    this.source = source;
    this.names = names;
  }

  private refuse(span: Span, reason: Text): never {
    throw new FormulaRefusal(this.source, span, reason);
  }

  /** Gives a mistake its place. */
  at(whole: Span, parts: readonly (Span | undefined)[], build: () => Operand): Operand {
    try {
      return bounded(build());
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      return this.refuse(parts[error.argument ?? -1] ?? whole, error.message);
    }
  }

  check(syntax: Syntax): Operand {
    switch (syntax.kind) {
      case "literal": {
        const { value } = syntax;
        if (typeof value === "boolean") return fixed("boolean", Number(value));
        return fixed(typeof value === "number" ? "number" : "text", value);
      }
      case "column":
        return this.at(syntax, [], () => this.names.columnOf(syntax.name, this.aggregate !== undefined));
      case "unary":
        return this.at(syntax, [syntax.of], () => unary(syntax.operator, this.check(syntax.of)));
      case "chain":
        return syntax.operators.reduce((left, operator, at) => {
          const [before, right] = [
            { from: syntax.operands[0].from, to: syntax.operands[at].to },
            syntax.operands[at + 1],
          ];
          return this.at(syntax, [before, right], () => binary(left, operator, this.check(right)));
        }, this.check(syntax.operands[0]));
      case "call":
        return this.call(syntax);
    }
  }

  private refuseUnknown({ name, from }: Call): never {
    const known = [...new Set([...ROW_FUNCTIONS.keys(), ...GROUP_FUNCTIONS.keys()])];
    const nearest = nearestNames(known, name.split(".")[0]);
    const guess =
      nearest.length > 0
        ? `Did you mean ${listed(nearest, { joiner: "or" })}?`
        : "Only the commoner of Excel's functions are here, by their English names.";
    const advice = INSTEAD.find(([pattern]) => pattern.test(name))?.[1] ?? guess;
    this.refuse({ from, to: from + name.length }, msg`There is no function ${quoted(name)}. ${advice}`);
  }

  private call(syntax: Call): Operand {
    const { name, args } = syntax;
    const [ofRow, ofGroup] = [ROW_FUNCTIONS.get(name), GROUP_FUNCTIONS.get(name)];
    if (ofRow && (!ofGroup || args.length !== 1)) {
      const operands = this.arguments(syntax, ofRow);
      return this.at(syntax, args, () => folded(ofRow.build(operands, name), operands));
    }
    if (!ofGroup) this.refuseUnknown(syntax);
    if (!this.names.allowsAggregates) {
      const across = ofRow ? ` For values in one row, list them: ${name}([A], [B]).` : "";
      this.refuse(
        syntax,
        msg`${name} works on many rows here, which only ${commandName("shape group")} does. With --keep-rows it adds the result to each row.${across}`,
      );
    }
    if (this.aggregate) this.refuse(syntax, `${name} cannot stand inside ${this.aggregate}. Group in two steps.`);
    this.aggregate = name;
    const operands = this.arguments(syntax, ofGroup);
    this.aggregate = undefined;
    return this.at(syntax, args, () => ofGroup.build(operands, name));
  }

  private arguments(syntax: Call, definition: FormulaFunction): Operand[] {
    const [{ name, args }, { parameters, repeats = 0 }] = [syntax, definition];
    const [least, most] = [parameters.filter(({ isOptional }) => !isOptional).length, parameters.length];
    if (args.length < least || (repeats === 0 && args.length > most)) {
      const wanted = repeats > 0 ? "at least " : least === most ? "" : `${least} to `;
      const reason = `${name} takes ${wanted}${counted(repeats > 0 ? least : most, "argument")}, not ${args.length}. Write ${signatureOf(name, definition)}.`;
      this.refuse(args[most] ?? syntax, reason);
    }
    return Array.from({ length: Math.max(args.length, most) }).flatMap((_, at) => {
      const [argument, parameter] = [
        args.at(at),
        parameters[at < most ? at : most - repeats + ((at - most) % repeats)],
      ];
      if (argument) return this.at(argument, [], () => parameter.accept(this.check(argument)));
      if (at >= args.length) return parameter.otherwise ?? [];
      return this.at(syntax, [], () => parameter.accept(parameter.blank ?? fixed("number", 0)));
    });
  }
}
