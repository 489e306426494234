import { dirname, isAbsolute, join, resolve } from "node:path";
import { suggestNames } from "../base/names.ts";
import { Refusal } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import { quoted } from "../base/words.ts";
import { isDatabaseUrl } from "../formats/database-address.ts";
import type { ReadOptions } from "../formats/options.ts";
import type { ByteSource } from "../formats/source.ts";
import type { Unchecked } from "../options/resolve.ts";
import { type NewFile, withNewInput, withReplacedInputs } from "../recipes/new-input.ts";
import { kindOfFile, readProject, readRecipe } from "../recipes/project.ts";
import { checkRecipe, fileOf, type Recipe } from "../recipes/recipe.ts";
import { type RecipeResult, runRecipe as runSteps } from "../recipes/run.ts";
import { leadingTo } from "../recipes/steps.ts";
import { withHeadline } from "../report/sections.ts";
import { databaseShaper } from "./database-steps.ts";
import { isFile, openSource, withDatabaseReader, withSource } from "./inputs.ts";

/** A recipe, with the location of its files: a project, or else a folder. */
export interface Located {
  readonly recipe: Recipe;
  readonly folder: string;
  readonly files?: ReadonlyMap<string, ByteSource>;
}

export function locateRecipe(path: string, control: RunControl): Promise<Located> {
  const folder = dirname(path);
  return withSource(path, async (source) => {
    if ((await kindOfFile(source)) === "project") return { ...(await readProject(source, control)), folder };
    return { recipe: await readRecipe(source), folder };
  });
}

/** The path of a step's file. Undefined for a file inside a project. */
export function pathOf({ folder, files }: Located, file: string | undefined): string | undefined {
  if (files || !isFile(file)) return undefined;
  return isAbsolute(file) ? file : join(folder, file);
}

/** With `-`, where a step reads standard input. */
export const pathsRead = (located: Located): string[] =>
  located.recipe.steps.map(fileOf).flatMap((file) => (file === "-" ? file : (pathOf(located, file) ?? [])));

function inProject(files: ReadonlyMap<string, ByteSource>, name: string): ByteSource {
  const source = files.get(name);
  if (source) return source;
  const hint = suggestNames([...files.keys()], name, "files in it");
  throw new Refusal("no-such-file", `The project does not hold the file ${quoted(name)}. ${hint}`);
}

export interface Replay {
  readonly input?: string;
  /** New files for any of the recipe's, by the old one's name or its step's id. */
  readonly inputs?: Readonly<Record<string, string>>;
  readonly step?: string;
  readonly reading: Unchecked;
}

export async function replay(
  located: Located,
  { input, inputs = {}, step, reading }: Replay,
  control: RunControl,
): Promise<RecipeResult> {
  // Standard input can be read only once, so a file stays open for every step that reads it.
  const opened = new Map<string, Awaited<ReturnType<typeof openSource>>>();
  const fromDisk = async (path: string): Promise<ByteSource> => {
    const file = opened.get(path) ?? (await openSource(path));
    opened.set(path, file);
    return file.source;
  };
  // A new input's name is made absolute, since the recipe's own names start from its folder.
  const newFile = async (path: string): Promise<NewFile> => ({
    input: isFile(path) ? resolve(path) : path,
    source: await fromDisk(path),
  });
  try {
    const [file, others] = [input === undefined ? undefined : await newFile(input), new Map<string, NewFile>()];
    for (const [old, path] of Object.entries(inputs)) others.set(old, await newFile(path));
    const replaced = await withReplacedInputs(located.recipe, others);
    const first = located.recipe.steps.find((one) => "input" in one);
    if (file && first && !replaced.recipe.steps.includes(first))
      throw new Refusal("bad-option", "The recipe's first table is given two new inputs.", "input");
    const isChanged = file !== undefined || Object.keys(reading).length > 0;
    const { recipe, warnings } = isChanged
      ? await withNewInput(replaced.recipe, reading, file, control)
      : { ...replaced, warnings: [] };
    const open = async (name: string): Promise<ByteSource> => {
      const given = [file, ...others.values()].find((one) => one?.input === name);
      if (given) return given.source;
      if (!located.files || isDatabaseUrl(name)) return fromDisk(pathOf(located, name) ?? name);
      return withDatabaseReader(inProject(located.files, name));
    };
    const shapeAtSource = databaseShaper((name) =>
      isDatabaseUrl(name) || [file, ...others.values()].some((one) => one?.input === name)
        ? name
        : pathOf(located, name),
    );
    const result = await runSteps(
      step === undefined ? recipe : leadingTo(recipe, step),
      { open, shapeAtSource },
      control,
    );
    return {
      ...result,
      report: {
        ...result.report,
        warnings: [...[...replaced.warnings, ...warnings].map(withHeadline), ...result.report.warnings],
      },
    };
  } finally {
    await Promise.all(Array.from(opened.values(), ({ close }) => close()));
  }
}

/**
 * Runs a recipe: an object, a recipe file or a project file. `input` replaces the first table that it reads, and the
 * reading options are for that table. `inputs` replaces any, by the old file's name or its step's id. `step` runs only that
 * step and those that lead to it.
 */
export async function runRecipe(
  recipe: Recipe | string,
  options: ReadOptions & Omit<Replay, "reading"> = {},
  control: RunControl = {},
): Promise<RecipeResult> {
  const { input, inputs, step, ...reading } = options;
  const located =
    typeof recipe === "string"
      ? await locateRecipe(recipe, control)
      : { recipe: checkRecipe(recipe, "The recipe given"), folder: "." };
  return replay(located, { input, inputs, step, reading }, control);
}
