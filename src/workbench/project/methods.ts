import { capitalized } from "../../base/words.ts";
import { EXAMPLE_PREFIX } from "../../examples/examples.ts";
import { isDatabaseUrl, isNamedLikeDatabase } from "../../formats/database-address.ts";
import { readOptions } from "../../formats/options.ts";
import { methodNamed } from "../../methods/catalogue.ts";
import type { Method } from "../../pipeline/method.ts";
import { flagFor, type Option, type Options } from "../../options/option.ts";
import type { Unchecked } from "../../options/resolve.ts";
import { fileOf, type Step } from "../../recipes/recipe.ts";
import type { Source } from "../../table/table.ts";
import { shapeTitle } from "./shape-titles.ts";

export function findMethod(step: Step | undefined): Method | undefined {
  return step && "method" in step ? methodNamed(step.method) : undefined;
}

export const isChartStep = (step: Step): boolean => "method" in step && step.method.startsWith("explore ");

export const isShapeStep = (step: Step): boolean => "method" in step && step.method.startsWith("shape ");

/** Whether the step is quick enough to run as its form is edited. */
export const isLive = (step: Step): boolean => !("method" in step) || isChartStep(step);

/** Whether the next step should start from its table, and not from the one that it took. */
export function feedsNext(step: Step): boolean {
  return "method" in step ? /^(shape|sample|partition|transform|cluster)\b/.test(step.method) : "input" in step;
}

export const makesTable = (step: Step): boolean =>
  "input" in step || ("method" in step && !isChartStep(step) && step.method !== "inspect");
export const makesModel = (step: Step): boolean => "model" in step || findMethod(step)?.makesModel === true;

export function titleOf(step: Step): string {
  const sheet = "input" in step ? step.reading?.sheet : undefined;
  const file = fileOf(step)
    ?.replace(EXAMPLE_PREFIX, "Example: ")
    .concat(typeof sheet === "string" ? `, ${sheet}` : "");
  return step.name?.trim() || (shapeTitle(step) ?? findMethod(step)?.title ?? file ?? step.id);
}

/** The sheets of the workbook that was read, that one first. */
export function sheetsOf(source: Source | undefined): string[] {
  return source?.sheet === undefined
    ? []
    : [source.sheet, ...(source.otherSheets ?? []).map((sheet) => sheet.replace(/ \(hidden\)$/, ""))];
}

const { table, query, type, maxRows, maxCells, maxWait } = readOptions;
const DATABASE_FORM = {
  table: { ...table, label: "Table or view", isMain: true, help: "The one to read." },
  query: { ...query, isMain: true },
  type,
  maxRows,
  maxCells,
  maxWait,
};

/** What a step's form is made from, and the values that it edits. */
export function formOf(step: Step): { options: Options; values: Unchecked } {
  if ("method" in step) return { options: findMethod(step)?.options ?? {}, values: step.options };
  if (!("input" in step)) return { options: {}, values: {} };
  return {
    options: isDatabaseUrl(step.input) || isNamedLikeDatabase(step.input) ? DATABASE_FORM : readOptions,
    values: step.reading ?? {},
  };
}

/** A value of undefined removes the option. */
export function withValues(step: Step, changes: Unchecked): Step {
  const values = Object.fromEntries(
    Object.entries({ ...formOf(step).values, ...changes }).filter(([, value]) => value !== undefined),
  );
  if ("method" in step) return { ...step, options: values };
  return "input" in step ? { ...step, reading: Object.keys(values).length > 0 ? values : undefined } : step;
}

/** "Partition column", from its flag. */
export function labelOf(key: string, option: Option): string {
  if (option.label !== undefined) return option.label;
  const words = flagFor(key, option).slice(2).replaceAll("-", " ");
  return words.length === 1 ? words : capitalized(words);
}
