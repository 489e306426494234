import { stat } from "node:fs/promises";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { Refusal } from "../base/problems.ts";
import { flagOf, listed, quoted } from "../base/words.ts";
import { databaseOptionsOf } from "../databases/options.ts";
import type { OutputFile } from "../files/atomic.ts";
import { isDatabaseUrl, separatePassword } from "../formats/database-address.ts";
import { readOptions } from "../formats/options.ts";
import { isFile, withSource } from "../node/inputs.ts";
import { endingOf } from "../node/outputs.ts";
import { pathsRead } from "../node/recipes.ts";
import { optionsAmong, type Unchecked } from "../options/resolve.ts";
import { shellWord, transformersOf } from "../recipes/commands.ts";
import { readRecipe } from "../recipes/project.ts";
import { type Recipe, RECIPE_STAMP, recipeText, type Step } from "../recipes/recipe.ts";
import { type FileUse, type RecordedCommand, withCommand, writerOf } from "../recipes/record.ts";
import { type Invocation, modelKey, tableKeys, textFlag, textFlags } from "./options.ts";
import { isTablePath } from "./outputs.ts";
import { secondInputs } from "./second-inputs.ts";

/** The recipe as it will be once the command has run. */
export interface RecipeUpdate {
  readonly file: OutputFile;
  /** The files that its steps read, which no output may replace. */
  readonly inputs: readonly string[];
  readonly notice: string;
  readonly warning?: string;
}

/** A recipe's files start from its folder, and it never holds a password. */
function nameIn(folder: string, input: string): string {
  if (isDatabaseUrl(input)) return separatePassword(input).url;
  if (!isFile(input)) return input;
  const path = relative(folder, input);
  return isAbsolute(input) && path.startsWith("..") ? input : path.replaceAll(sep, "/");
}

function commandOf(invocation: Invocation, folder: string): RecordedCommand {
  const { method, model, input, flags } = invocation;
  const read = (file: string, reading: Unchecked): FileUse => ({
    input: nameIn(folder, file),
    ...(Object.keys(reading).length > 0 && { reading }),
  });
  const links: Record<string, FileUse | FileUse[]> = {};
  const key = modelKey(method);
  if (key !== undefined && model !== undefined)
    links[key] = { model: nameIn(folder, model), sheet: textFlag(flags, "modelSheet") };
  for (const tableKey of tableKeys(method)) {
    const uses = secondInputs(invocation).flatMap((one) => (one.key === tableKey ? read(one.input, one.reading) : []));
    if (uses.length > 0) links[tableKey] = method.options[tableKey].value.isRepeated ? uses : uses[0];
  }
  return {
    method: method.command,
    from: input === undefined ? undefined : read(input, optionsAmong(flags, readOptions)),
    options: Object.fromEntries(
      Object.entries(optionsAmong(flags, method.options)).filter(([name]) => !(name in links)),
    ),
    links,
    wrote: [...textFlags(flags, "out").filter(isTablePath), ...textFlags(flags, "saveModel")].map((path) =>
      nameIn(folder, path),
    ),
  };
}

/** Refuses what a recipe would do differently. */
function checkRecordable({ method, flags }: Invocation, recipe: Recipe, folder: string): void {
  const [inEngine] = Object.keys(optionsAmong(flags, databaseOptionsOf(method.command) ?? {}));
  if (inEngine !== undefined)
    throw new Refusal(
      "conflicting-options",
      `A recipe cannot hold ${flagOf(inEngine)}. Leave it or --save-recipe out.`,
      "saveRecipe",
    );
  const foreign = textFlags(flags, "after", "scoreAfter").find((path) => !writerOf(recipe, nameIn(folder, path)));
  if (foreign === undefined) return;
  const message = `No step of the recipe made ${foreign}, so the recipe could not carry it. Run the command that made it again, with --save-recipe.`;
  throw new Refusal("conflicting-options", message, "saveRecipe");
}

/** A command knows only the file that it reads, so its own model lacks the steps that the recipe's would carry. */
function uncarriedWarning({ method, flags }: Invocation, recipe: Recipe, step: Step, path: string): string | undefined {
  const model = textFlag(flags, "saveModel");
  if (model === undefined || flags.after !== undefined || !("method" in step)) return undefined;
  const earlier = /^(shape|transform|forecast) /.test(method.command) ? [] : transformersOf(recipe, step.from);
  if (earlier.length === 0) return undefined;
  const command = ["sheetminer", "run", path, "--step", step.id, "--save-model", model].map(shellWord).join(" ");
  return `${model} does not carry the recipe's ${earlier.length === 1 ? "step" : "steps"} ${listed(earlier.map(quoted))}. For a model that takes raw records, run: ${command}`;
}

/** Works out the recipe before the command runs, so that a mistake costs no time. */
export async function planRecipe(invocation: Invocation): Promise<RecipeUpdate | undefined> {
  const path = textFlag(invocation.flags, "saveRecipe");
  if (path === undefined) return undefined;
  endingOf(path, [".json"]);
  const [folder, exists] = [dirname(path), (await stat(path).catch(() => undefined))?.isFile()];
  const before = exists ? await withSource(path, readRecipe) : { ...RECIPE_STAMP, steps: [] };
  checkRecordable(invocation, before, folder);
  const { recipe, step, isReplaced } = withCommand(before, commandOf(invocation, folder));
  const place = `step ${recipe.steps.indexOf(step) + 1}, "${step.id}",`;
  return {
    file: { path, pieces: () => [recipeText(recipe)] },
    inputs: pathsRead({ recipe, folder }).filter((input) => input !== "-"),
    notice: isReplaced ? `Replaced ${place} in ${path}` : `Added ${place} to ${path}`,
    warning: uncarriedWarning(invocation, recipe, step, path),
  };
}
