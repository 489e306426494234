import { msg } from "../base/message.ts";
import { suggestNames } from "../base/names.ts";
import { Refusal, type Warning, warning } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import { quoted } from "../base/words.ts";
import { type Container, detectContainer } from "../formats/detect.ts";
import { readSource } from "../formats/read.ts";
import type { ByteSource } from "../formats/source.ts";
import type { Unchecked } from "../options/resolve.ts";
import type { Source } from "../table/table.ts";
import { stepLabel } from "./combine.ts";
import { fileOf, type ReadStep, type Recipe, type Step } from "./recipe.ts";

const PLACES = ["sheet", "range", "table", "query"];
const PLACES_IN: Partial<Record<Container, readonly string[]>> = {
  text: ["range"],
  json: ["table"],
  parquet: [],
  database: ["table", "query"],
};

/** The prefix of a file's name if its text came from the clipboard. */
export const PASTED = "Pasted cells";

export const isPasted = (name: string): boolean => name.startsWith(PASTED);

export interface NewFile {
  /** The name that steps refer to it by. */
  readonly input: string;
  readonly source: ByteSource;
}

/** A read step, redirected to another file. */
export interface RedirectedStep {
  readonly step: ReadStep;
  readonly droppedRange?: string;
}

function firstReadStep({ steps }: Recipe): ReadStep {
  const step = steps.find((one) => "input" in one);
  if (step) return step;
  throw new Refusal("bad-option", "The recipe reads no table, so it takes no new input and no reading options.");
}

/** Keeps the reading options that still apply. A range with row numbers is dropped: it would truncate a longer file. */
export async function movedTo({ input, source }: NewFile, old: ReadStep): Promise<RedirectedStep> {
  const { range, delimiter, ...rest } = old.reading ?? {};
  const [, sheet, cells = ""] = /^(?:'?(.*?)'?!)?([^!]*)$/.exec(typeof range === "string" ? range : "") ?? [];
  const hasRows = /\d/.test(cells);
  const all = {
    ...rest,
    ...(delimiter !== undefined && !isPasted(old.input) && { delimiter }),
    ...(sheet && { sheet: sheet.replaceAll("''", "'") }),
    ...(cells && !hasRows && { range: cells }),
  };
  const places = PLACES_IN[await detectContainer(source)] ?? ["sheet", "range", "table"];
  const kept = Object.entries(all).filter(([key]) => !PLACES.includes(key) || places.includes(key));
  return {
    step: { ...old, input, reading: kept.length > 0 ? Object.fromEntries(kept) : undefined },
    droppedRange: hasRows ? cells : undefined,
  };
}

/**
 * When a step gets a new file, so do the others that read its old one, if the new one has a table of their own for them.
 * One that would read the same as the first stays, or a model might be fitted to the records that it is to score.
 */
export async function movedAlong(
  { steps }: Recipe,
  file: NewFile,
  first: { readonly old: ReadStep; readonly moved: ReadStep },
  read: (step: ReadStep) => Promise<Source | undefined>,
): Promise<{ moved: RedirectedStep[]; staying: ReadStep[] }> {
  const placeFoundBy = async (step: ReadStep): Promise<string> => {
    const { sheet, table, range } = (await read(step)) ?? {};
    return JSON.stringify([sheet, table, range, step.reading?.query]);
  };
  const [moved, staying]: [RedirectedStep[], ReadStep[]] = [[], []];
  let taken: string | undefined;
  for (const old of steps) {
    if (!("input" in old) || old.input !== first.old.input || old.id === first.old.id) continue;
    const other = await movedTo(file, old);
    try {
      taken ??= await placeFoundBy(first.moved);
      if ((await placeFoundBy(other.step)) !== taken) moved.push(other);
      else staying.push(old);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      staying.push(old);
    }
  }
  return { moved, staying };
}

function rangeWarnings({ droppedRange }: RedirectedStep): Warning[] {
  if (droppedRange === undefined) return [];
  const message = msg`The recipe's range ${droppedRange} was for its own file, so the table in the new input was found afresh. To choose the cells, give --range.`;
  return [warning("range-not-kept", message)];
}

