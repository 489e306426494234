import { capitalized } from "../base/words.ts";
import { isLimit, readOptions } from "../formats/options.ts";
import type { Method } from "../pipeline/method.ts";
import { databaseOptionsOf } from "../databases/options.ts";
import { defaulted, type Option, optional, type Options } from "../options/option.ts";
import type { Unchecked } from "../options/resolve.ts";
import { onOff, text, texts, wholeNumber } from "../options/values.ts";

/** A parsed command line. */
export interface Invocation {
  readonly method: Method;
  readonly model: string | undefined;
  readonly input: string | undefined;
  readonly flags: Unchecked;
  /** Each flag as often as it was typed. */
  readonly flagsInOrder: readonly (readonly [key: string, value: unknown])[];
}

const group = "Output";

export const outputOptions = {
  out: optional(texts("FILE"), {
    group,
    help: "Write the report (.xlsx, .html, .json), the table (.csv, .parquet) or a chart (.svg, .png). Repeat it for more.",
  }),
  append: defaulted(onOff, false, { group, help: "Add the report's sheets to the input workbook." }),
  saveModel: optional(text("FILE"), { group, help: "Store the model, to use on new records later." }),
  saveRecipe: optional(text("FILE"), {
    group,
    help: "Add this command to a recipe, which sheetminer run repeats. Commands that read each other's files become one chain.",
  }),
  chart: optional(text("ID"), { group, help: "Which chart a .svg or .png file shows.", otherwise: "the first" }),
  json: defaulted(onOff, false, { group, help: "Print the report as JSON, and nothing else." }),
  threads: optional(wholeNumber(1, 256), {
    group,
    help: "The most threads to work on. Results do not depend on it, and small jobs use one.",
    otherwise: "one for each core",
  }),
};

export const lineageOptions = {
  after: optional(texts("MODEL"), {
    group: "Earlier transforms",
    help: "The stored transform that INPUT came out of. Repeat it for each, in order. A new model then carries them, and score does not apply them again.",
  }),
  scoreAfter: optional(texts("MODEL"), { group: "Earlier transforms", help: "The same for the records of --score." }),
};

/** All the flags of `sheetminer run`. */
export const recipeFlags: Options = {
  step: optional(text("ID"), {
    group: "Steps",
    help: "Run only this step, and those that lead to it.",
    otherwise: "all steps",
  }),
  input: optional(texts("OLD=NEW"), {
    group: "Steps",
    help: "Read another file in place of one of the recipe's. OLD is that file's name, or the id of the step that reads it. Repeat it for more.",
  }),
  ...Object.fromEntries(Object.entries(outputOptions).filter(([key]) => key !== "saveRecipe")),
  ...readOptions,
};

export const textFlag = (flags: Unchecked, key: string): string | undefined =>
  typeof flags[key] === "string" ? flags[key] : undefined;

export const textFlags = (flags: Unchecked, ...keys: string[]): string[] =>
  keys.flatMap((key) => flags[key]).filter((value) => typeof value === "string");

/** The key of the option that takes a stored model. On the command line that is the first argument. */
export function modelKey({ options }: Method): string | undefined {
  return Object.keys(options).find((key) => options[key].value.kind === "model");
}

export function tableKeys({ options }: Method): string[] {
  return Object.keys(options).filter((key) => options[key].value.kind === "table");
}

/** A second table has reading flags of its own: `--score` has `--score-sheet`. Maps each reading option to its key. */
export function readingKeysOf(tableKey: string): Map<string, string> {
  const keys = Object.keys(readOptions).filter((key) => !isLimit(key));
  return new Map(keys.map((key) => [key, tableKey + capitalized(key)]));
}

function secondTableOptions(tableKey: string, heading: string): Options {
  const all: Options = readOptions;
  const entries = Array.from(readingKeysOf(tableKey), ([key, ownKey]): [string, Option] => {
    return [ownKey, { ...all[key], group: heading, isMinor: true }];
  });
  return Object.fromEntries(entries);
}

/** All the flags of a command. */
export function flagsOf(method: Method): Options {
  const { detail, seed, ...own } = method.options;
  const { saveModel, ...output } = outputOptions;
  const modelSheet = optional(text("NAME"), {
    group: "Reading",
    help: "The model's sheet, in a workbook that holds several models.",
  });
  return {
    ...Object.fromEntries(Object.entries(own).filter(([key]) => key !== modelKey(method))),
    ...Object.fromEntries(tableKeys(method).flatMap((key) => Object.entries(secondTableOptions(key, own[key].group)))),
    ...databaseOptionsOf(method.command),
    ...output,
    ...(method.makesModel && { saveModel }),
    detail,
    seed,
    ...((method.makesModel || modelKey(method) !== undefined) && { after: lineageOptions.after }),
    ...("score" in own && { scoreAfter: lineageOptions.scoreAfter }),
    ...(modelKey(method) !== undefined && { modelSheet }),
    ...readOptions,
  };
}

/** As in `MODEL INPUT`. */
export function argumentsOf(method: Method): string {
  return `${modelKey(method) === undefined ? "" : "MODEL "}${method.mayLackInput ? "[INPUT]" : "INPUT"}`;
}
