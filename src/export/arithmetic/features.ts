import {
  constant,
  constants,
  either,
  equals,
  floor,
  minus,
  named,
  over,
  pick,
  sum,
  times,
} from "../../expression/build.ts";
import { calendarDate, weekdayOf } from "../../expression/calendar.ts";
import type { Case, Expression, Variable } from "../../expression/graph.ts";
import type { ColumnExpression } from "../../models/column-expressions.ts";
import { PART_LEVELS } from "../../models/date-parts.ts";
import { type CategoricalInput, type DatePart, type Input, labelOfInput, plainInputOf } from "../../models/inputs.ts";
import { levelLabels } from "../../table/categories.ts";
import { DAY } from "../../table/dates.ts";

// What `encodeInput` does, as expressions.

/** A category's position counts from 1 here. */
const featureFor = (input: Input, stored: number): number => stored + Number(input.type === "category");

/** The column's own number, days or position. An unseen category is 0 wherever the model has a use for it. */
export function plainValueOf(input: Input, source: ColumnExpression): Variable {
  const plain = plainInputOf(input);
  if (plain.type !== "category") return source.number(plain.type);
  const takesUnseen = input.fill !== undefined || input.lookup?.unseen !== undefined;
  return source.position({ ...plain.categories, matching: "loose" }, takesUnseen ? 0 : null);
}

/** Its position in `PART_LEVELS`. */
function partPosition(name: string, part: DatePart, days: Variable): Expression {
  const day = floor(days);
  if (part === "weekday") return sum([weekdayOf(day), 1]);
  // Half a millisecond makes up for rounding in the fraction of the day.
  if (part === "hour") return sum([floor(over(sum([times(minus(days, day), DAY), 0.5]), DAY / 24)), 1]);
  return calendarDate(name, day).month;
}

function partFeature({ name, categories }: CategoricalInput, part: DatePart | "missing", value: Variable): Variable {
  const positions = PART_LEVELS[part].map((level) => categories.levels.indexOf(level) + 1 || NaN);
  if (part === "missing") {
    const [given, missing] = positions.map((position) => position || null);
    return named(`Whether ${name} is missing`, either({ test: "missing", of: value }, missing, given));
  }
  const label = `${name} (${part})`;
  const position = named(label, partPosition(name, part, value), [value]);
  if (positions.every((one, at) => one === at + 1)) return position;
  const table = constants(`Categories of ${label}`, "Category", PART_LEVELS[part], [["Number", positions]]);
  return named(`Category of ${label}`, pick(position, table), [position]);
}

/** The feature of one of a model's inputs. */
export function featureOf(input: Input, source: ColumnExpression): Variable {
  const [{ name, fill, lookup }, plain] = [input, plainValueOf(input, source)];
  if (fill === undefined && !lookup && !("from" in input)) return plain;
  const value = input.type === "category" && input.from ? partFeature(input, input.from.part, plain) : plain;
  const hasLevels = plainInputOf(input).type === "category";
  if (!hasLevels && typeof fill !== "number") return value;

  const label = input.label ?? (value === plain ? `${name}, as used` : `${value.name}, as used`);
  const substitute = (what: string, stored: number | null | undefined): Expression => {
    if (typeof stored !== "number") return null;
    if (input.type === "category") return featureFor(input, stored);
    return constant(constants(`${what} in ${labelOfInput(input)}`, "Input", [name], [["Taken as", [stored]]]), 0);
  };
  const ofGap = substitute("Gaps", fill);
  const ofUnseen = lookup?.unseen === undefined ? ofGap : substitute("Unseen categories", lookup.unseen);
  const branches: Case[] = [
    { when: { test: "missing", of: value }, gives: ofGap },
    ...(hasLevels ? [{ when: equals(value, 0), gives: ofUnseen }] : []),
  ];
  if (!lookup) return named(label, { op: "choose", branches, otherwise: value });
  const column = ["Taken as", lookup.values.map((stored) => featureFor(input, stored))] as const;
  const table = constants(label, "Category", levelLabels(lookup.categories), [column]);
  return named(label, { op: "choose", branches, otherwise: pick(value, table) });
}
