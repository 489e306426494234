// Builds a recipe from commands, one at a time. Where a command reads a file that an earlier one wrote, the recipe links
// their steps, so that it runs from the raw files alone.

import { msg } from "../base/message.ts";
import { nameGiver } from "../base/names.ts";
import { Refusal } from "../base/problems.ts";
import type { Unchecked } from "../options/resolve.ts";
import type { MethodStep, ModelStep, ReadStep, Recipe, Step } from "./recipe.ts";
import { dependenciesOf } from "./steps.ts";

export type FileUse = Omit<ReadStep, "id"> | Omit<ModelStep, "id">;

/** A command that has been run. Its files are named as the recipe names them. */
export interface RecordedCommand {
  readonly method: string;
  readonly from?: FileUse;
  readonly options: Unchecked;
  /** The options that take tables or models. */
  readonly links: Readonly<Record<string, FileUse | FileUse[]>>;
  /** Its table and its model. */
  readonly wrote: readonly string[];
}

const fileIn = (use: FileUse): string => ("input" in use ? use.input : use.model);

/** The step whose result a command wrote to this file. */
export const writerOf = ({ steps }: Pick<Recipe, "steps">, file: string): Step | undefined =>
  steps.find((step) => "method" in step && step.wrote?.includes(file));

/** "orders" for data/orders.csv and for example:orders. */
const stemOf = (file: string): string => /([\p{L}\p{N}_-]+)(?:\.\w+)?$/u.exec(file)?.[1] ?? "data";

const settingsOf = (step: Step | FileUse): string => JSON.stringify({ ...step, id: undefined, name: undefined });

/** Our own files are read back as they were written, whatever spelling the command's other tables have. */
function checkReadAsWritten(use: FileUse): void {
  const keys = Object.keys("input" in use ? (use.reading ?? {}) : {});
  if (keys.every((key) => /^(max|decimal|dateOrder)/.test(key))) return;
  const message = msg`An earlier step of the recipe made ${fileIn(use)}, and hands on its table without a file, so reading options cannot apply to it. Leave them out, or --save-recipe.`;
  throw new Refusal("conflicting-options", message, "saveRecipe");
}

function withoutFiles(step: Step, files: readonly string[]): Step {
  if (!("method" in step) || !step.wrote) return step;
  const wrote = step.wrote.filter((file) => !files.includes(file));
  return { ...step, wrote: wrote.length > 0 ? wrote : undefined };
}

/** The recipe with one more step. A command that is run again for the same file takes the place of its earlier step. */
export function withCommand(
  recipe: Recipe,
  command: RecordedCommand,
): { recipe: Recipe; step: Step; isReplaced: boolean } {
  const { steps } = recipe;
  const freeId = nameGiver(
    steps.map(({ id }) => id),
    (id, copy) => `${id}-${copy}`,
  );
  const reads: Step[] = [];
  const idOf = (use: FileUse): string => {
    const writer = writerOf(recipe, fileIn(use));
    if (writer) checkReadAsWritten(use);
    const known = writer ?? [...steps, ...reads].find((step) => settingsOf(step) === settingsOf(use));
    if (known) return known.id;
    const place = "input" in use ? (use.reading?.sheet ?? use.reading?.table) : undefined;
    return reads[reads.push({ id: freeId(typeof place === "string" ? place : stemOf(fileIn(use))), ...use }) - 1].id;
  };
  const from = command.from && idOf(command.from);
  const links = Object.entries(command.links).map(
    ([key, use]) => [key, Array.isArray(use) ? use.map(idOf) : idOf(use)] as const,
  );
  const { method, wrote } = command;
  const draft: MethodStep = {
    id: "",
    method,
    from,
    options: { ...Object.fromEntries(links), ...command.options },
    wrote: wrote.length > 0 ? wrote : undefined,
  };

  const lastNeeded = steps.findLastIndex(({ id }) => dependenciesOf(draft).includes(id));
  const at = steps.findIndex((step, place) => {
    if (place <= lastNeeded || !("method" in step) || step.method !== method) return false;
    return step.wrote?.some((file) => wrote.includes(file)) ?? settingsOf(step) === settingsOf(draft);
  });
  const old = at < 0 ? undefined : steps[at];
  const step = {
    ...draft,
    id: old?.id ?? freeId(wrote.length > 0 ? stemOf(wrote[0]) : (method.split(" ").at(-1) ?? method)),
    name: old?.name,
  };
  const all = steps.map((one) => withoutFiles(one, wrote)).toSpliced(old ? at : steps.length, 1, ...reads, step);
  // A file that only the old step read is no longer needed.
  const isUnused = (one: Step): boolean =>
    !("method" in one) &&
    old !== undefined &&
    dependenciesOf(old).includes(one.id) &&
    !all.some((other) => dependenciesOf(other).includes(one.id));
  return { recipe: { ...recipe, steps: all.filter((one) => !isUnused(one)) }, step, isReplaced: old !== undefined };
}
