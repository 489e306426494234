import { indexOfName, namesOf, suggestNames } from "../../base/names.ts";
import { quoted } from "../../base/words.ts";
import type { ColumnType } from "../../table/column.ts";
import { DAY } from "../../table/dates.ts";
import { named, over, sum, times, wideFloor } from "../build.ts";
import type { ColumnDefinition } from "../evaluate/columns.ts";
import { asBoolean } from "../functions/conversions.ts";
import { outsideCalendar } from "../functions/dates.ts";
import { Mistake, type Operand, operandOf, resultOf, settled } from "../functions/operand.ts";
import type { Variable } from "../graph.ts";
import { Checker } from "./check.ts";
import { parseFormula } from "./parse.ts";
import type { FormulaSource } from "./refusal.ts";
import { columnReference } from "./tokens.ts";

/** What a formula has to know of a column. A table's columns will do. */
export interface ScopeColumn {
  readonly name: string;
  readonly type: ColumnType;
  readonly labels?: readonly [string, string];
}

export interface Scope {
  readonly columns: readonly ScopeColumn[];
  /** Allows aggregates. Outside them, only these columns may stand: the groups' keys, or all where rows are kept. */
  readonly groupKeys?: readonly string[] | "all";
  /** The value of a column, by its position. By default, a reference to it by name. */
  readonly read?: (position: number) => Variable;
}

/** A formula that has been checked, as the column that it makes. */
export interface Formula extends ColumnDefinition {
  readonly formula: string;
  readonly value: Variable;
  /** The scope's columns that it depends on, also through earlier formulas, in the scope's order. */
  readonly reads: readonly string[];
  /** The positions of the earlier formulas that it depends on, also through others. */
  readonly uses: readonly number[];
}

const knownName = (names: readonly string[], wanted: string): string | undefined => names[indexOfName(names, wanted)];

/** As a cell would hold it: a date is within the calendar, and to the millisecond. */
function asCell(name: string, operand: Operand): Variable {
  if (operand.type !== "date") return named(name, operand.value, operand.needs);
  const date = settled(operand);
  const rounded = over(wideFloor(sum([times(date.value, DAY), 0.5])), DAY);
  const { value, needs } = resultOf(name, "date", rounded, [date], outsideCalendar(date.value));
  return named(name, value, needs);
}

function compileAll(sources: readonly FormulaSource[], scope: Scope, finish: (result: Operand) => Operand): Formula[] {
  const { columns, groupKeys } = scope;
  const [formulas, known] = [new Array<Formula>(), new Map<ScopeColumn, Operand>()];
  const operandFor = (column: ScopeColumn, value: () => Variable): Operand => {
    const operand = known.get(column) ?? { ...operandOf(column.type, value()), labels: column.labels };
    known.set(column, operand);
    return operand;
  };
  for (const source of sources) {
    const [reads, uses] = [new Set<string>(), new Set<number>()];
    const columnOf = (wanted: string, isInAggregate: boolean): Operand => {
      // In a group, what an aggregate reads is always a column of the rows.
      const earlier = isInAggregate ? [] : formulas;
      const names = [...new Set([...namesOf(columns), ...namesOf(earlier)])];
      const name = knownName(names, wanted);
      if (name === undefined) {
        const isResult = indexOfName(namesOf(formulas), wanted) >= 0;
        const hint = isResult
          ? "A result cannot be summarised again: group in two steps."
          : suggestNames(names, wanted, "columns");
        throw new Mistake(`There is no column ${quoted(wanted)}. ${hint}`);
      }
      const made = earlier.findLast((one) => one.name === name);
      if (made) {
        for (const at of [formulas.indexOf(made), ...made.uses]) uses.add(at);
        for (const read of made.reads) reads.add(read);
        return operandFor(made, () => made.value);
      }
      if (typeof groupKeys === "object" && !isInAggregate && !groupKeys.includes(name)) {
        const [first, total] = ["FIRST", "SUM"].map((aggregate) => `${aggregate}(${columnReference(name)})`);
        throw new Mistake(`${quoted(name)} has many values in a group. Summarise them, as in ${total} or ${first}.`);
      }
      reads.add(name);
      const at = columns.findIndex((one) => one.name === name);
      return operandFor(
        columns[at],
        () => scope.read?.(at) ?? named(name, { op: "column", name, type: columns[at].type }),
      );
    };
    const [syntax, checker] = [parseFormula(source), new Checker(source, { allowsAggregates: !!groupKeys, columnOf })];
    const result = checker.at(syntax, [], () => finish(checker.check(syntax)));
    // A name that is taken, in whatever case, is that column's.
    const taken = [...new Set([...namesOf(typeof groupKeys === "object" ? [] : columns), ...namesOf(formulas)])];
    const name = source.name === undefined ? "" : (knownName(taken, source.name) ?? source.name);
    formulas.push({
      name,
      formula: source.formula,
      type: result.type,
      ...(result.type === "boolean" && result.labels && { labels: result.labels }),
      value: asCell(name, result),
      reads: namesOf(columns).filter((one) => reads.has(one)),
      uses: [...uses].toSorted((a, b) => a - b),
    });
  }
  return formulas;
}

/** Parses and checks formulas, of which later ones see earlier ones. Throws a `FormulaRefusal`. */
export function compileFormulas(sources: readonly FormulaSource[], scope: Scope): Formula[] {
  return compileAll(sources, scope, (result) => result);
}

/** A formula that is true or false, as for a filter. */
export function compileCondition(source: FormulaSource, scope: Scope): Formula {
  return compileAll([source], scope, asBoolean)[0];
}