/** The recipe with its first table read from another file, or in another way, or both. */
export async function withNewInput(
  recipe: Recipe,
  newReading: Unchecked,
  file?: NewFile,
  control: RunControl = {},
): Promise<{ recipe: Recipe; warnings: readonly Warning[] }> {
  const old = firstReadStep(recipe);
  const isReplaced = (key: string): boolean => {
    // A new sheet invalidates the range, but a new range may well be on the same sheet.
    return key === "sheet"
      ? newReading.table !== undefined
      : PLACES.includes(key) && PLACES.some((place) => place in newReading);
  };
  const kept = {
    ...old,
    reading: Object.fromEntries(Object.entries(old.reading ?? {}).filter(([key]) => !isReplaced(key))),
  };
  const own = file ? await movedTo(file, { ...kept, name: file.source.name }) : { step: kept };
  const first = { ...own.step, reading: { ...own.step.reading, ...newReading } };
  const { moved, staying } = file
    ? await movedAlong(
        recipe,
        file,
        { old, moved: first },
        async ({ reading }) => (await readSource(file.source, reading, control)).source,
      )
    : { moved: [], staying: [] };
  const changed = [first, ...moved.map(({ step }) => ({ ...step, name: file?.source.name }))];
  return {
    recipe: { ...recipe, steps: recipe.steps.map((one) => changed.find(({ id }) => id === one.id) ?? one) },
    warnings: [
      ...[own, ...moved].flatMap(rangeWarnings),
      ...staying.map((step) =>
        warning(
          "old-input-kept",
          `${stepLabel(recipe, step)} still reads the recipe's own input, since the new one has no table of its own for it.`,
        ),
      ),
    ],
  };
}

/** A step that reads is called by its id, or by its file with or without the folder. */
function namesOfInput(step: Step): string[] {
  const file = fileOf(step);
  return file === undefined ? [] : [step.id, file, file.replace(/^.*[\\/]/, "")];
}

export const inputNames = ({ steps }: Recipe): string[] => [...new Set(steps.flatMap(namesOfInput))];

/** The step of that id, or else all that read that file. */
export function stepsReading(recipe: Recipe, name: string): Step[] {
  for (const kind of [0, 1, 2]) {
    const found = recipe.steps.filter((step) => namesOfInput(step)[kind] === name);
    if (new Set(found.map(fileOf)).size === 1) return found;
    if (found.length === 0) continue;
    const message = `The recipe reads several files called ${quoted(name)}. Name the step: ${found.map(({ id }) => quoted(id)).join(" or ")}.`;
    throw new Refusal("bad-option", message, "input");
  }
  const hint = suggestNames(inputNames(recipe), name, "names of its inputs");
  throw new Refusal("no-such-step", `The recipe reads no ${quoted(name)}. ${hint}`, "input");
}

/** The recipe with other files for some of its inputs. Each step reads its new file as it read its old one. */
export async function withReplacedInputs(
  recipe: Recipe,
  files: ReadonlyMap<string, NewFile>,
): Promise<{ recipe: Recipe; warnings: readonly Warning[] }> {
  const [changed, warnings] = [new Map<Step, Step>(), new Array<Warning>()];
  for (const [name, file] of files) {
    for (const old of stepsReading(recipe, name)) {
      const label = stepLabel(recipe, old);
      if (changed.has(old)) throw new Refusal("bad-option", `${label} is given two new inputs.`, "input");
      const named = { ...old, name: file.source.name };
      const { step, droppedRange } =
        "input" in named ? await movedTo(file, named) : { step: { ...named, model: file.input } };
      changed.set(old, step);
      const message = `${label}: the range ${droppedRange} was for the recipe's own file, so the table in ${file.source.name} was found afresh.`;
      if (droppedRange !== undefined) warnings.push(warning("range-not-kept", message));
    }
  }
  return { recipe: { ...recipe, steps: recipe.steps.map((step) => changed.get(step) ?? step) }, warnings };
}
