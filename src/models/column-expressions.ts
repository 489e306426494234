import { foldName } from "../base/names.ts";
import { Refusal } from "../base/problems.ts";
import { quoted } from "../base/words.ts";
import { readValues } from "./encoding.ts";
import { LARGEST_VALUE } from "./inputs.ts";
import { valueOfText } from "./transforms/cells.ts";
import { type Categories, type Level, levelIndexes, levelLabels } from "../table/categories.ts";
import { textColumn, type ValueColumn } from "../table/column.ts";
import { DAY } from "../table/dates.ts";
import { call, constants, named, pick } from "../expression/build.ts";
import { operandOf } from "../expression/functions/operand.ts";
import type { TextSearch, Variable } from "../expression/graph.ts";

/** What a category that is not among the levels gives: 0, or a missing value. */
export type Unseen = 0 | null;

/** The categories to look for. A learner's are loose, and a lookup's keys are folded. By default they are exact. */
export interface SoughtCategories extends Categories {
  readonly matching?: TextSearch["matching"];
}

/** A column, raw or made by a transform, as the ways in which it can be read. */
export interface ColumnExpression {
  number(type: "number" | "date"): Variable;
  /** Also a number that is too large for a model, which is no gap. */
  readonly anyNumber?: Variable;
  text(): Variable;
  position(categories: SoughtCategories, unseen: Unseen): Variable;
  /** Above 0 where the text is one of these, whatever its case; 0 for other text, and missing where there is none. */
  among(codes: readonly string[]): Variable;
}

/** A level or a code as a reading gives it, or NaN. */
export function numberOf(type: ValueColumn["type"], level: Level): number {
  return valueOfText(type, String(level)) / (type === "date" ? DAY : 1);
}

export function refuseMixedTypes(name: string): never {
  const message = `${quoted(name)} is text in one step of the model and a number or a date in another, which an export cannot express. Give it one type in all steps, and fit the model again.`;
  throw new Refusal("cannot-export", message);
}

/** `filled` is missing just where the cell is empty. */
function findNumber(name: string, of: Variable, categories: Categories, otherwise: Unseen, filled = of): Variable {
  const type = categories.type === "date" ? "date" : "number";
  const values = categories.levels.map((level) => numberOf(type, level));
  const table = constants(`Categories of ${name}`, "Category", levelLabels(categories), [["Read as", values]]);
  return named(`Category of ${name}`, { op: "find", of, table, column: 0, otherwise }, [filled]);
}

/** The ways to read a text, given the way to look it up. */
function searched(
  name: string,
  search: (sought: TextSearch) => Variable["definition"],
  needs: readonly Variable[] = [],
): Pick<ColumnExpression, "among" | "position"> {
  const isGiven = named(`${name} is given`, search({ texts: [], matching: "folded", otherwise: 0 }), needs);
  return {
    among(codes) {
      const texts = [...new Set(codes.map(foldName))];
      return codes.length === 0
        ? isGiven
        : named(`${name} is coded`, search({ texts, matching: "folded", otherwise: 0 }), needs);
    },
    position: ({ matching = "exact", ...categories }, otherwise) =>
      named(`Category of ${name}`, search({ texts: levelLabels(categories), matching, otherwise }), needs),
  };
}

export function rawColumn(name: string, input: number): ColumnExpression {
  const numbers = {
    number: named(name, { op: "number", input, largest: LARGEST_VALUE }),
    date: named(name, { op: "days", input }),
  };
  const [text, asText] = [
    named(name, { op: "cell", input }),
    searched(name, (sought) => ({ op: "text", input, ...sought })),
  ];
  return {
    number: (type) => numbers[type],
    anyNumber: named(name, { op: "number", input, largest: 1e307 }),
    text: () => text,
    among: (codes) => asText.among(codes),
    position(categories, otherwise) {
      if (categories.type === "text") return asText.position(categories, otherwise);
      const number = numbers[categories.type === "date" ? "date" : "number"];
      // Text among numbers is an unseen category, not a gap.
      return findNumber(name, number, categories, otherwise, otherwise === 0 ? asText.among([]) : number);
    },
  };
}

/** A column of any text, which a formula has computed. Through a file, a later step may have met it as numbers or dates. */
export function computedText(name: string, of: Variable): ColumnExpression {
  const { needs } = operandOf("text", of);
  const asText = searched(name, (sought) => ({ op: "position", of, ...sought }), needs);
  const numbers = { number: named(name, call("readNumber", of)), date: named(name, call("readDate", of)) };
  return {
    number: (type) => numbers[type],
    text: () => of,
    among: (codes) => asText.among(codes),
    position(categories, otherwise) {
      const { type } = categories;
      if (type === "text" || type === "boolean") return asText.position(categories, otherwise);
      return findNumber(name, numbers[type], categories, otherwise, otherwise === 0 ? needs[0] : numbers[type]);
    },
  };
}

/** A column that looks its categories up once, however many inputs are made of them. */
export function withSharedPositions(source: ColumnExpression): ColumnExpression {
  const positions = new Map<string, Variable>();
  return {
    ...source,
    position(categories, unseen) {
      const key = JSON.stringify([categories, unseen]);
      const position = positions.get(key) ?? source.position(categories, unseen);
      positions.set(key, position);
      return position;
    },
  };
}

export function numberExpression(name: string, value: Variable): ColumnExpression {
  return {
    number: () => value,
    text: () => refuseMixedTypes(name),
    among: () => refuseMixedTypes(name),
    position: (categories, unseen) => findNumber(name, value, categories, unseen),
  };
}

/** What `position` gives for known texts. */
export function positionsOfTexts(categories: SoughtCategories, texts: readonly string[], unseen: Unseen): number[] {
  const { matching, levels } = categories;
  const column = textColumn("", texts.length, (at) => texts[at]);
  const folded = new Map(matching === "folded" ? levels.map((level, at) => [foldName(String(level)), at]) : []);
  const found =
    matching === "loose"
      ? readValues({ name: "", type: "category", categories }, column)
      : matching === "folded"
        ? texts.map((text) => folded.get(foldName(text)) ?? NaN)
        : levelIndexes(categories, column);
  return Array.from(found, (level) => level + 1 || (unseen ?? NaN));
}

export function isAmongCodes(codes: readonly string[], text: string): number {
  return Number(codes.some((code) => foldName(code) === foldName(text)));
}

/** A column that holds the text at a position. */
export function textExpression(name: string, position: Variable, texts: readonly string[]): ColumnExpression {
  const translated = (label: string, numbers: readonly number[]): Variable =>
    named(label, pick(position, constants(label, name, texts, [["Number", numbers]])), [position]);
  return {
    number: () => refuseMixedTypes(name),
    text: () => named(name, { op: "label", of: position, texts }, [position]),
    among: (codes) =>
      translated(
        `${name} is coded`,
        texts.map((text) => isAmongCodes(codes, text)),
      ),
    position: (categories, unseen) => translated(`Category of ${name}`, positionsOfTexts(categories, texts, unseen)),
  };
}
