import * as z from "zod";
import { suggestNames } from "../base/names.ts";
import { checkNesting } from "../base/nesting.ts";
import { Refusal } from "../base/problems.ts";
import { quoted } from "../base/words.ts";
import { isDatabaseUrl, separatePassword } from "../formats/database-address.ts";

/** The version of the stored form. docs/recipes.md says when it has to rise. */
const RECIPE_FORMAT = 2;

export const RECIPE_STAMP = { sheetminer: "recipe", format: RECIPE_FORMAT } as const;

/** Reads a table. */
export interface ReadStep {
  readonly id: string;
  readonly name?: string;
  /** A file's name, a database's URL, or `example:NAME`. */
  readonly input: string;
  readonly reading?: Readonly<Record<string, unknown>>;
}

/** Reads a stored model. */
export interface ModelStep {
  readonly id: string;
  readonly name?: string;
  /** A model file, or a report workbook. */
  readonly model: string;
  readonly sheet?: string;
}

/** Runs a method. */
export interface MethodStep {
  readonly id: string;
  readonly name?: string;
  /** As in "predict linear". */
  readonly method: string;
  /** The earlier step whose table it works on. */
  readonly from?: string;
  /** An option that takes a table or a model holds the id of an earlier step. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The files that its command wrote, by which later commands find the step. Running a recipe does not touch them. */
  readonly wrote?: readonly string[];
}

export type Step = ReadStep | ModelStep | MethodStep;

export interface Recipe {
  readonly sheetminer: "recipe";
  readonly format: 1 | typeof RECIPE_FORMAT;
  readonly steps: readonly Step[];
}

const word = z.string().min(1);
const named = { id: word, name: z.string().optional() };
const settings = z.record(z.string(), z.unknown());

/** Keyed by the field that identifies each kind of step. */
const STEP_SCHEMAS: readonly (readonly [string, z.ZodType<Step>])[] = [
  [
    "method",
    z.strictObject({
      ...named,
      method: word,
      from: word.optional(),
      options: settings.default({}),
      wrote: z.array(word).optional(),
    }),
  ],
  ["input", z.strictObject({ ...named, input: word, reading: settings.optional() })],
  ["model", z.strictObject({ ...named, model: word, sheet: word.optional() })],
];

const recipeSchema = z.strictObject({
  sheetminer: z.literal("recipe"),
  format: z.literal([1, RECIPE_FORMAT]),
  steps: z.array(settings),
});

function damaged(name: string, fault: string): Refusal {
  return new Refusal("damaged-recipe", `${name} is not a usable recipe: ${fault}. Correct it, or save it again.`);
}

function notARecipe(name: string): Refusal {
  const message = `${name} is not a Sheetminer recipe. Give a recipe or a project as the workbench saves them.`;
  return new Refusal("not-a-recipe", message);
}

function faultOf({ issues: [{ path, message }] }: z.ZodError): string {
  return path.length > 0 ? `${path.join(".")} is wrong (${message})` : message;
}

/** Refuses a recipe or a project of a later version than `known`. */
export function checkFormat(what: "recipe" | "project", format: unknown, known: number, name: string): void {
  if (typeof format !== "number" || format <= known) return;
  const message = `${name} comes from a newer Sheetminer: its format is version ${format}, and this one reads up to version ${known}. Update Sheetminer to use it.`;
  throw new Refusal(`newer-${what}`, message);
}

function checkStep(value: object, earlier: readonly Step[], name: string): Step {
  const refuse = (fault: string): Refusal => damaged(name, `in step ${earlier.length + 1}, ${fault}`);
  const parsed = STEP_SCHEMAS.find(([field]) => field in value)?.[1].safeParse(value);
  if (!parsed) throw refuse('there is no "input", "model" or "method"');
  if (!parsed.success) throw refuse(faultOf(parsed.error));
  const [step, ids] = [parsed.data, earlier.map(({ id }) => id)];
  if (ids.includes(step.id)) throw refuse(`the id ${quoted(step.id)} is that of an earlier step`);
  if ("input" in step && isDatabaseUrl(step.input) && separatePassword(step.input).password !== undefined)
    throw refuse("the database's URL holds a password, which belongs in SHEETMINER_DB_PASSWORD");
  if ("method" in step && step.from !== undefined && !ids.includes(step.from)) {
    const hint = suggestNames(ids, step.from, "earlier steps");
    throw new Refusal(
      "no-such-step",
      `In ${name}, step ${quoted(step.id)} is from ${quoted(step.from)}, which is no earlier step. ${hint}`,
    );
  }
  return step;
}

/** Version 1 had other defaults for learners and for Holt-Winters, which are written in so that it replays to its numbers. */
function fromFormat1(step: Step): Step {
  if ("method" in step && step.method === "forecast holt-winters")
    return { ...step, options: { start: "first-season", ...step.options } };
  // Boosting and the comparison are free to get better.
  if (!("method" in step) || !/^(predict|classify) (?!boost$|compare$)/.test(step.method)) return step;
  return { ...step, options: { missing: "drop", prepare: "plain", ...step.options } };
}

/** Checks the form of a recipe from outside, and brings it to the present version. Methods and their options are checked when it is run. */
export function checkRecipe(value: unknown, name: string): Recipe {
  const stamp = z.object({ sheetminer: z.literal("recipe"), format: z.unknown().optional() }).safeParse(value);
  if (!stamp.success) throw notARecipe(name);
  checkNesting(value, name);
  checkFormat("recipe", stamp.data.format, RECIPE_FORMAT, name);
  const parsed = recipeSchema.safeParse(value);
  if (!parsed.success) throw damaged(name, faultOf(parsed.error));
  const steps: Step[] = [];
  for (const step of parsed.data.steps) steps.push(checkStep(step, steps, name));
  return { ...RECIPE_STAMP, steps: parsed.data.format === 1 ? steps.map(fromFormat1) : steps };
}

export function parseRecipe(json: string, name: string): Recipe {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    throw json.trimStart().startsWith("{") ? damaged(name, "its JSON is broken or cut short") : notARecipe(name);
  }
  return checkRecipe(value, name);
}

export function recipeText({ steps }: Recipe): string {
  return `${JSON.stringify({ ...RECIPE_STAMP, steps }, null, 2)}\n`;
}

/** The file or the example that a step reads. */
export function fileOf(step: Step): string | undefined {
  return "method" in step ? undefined : "input" in step ? step.input : step.model;
}

/** A step's display name: its name, or else its method or its file. */
export function stepName(step: Step): string {
  return step.name?.trim() || ("method" in step ? step.method : "input" in step ? step.input : step.model);
}
